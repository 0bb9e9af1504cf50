import {
  classOf,
  enclosing,
  fileOf,
  findAll,
  invocationsIn,
  isStaticVariable,
  literalTruth,
  methodsReachedFrom,
  nameOf,
  quote,
  unique,
  type Context,
  type Method,
  type Node,
} from '../../../src/engine/api.js';

/** Whether it is named after another of the selectors, or is the only one of a pair that its category implements. */
function isStandIn(method: Method, named: readonly string[]): boolean {
  const others = named.filter((other) => other !== method.selector);
  if (others.some((other) => method.selector.toLowerCase().endsWith(other.toLowerCase()))) return true;
  const isInCategory = Boolean(enclosing(method, 'container')?.category);
  return isInCategory && others.length === 1 && !others.some((other) => classOf(method)?.ownMethod(other));
}

/** It calls a saved implementation, or only answers with a constant in order to switch the original off. */
function dealsWithOriginal(replacement: Method): boolean {
  const [first] = replacement.body?.statements ?? [];
  if (first?.kind === 'return' && first.value && literalTruth(first.value) !== undefined) return true;
  return findAll(replacement, 'call').some(({ callee }) => isStaticVariable(callee));
}

export function checkReplacements(routine: Node, context: Context): void {
  const owner = classOf(routine);
  const named = unique(findAll(routine, 'selector').map(({ selector }) => selector));
  for (const selector of named) {
    const replacement = owner?.ownMethod(selector);
    if (!replacement || fileOf(replacement) !== context.file || !isStandIn(replacement, named)) continue;
    const sent = methodsReachedFrom(replacement).flatMap(invocationsIn).map(nameOf);
    if (sent.includes(selector) || dealsWithOriginal(replacement)) continue;
    context.report({
      node: replacement,
      level: 'note',
      message: `After the swizzle, ${quote(selector)} names the original method. This replacement never sends it, so the original no longer runs.`,
    });
  }
}
