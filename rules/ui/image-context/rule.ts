import {
  calleeOf,
  callersOf,
  constantNumber,
  enclosing,
  enclosingCallable,
  enclosingStatement,
  exitsAvoiding,
  explorePaths,
  fileOf,
  findAll,
  guardsOf,
  ingredientsOf,
  insertAfter,
  insertLinesAfter,
  insertLinesBefore,
  invocationsIn,
  invocationsNamed,
  isAvailabilityFallback,
  isInScopeGuard,
  isSameValue,
  isSentToSelf,
  isWithin,
  lastNameIn,
  mentions,
  nameOf,
  originOf,
  quote,
  replace,
  safeFix,
  textOf,
  unique,
  unsafeFix,
  type Call,
  type Callable,
  type Context,
  type Edit,
  type Exit,
  type Expression,
  type Invocation,
  type Node,
  type Rule,
} from '../../../src/engine/api.js';

const BEGIN = 'UIGraphicsBeginImageContext';
const BEGIN_WITH_OPTIONS = 'UIGraphicsBeginImageContextWithOptions';
const END = 'UIGraphicsEndImageContext';
const SNAPSHOT = 'UIGraphicsGetImageFromCurrentImageContext';
const MAX_NESTING = 3;
const DRAWS = /^(?!set|CGContextSet).*(draw|paint|render|fill|stroke|clip)/i;
const FILLS_RECTANGLE = /^(CGContextFillRect|UIRectFill)$/;
const HANDLES_PHOTO = /^(imageOrientation|UIImage(JPEG|PNG)Representation)$/;
const DRAWS_IMAGE = /^(drawInRect:|drawAtPoint:|CGContextDrawImage)$/;

function isCallOf(node: Node, ...names: string[]): boolean {
  return node.kind === 'call' && names.includes(node.name ?? '');
}

function callsIn(root: Node, ...names: string[]): Call[] {
  return findAll(root, 'call').filter((call) => isCallOf(call, ...names));
}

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

/** A swatch of one point has no detail to blur, and a size in pixels is already scaled. */
function needsNoScale(size: Expression): boolean {
  const parts = ingredientsOf(size);
  if (parts.some((part) => /scale$|pixel|^CGImageGet(Width|Height)$/i.test(lastNameIn(part)))) return true;
  const maker = parts.find((part) => isCallOf(part, 'CGSizeMake', 'CGRectMake'));
  return maker?.kind === 'call' && maker.args.slice(-2).every((side) => constantNumber(side) === 1);
}

/** One flat colour cannot blur. A photo that is fitted to a size, turned upright or encoded is meant in pixels. */
function drawsNothingToBlur(begin: Call, size: Expression): boolean {
  const callable = enclosingCallable(begin);
  if (!callable) return false;
  const end = callsIn(callable, SNAPSHOT).find(({ start }) => start > begin.start)?.start ?? callable.end;
  const calls = invocationsIn(callable);
  const [drawing, ...more] = calls.filter(
    (call) => call.start > begin.start && call.start < end && DRAWS.test(nameOf(call)),
  );
  if (!drawing || more.length > 0) return false;
  if (FILLS_RECTANGLE.test(nameOf(drawing))) return true;
  const isSizeOfView = ingredientsOf(size).some(
    (part) => /^(bounds|frame)$/.test(lastNameIn(part)) && part.kind === 'message',
  );
  if (!DRAWS_IMAGE.test(nameOf(drawing)) || isSizeOfView) return false;
  const parts = ingredientsOf(drawing.kind === 'message' ? drawing.receiver : (drawing.args[2] ?? drawing));
  const isSourceSize = (value: Expression): boolean =>
    value.kind === 'message' && value.selector === 'size' && parts.some((part) => isSameValue(part, value.receiver));
  // At the size in points of a Retina image, a copy has lost half its pixels.
  const isFitted = calls.some(isSourceSize) && !isSourceSize(originOf(size));
  return isFitted || calls.some((call) => HANDLES_PHOTO.test(nameOf(call)));
}

function checkScale(begin: Call, context: Context): void {
  const [size] = begin.args;
  if (!size || !context.shows('note') || needsNoScale(size) || isAvailabilityFallback(begin)) return;
  if (drawsNothingToBlur(begin, size)) return;
  if (
    guardsOf(begin).some(({ expression }) =>
      ingredientsOf(expression).some((part) => /scale|WithOptions/i.test(lastNameIn(part))),
    )
  )
    return;
  context.report({
    node: begin.callee,
    level: 'note',
    message: `${quote(BEGIN)} draws one pixel for each point, so the image is blurred on a Retina screen.`,
    fix: unsafeFix(
      'The image gets more pixels. If its size is meant in pixels, pass a scale of 1.',
      replace(begin.callee, BEGIN_WITH_OPTIONS),
      insertAfter(size, ', NO, 0'),
    ),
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
