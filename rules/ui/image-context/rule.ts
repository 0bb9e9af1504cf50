import {
  calleeOf,
  callersOf,
  enclosing,
  enclosingCallable,
  enclosingStatement,
  exitsAvoiding,
  explorePaths,
  fileOf,
  insertLinesAfter,
  insertLinesBefore,
  invocationsIn,
  invocationsNamed,
  isInScopeGuard,
  isSentToSelf,
  isWithin,
  mentions,
  originOf,
  quote,
  replace,
  safeFix,
  textOf,
  unique,
  type Callable,
  type Context,
  type Edit,
  type Exit,
  type Invocation,
  type Node,
  type Rule,
} from '../../../src/engine/api.js';
import { BEGIN, BEGIN_WITH_OPTIONS, callsIn, END, isCallOf, SNAPSHOT } from './calls.js';
import { checkScale } from './scale.js';

const MAX_NESTING = 3;

function endsContextOfCaller(helper: Callable | undefined): boolean {
  return (
    helper !== undefined && callsIn(helper, END).length > 0 && callsIn(helper, BEGIN, BEGIN_WITH_OPTIONS).length === 0
  );
}

/** Directly, in a clean-up block, or in a helper. */
function endsContext(node: Node): boolean {
  if (isCallOf(node, END)) return true;
  const isOwnCall = node.kind === 'call' || (node.kind === 'message' && isSentToSelf(node));
  const helper = isOwnCall ? calleeOf(node) : node.kind === 'block' ? node : undefined;
  return endsContextOfCaller(helper);
}

function exitsLeavingOpen(begin: Invocation, callable: Callable): Exit[] {
  const ends = explorePaths(callable, {
    initial: 0,
    step(depth, node) {
      if (depth === 0) return Number(node === begin);
      if (isCallOf(node, BEGIN, BEGIN_WITH_OPTIONS)) return Math.min(depth + 1, MAX_NESTING);
      return endsContext(node) ? depth - 1 : depth;
    },
    // With no current context, none was begun.
    assume: (depth, { expression, outcome }) =>
      !outcome && isCallOf(originOf(expression), 'UIGraphicsGetCurrentContext') ? 0 : depth,
  });
  return unique((ends ?? []).filter(({ state, exit }) => state > 0 && exit.kind !== 'throw').map(({ exit }) => exit));
}

/** By a scope guard, by the other of a pair of methods, or by a call under an `#if` of its own. */
function isEndedOutOfSight(begin: Invocation, callable: Callable): boolean {
  const ends = callsIn(callable, END);
  if (ends.some(isInScopeGuard)) return true;
  if (ends.length === 0 && callsIn(callable, SNAPSHOT).length === 0) {
    return invocationsNamed(END, fileOf(begin)).some((end) => endsContextOfCaller(enclosingCallable(end)));
  }
  const choice = enclosing(begin, 'alternatives');
  return choice !== undefined && ends.some((end) => ![undefined, choice].includes(enclosing(end, 'alternatives')));
}

function endBefore({ node }: Exit, begin: Invocation): Edit | undefined {
  if (node.kind !== 'return') {
    const last = node.kind === 'compound' && enclosingStatement(begin)?.parent === node && node.statements.at(-1);
    return last ? insertLinesAfter(last, `${END}();`) : undefined;
  }
  const { value } = node;
  const isIndependent = !value || invocationsIn(value).length === 0;
  const edit = isIndependent
    ? insertLinesBefore(node, `${END}();`)
    : insertLinesBefore(node, `UIImage *renderedImage = ${SNAPSHOT}();`, `${END}();`);
  if (isIndependent) return edit ?? replace(node, `{ ${END}(); ${textOf(node)} }`);
  if (!edit || !isCallOf(value, SNAPSHOT) || mentions(fileOf(node), 'renderedImage')) return undefined;
  return replace(node, `${edit.text}return renderedImage;`);
}

/** The calls of a helper that always begins a context and leaves it to its caller. */
function callsBeginningWith(begin: Invocation, helper: Callable): Invocation[] {
  if (helper.kind === 'block' || !isCallOf(begin, BEGIN, BEGIN_WITH_OPTIONS)) return [];
  const isLeftOpen = callsIn(helper, END).length === 0 && exitsAvoiding(helper, (node) => node === begin)?.length === 0;
  return isLeftOpen ? callersOf(helper) : [];
}

function checkEnded(begin: Invocation, context: Context): void {
  const callable = enclosingCallable(begin);
  if (!callable) return;
  if (isEndedOutOfSight(begin, callable))
    return callsBeginningWith(begin, callable).forEach((call) => checkEnded(call, context));
  const exits = exitsLeavingOpen(begin, callable);
  if (exits.length === 0) return;
  const isOnlyContext = callsIn(callable, BEGIN, BEGIN_WITH_OPTIONS).length === 1;
  // A context that is begun under a condition must not be ended outside it.
  const scope = begin.parent === enclosingStatement(begin) ? begin.parent?.parent : undefined;
  const isPlain = isOnlyContext && scope !== undefined && exits.every(({ node }) => isWithin(node, scope));
  context.report({
    node: begin,
    message: `This image context is not ended on every path. Without ${quote(`${END}()`)} its bitmap stays in memory, and later drawing on this thread goes into it.`,
    related: exits
      .filter(({ node }) => node.kind === 'return')
      .map(({ node }) => ({ node, message: 'This returns with the context open.' })),
    fix: isPlain ? safeFix(...exits.map((exit) => endBefore(exit, begin))) : undefined,
  });
}

export const imageContext: Rule = {
  id: 'image-context',
  family: 'ui',
  level: 'warning',
  summary: "An image context is left open, or ignores the screen's scale",
  fixable: true,
  functions: {
    [BEGIN_WITH_OPTIONS]: checkEnded,
    [BEGIN](begin, context) {
      checkEnded(begin, context);
      checkScale(begin, context);
    },
  },
};
