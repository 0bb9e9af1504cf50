import type { Expression, Node } from '../../syntax/index.js';
import { nameOfTaker } from '../calls/invocations.js';
import { localOf, referencesTo } from '../scopes.js';
import { DERIVES_STRING, VISITS_ELEMENTS } from '../sdk/nonnull.js';
import { elementAccessAt, isArray } from '../values/containers.js';
import { isSameValue } from '../values/places.js';
import { isWritten, originOf } from '../values/values.js';
import { guardsOf } from './conditions.js';
import { nullnessOf, provenNonNil } from './nullness.js';

/** The values that the tests on the way to a node have found not to be nil. */
export function valuesProvenAt(node: Node): Expression[] {
  return guardsOf(node).flatMap(provenNonNil);
}

/** A collection holds no nil. */
function isVisitedElement(value: Expression): boolean {
  const parameter = localOf(value);
  const block = parameter?.parent;
  if (!parameter || block?.kind !== 'block' || block.parameters[0] !== parameter) return false;
  return VISITS_ELEMENTS.test(nameOfTaker(block)) && !referencesTo(parameter).some(isWritten);
}

/** The string or array that an expression takes its value from, when it is nil only if that one is. */
function sourceOf(expression: Expression): Expression | undefined {
  if (expression.kind === 'message' && DERIVES_STRING.test(expression.selector)) return expression.receiver;
  const collection = elementAccessAt(expression)?.collection;
  return collection && isArray(collection) ? collection : undefined;
}

/** Whether a test on the way to `place`, or every path, shows that the value is not nil. Tests cost less, so they come first. */
export function isKnownNonNil(value: Expression, place: Node = value): boolean {
  return valuesProvenAt(place).some((proven) => isSameValue(proven, value)) || nullnessOf(value).state === 'nonnil';
}

/** Like `isKnownNonNil`, and also for an element or a derived string of such a value. Costs more. */
export function comesFromNonNil(value: Expression, place: Node = value): boolean {
  if (isKnownNonNil(value, place)) return true;
  const origin = originOf(value);
  const source = sourceOf(origin);
  if (!source) return isVisitedElement(origin);
  return source.end < value.end && comesFromNonNil(source, origin === value ? place : source);
}
