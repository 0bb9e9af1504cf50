import {
  insertAt,
  isBareSelf,
  isConstant,
  isRetainable,
  outerSpan,
  quote,
  storeAt,
  textOf,
  typeOf,
  unsafeFix,
  type Context,
  type Expression,
  type Fix,
  type If,
  type Loop,
  type Rule,
} from '../../../src/engine/api.js';

function startsWithConstant(value: Expression): boolean {
  const isLogical = value.kind === 'binary' && ['&&', '||'].includes(value.operator);
  return isLogical ? startsWithConstant(value.left) : isConstant(value);
}

function comparisonFor(assignment: Expression, value: Expression): Fix | undefined {
  const before = textOf(assignment, { start: assignment.start, end: outerSpan(value).start }).trimEnd();
  const isObject = value.kind === 'string' || value.kind === 'boxed' || isRetainable(typeOf(value));
  if (!before.endsWith('=') || (isObject && value.kind !== 'nil')) return undefined;
  return unsafeFix(
    'The value is then compared, and no longer assigned.',
    insertAt(assignment.start + before.length, '='),
  );
}

function check(statement: If | Loop, context: Context): void {
  const { condition } = statement;
  const usesEquals = condition?.kind === 'assignment' || (condition?.kind === 'message' && condition.dotName);
  const store = usesEquals && !condition.parentheses ? storeAt(condition) : undefined;
  if (!condition || !store || isBareSelf(store.target)) return;
  if (startsWithConstant(store.value)) {
    return context.report({
      node: condition,
      message: `${quote(condition)} assigns instead of comparing. It overwrites the value, and the test no longer depends on what that was.`,
      fix: comparisonFor(condition, store.value),
    });
  }
  if (statement.kind === 'loop') return;
  context.report({
    node: condition,
    level: 'note',
    message: `${quote(condition)} assigns, but reads like a comparison. If that is meant, assign first or add a second pair of parentheses.`,
  });
}

export const assignmentInCondition: Rule = {
  id: 'assignment-in-condition',
  family: 'clarity',
  level: 'warning',
  summary: 'A condition assigns where it seems to compare',
  fixable: true,
  clangWarnings: ['-Wparentheses'],
  nodes: { if: check, loop: check },
};
