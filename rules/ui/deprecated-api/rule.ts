import {
  ancestorsOf,
  callOf,
  classOf,
  declarationOf,
  enclosingRoutine,
  findAll,
  forNames,
  isAvailabilityFallback,
  isSentTo,
  isSuper,
  messageSentTo,
  quote,
  replacementForClass,
  replacementForSymbol,
  RETIRED_METHODS,
  visibleSymbols,
  type Context,
  type Identifier,
  type Message,
  type Node,
  type Rule,
} from '../../../src/engine/api.js';

function isInDeprecatedCode(node: Node): boolean {
  const routine = enclosingRoutine(node);
  const declared =
    routine?.kind === 'method' ? classOf(routine)?.findDeclaration(routine.selector, routine.isClassMethod) : undefined;
  const annotations = [routine, declared].flatMap((declaration) => declaration?.annotations ?? []);
  return annotations.some((name) => /deprecated/i.test(name));
}

function report(node: Node, name: string, replacement: string | undefined, context: Context): void {
  if (!replacement || isAvailabilityFallback(node) || isInDeprecatedCode(node)) return;
  context.report({ node, message: `${quote(name)} is deprecated. Use ${quote(replacement)} instead.` });
}

function checkMethod(message: Message, context: Context): void {
  const retired = RETIRED_METHODS.get(message.selector);
  if (!retired || (retired.className ? !isSentTo(message, retired.className) : declarationOf(message))) return;
  // An override that calls super has no choice.
  if (!isSuper(message.receiver)) report(message, message.dotName ?? message.selector, retired.replacement, context);
}

/** A function that is offered beside its replacement, as in a choice of digests, is there on purpose. */
function isOneOfChoices(name: Identifier, replacement: string): boolean {
  if (!callOf(name)) return false;
  return ancestorsOf(name).some(
    (outer) =>
      (outer.kind === 'if' || outer.kind === 'switch') &&
      findAll(outer, 'call').some((call) => call.name === replacement),
  );
}

/** A class is reported where it is first reached, not on each message to an instance. */
function checkName(identifier: Identifier, context: Context): void {
  const { name } = identifier;
  const message = messageSentTo(identifier);
  const replacement = message ? replacementForClass(name) : replacementForSymbol(name);
  if (!replacement || message?.selector === 'class' || isOneOfChoices(identifier, replacement)) return;
  if (visibleSymbols(name, context.file).length === 0) report(identifier, name, replacement, context);
}

export const deprecatedApi: Rule = {
  id: 'deprecated-api',
  family: 'ui',
  level: 'note',
  summary: 'API that the SDK has retired',
  fixable: false,
  givesWay: true,
  clangWarnings: ['-Wdeprecated-declarations', '-Wdeprecated'],
  selectors: forNames(RETIRED_METHODS.keys(), checkMethod),
  nodes: {
    identifier: checkName,
    container(node, context) {
      if (node.superclass) report(node, node.superclass, replacementForClass(node.superclass), context);
    },
    property: (node, context) => report(node, node.type.name, replacementForClass(node.type.name), context),
  },
};
