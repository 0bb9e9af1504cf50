import {
  constantNumber,
  enclosingCallable,
  guardsOf,
  ingredientsOf,
  insertAfter,
  invocationsIn,
  isAvailabilityFallback,
  isSameValue,
  lastNameIn,
  nameOf,
  originOf,
  quote,
  replace,
  unsafeFix,
  type Call,
  type Context,
  type Expression,
} from '../../../src/engine/api.js';
import { BEGIN, BEGIN_WITH_OPTIONS, callsIn, isCallOf, SNAPSHOT } from './calls.js';

const DRAWS = /^(?!set|CGContextSet).*(draw|paint|render|fill|stroke|clip)/i;
const FILLS_RECTANGLE = /^(CGContextFillRect|UIRectFill)$/;
const HANDLES_PHOTO = /^(imageOrientation|UIImage(JPEG|PNG)Representation)$/;
const DRAWS_IMAGE = /^(drawInRect:|drawAtPoint:|CGContextDrawImage)$/;

/** A swatch of one point has no detail to blur, and a size in pixels is already scaled. */
function needsNoScale(size: Expression): boolean {
  const parts = ingredientsOf(size);
  if (parts.some((part) => /scale$|pixel|^CGImageGet(Width|Height)$/i.test(lastNameIn(part)))) return true;
  const maker = parts.find((part) => isCallOf(part, 'CGSizeMake', 'CGRectMake'));
  return maker?.kind === 'call' && maker.args.slice(-2).every((side) => constantNumber(side) === 1);
}

/** One flat colour cannot blur. What is read as bytes, or a photo that is fitted, turned upright or encoded, is meant in pixels. */
function drawsNothingToBlur(begin: Call, size: Expression): boolean {
  const callable = enclosingCallable(begin);
  if (!callable) return false;
  if (callsIn(callable, 'CGBitmapContextGetData').length > 0) return true;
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

export function checkScale(begin: Call, context: Context): void {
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
