import type { Expression, Method } from '../../syntax/index.js';
import { calleeOf, methodsReachedFrom } from '../calls/callees.js';
import { invocationsNamed } from '../calls/callers.js';
import { classOf } from '../classes/classes.js';
import { attributeOf, isInExtension } from '../classes/declarations.js';
import { accessesTo, memberWithAccessor, selfMemberOf } from '../classes/members.js';
import type { PropertyInfo } from '../classes/properties.js';
import { enclosingRoutine, findAll } from '../nodes.js';
import { fileOf } from '../project/source-file.js';
import { familyOf, isInitializer, setterFor } from '../selectors.js';
import { receiverOf } from '../types/expression-types.js';
import { isBareSelf, isSelf } from '../values/self.js';
import { nullnessOf } from './nullness.js';

/** The project property that an expression reads, of self or of another object. */
export function propertyReadBy(expression: Expression): PropertyInfo | undefined {
  if (expression.kind !== 'message') return selfMemberOf(expression)?.property;
  const owner = receiverOf(expression).class;
  return owner && memberWithAccessor(owner, expression.selector)?.property;
}

function delegatesToSibling(initializer: Method): boolean {
  return findAll(initializer, 'message').some(
    ({ receiver, selector }) => isBareSelf(receiver) && familyOf(selector) === 'init',
  );
}

/**
 * Whether the class's own file sets it on an instance from outside, as a factory or the owner of a helper does. An
 * instance that hands its own value to the next one says nothing about the first.
 */
function isSetByMaker({ owner, name, setter, ivarName, customGetter }: PropertyInfo): boolean {
  const home = owner.implementation ?? customGetter;
  const file = home && fileOf(home);
  if (!file) return false;
  // Dot syntax is listed under the plain setter, whatever `setter=` says.
  const calls = [setter, setterFor(name)].flatMap((selector) => invocationsNamed(selector, file));
  const isOwnSetter = calls.some(
    (call) =>
      call.kind === 'message' &&
      !isSelf(call.receiver) &&
      receiverOf(call).className === owner.name &&
      !(selfMemberOf(call.args[0])?.name === name && classOf(call)?.name === owner.name),
  );
  return (
    isOwnSetter ||
    findAll(file.tree, 'assignment').some(
      ({ target }) => target.kind === 'arrow' && target.name === ivarName && !isSelf(target.object),
    )
  );
}

/** Whether the class sees to it that the property has a value: from the start, or as its only writer, and never nil. */
export function isAlwaysSet(property: PropertyInfo): boolean {
  const { owner, name, declarations } = property;
  const writes = accessesTo(owner, name).filter(({ value, method }) => value && method.selector !== 'dealloc');
  const states = writes.map(({ value }) => value && nullnessOf(value).state);
  if (states.some((state) => state !== 'nonnil' && state !== 'unknown')) return false;
  if (isSetByMaker(property)) return true;
  const writers = new Set(writes.map(({ method }) => method));
  if (property.customGetter && writers.has(property.customGetter)) return true;
  const initializers = owner.methods.filter((method) => isInitializer(method) && !delegatesToSibling(method));
  const isSetAtFirst = initializers.every((method) => methodsReachedFrom(method).some((part) => writers.has(part)));
  if (initializers.length > 0 && isSetAtFirst) return true;
  const isPrivate = declarations.every((node) => attributeOf(node, 'readonly') ?? isInExtension(node));
  return isPrivate && writes.length > 0 && states.every((state) => state === 'nonnil');
}

/** Whether the routine has called a method of self that gives the property a value, such as `loadIfNeeded`. */
export function isSetByEarlierCall(read: Expression): boolean {
  const property = selfMemberOf(read)?.property;
  const routine = enclosingRoutine(read);
  if (!property || !routine) return false;
  const writers = accessesTo(property.owner, property.name)
    .filter(({ value, method }) => value && value.kind !== 'nil' && method.selector !== property.setter)
    .map(({ method }) => method);
  return findAll(routine, 'message').some((call) => {
    const helper = call.end <= read.start && isSelf(call.receiver) ? calleeOf(call) : undefined;
    return helper?.kind === 'method' && writers.includes(helper);
  });
}
