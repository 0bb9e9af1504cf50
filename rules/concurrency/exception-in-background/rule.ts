import {
  ancestorsOf,
  enclosingActivation,
  enclosingCallable,
  forNames,
  invocationTaking,
  isExportedToScript,
  isSentTo,
  isWithin,
  parameterFor,
  placementsOf,
  referencesTo,
  staysOnThread,
  useOfBlock,
  type Context,
  type Message,
  type Node,
  type Rule,
  type Throw,
} from '../../../src/engine/api.js';

function isCaught(node: Node): boolean {
  const activation = enclosingActivation(node);
  return ancestorsOf(node).some(
    (outer) =>
      outer.kind === 'try' &&
      outer.catches.length > 0 &&
      isWithin(node, outer.body) &&
      activation !== undefined &&
      isWithin(outer, activation),
  );
}

/** A helper that runs a block may do so under a `@try`, or pass it on to code that does. So does React Native's bridge. */
function mayBeCaught(node: Node): boolean {
  if (isCaught(node)) return true;
  const body = enclosingCallable(node);
  if (body?.kind === 'method') return isExportedToScript(body);
  if (body?.kind !== 'block' || !staysOnThread(body)) return false;
  const parameter = parameterFor(useOfBlock(body));
  const uses = parameter ? referencesTo(parameter) : [];
  return uses.some((use) => invocationTaking(use) !== undefined || isCaught(use)) || mayBeCaught(body);
}

function check(node: Throw | Message, context: Context): void {
  const placement = placementsOf(node).find(({ queue }) => !queue.isMain);
  if (!placement || mayBeCaught(node) || placement.chain.slice(1).some((step) => mayBeCaught(step.node))) return;
  context.report({
    node,
    message:
      'This raises an exception off the main thread with no `@catch` on the way, so it ends the app and the code that started the work cannot handle it.',
    related: [...placement.chain],
  });
}

function checkRaise(message: Message, context: Context): void {
  if (isSentTo(message, 'NSException')) check(message, context);
}

export const exceptionInBackground: Rule = {
  id: 'exception-in-background',
  family: 'concurrency',
  level: 'note',
  summary: 'Background code raises an exception that nothing catches',
  fixable: false,
  nodes: { throw: check },
  selectors: forNames(['raise', 'raise:format:', 'raise:format:arguments:'], checkRaise),
};
