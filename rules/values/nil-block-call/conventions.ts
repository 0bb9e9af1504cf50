import {
  accessesTo,
  callOf,
  declaredNullability,
  fileOf,
  findAll,
  isAlwaysSet,
  isSameValue,
  isTested,
  lastNameIn,
  localOf,
  perObject,
  propertyReadBy,
  resultsOf,
  selfMemberOf,
  unique,
  valuesOf,
  valuesProvenAt,
  type Expression,
  type MemberAccess,
  type Method,
  type PropertyInfo,
  type SourceFile,
} from '../../../src/engine/api.js';

/** React Native leaves these nil unless the script passes a handler. */
const EVENT_TYPE = /^RCT(Direct|Bubbling|Capturing)EventBlock$/;
const MIN_TRUSTING_CALLS = 3;
const MIN_TESTED_EVENTS = 2;

/** A category's getter that only fetches what its setter has attached. */
function readsAssociatedObject(getter: Method): boolean {
  const results = resultsOf(getter);
  return results.length > 0 && results.every((result) => lastNameIn(result) === 'objc_getAssociatedObject');
}

export function mayBeUnset(property: PropertyInfo | undefined): property is PropertyInfo {
  if (!property || declaredNullability(property.node) === 'nonnull') return false;
  const { isReadonly, customGetter } = property;
  return !isReadonly && (!customGetter || readsAssociatedObject(customGetter)) && !isAlwaysSet(property);
}

/** The properties that a file tests, of the objects whose class it knows. */
const propertiesTestedIn = perObject((file: SourceFile): PropertyInfo[] =>
  findAll(file.tree, 'message')
    .filter(isTested)
    .flatMap((read) => propertyReadBy(read) ?? []),
);

/**
 * The file tests some callbacks of that class and never this one, so it knows which of them are optional; or it calls
 * several and tests none, so they come as a set.
 */
function isRequiredOfOther(block: Expression, { owner, name }: PropertyInfo): boolean {
  const file = fileOf(block);
  const tested = propertiesTestedIn(file).filter((property) => property.owner.name === owner.name);
  const called = findAll(file.tree, 'call').map(({ callee }) => propertyReadBy(callee));
  if (tested.some((property) => property.name === name)) return false;
  const trusted = unique(called).filter((property) => property?.owner.name === owner.name);
  return tested.some((property) => called.includes(property)) || trusted.length >= MIN_TRUSTING_CALLS;
}

function isCall({ node }: MemberAccess): boolean {
  return callOf(node) !== undefined;
}

function expectsNil({ node, value }: MemberAccess): boolean {
  return isTested(node) || value?.kind === 'nil';
}

/** The class neither tests nor clears it, and calls it again and again, or treats its other callbacks the same way. */
function isRequiredOfSelf({ owner, name }: PropertyInfo): boolean {
  const accesses = accessesTo(owner, name);
  if (accesses.some(expectsNil)) return false;
  if (accesses.filter(isCall).length >= MIN_TRUSTING_CALLS) return true;
  const callbacks = [...owner.properties.values()]
    .filter((property) => mayBeUnset(property) && declaredNullability(property.node) !== 'nullable')
    .map((property) => accessesTo(owner, property.name))
    .filter((uses) => uses.some(isCall));
  return callbacks.length > 1 && !callbacks.flat().some(expectsNil);
}

/** A script wrapper often passes some handlers itself. Code that tests other events and never this one relies on that. */
function isRequiredEvent(block: Expression, { owner, name }: PropertyInfo): boolean {
  const testedInFile = propertiesTestedIn(fileOf(block)).filter((property) => property.owner.name === owner.name);
  const optional = [...owner.properties.values()]
    .filter((event) => EVENT_TYPE.test(event.type.name))
    .map((event) => event.name)
    .filter(
      (event) => testedInFile.some((tested) => tested.name === event) || accessesTo(owner, event).some(expectsNil),
    );
  return optional.length >= MIN_TESTED_EVENTS && !optional.includes(name);
}

/** The object is held by a local that is only ever given objects whose block has just been tested. */
export function isOfChosenObject(block: Expression): boolean {
  if (block.kind !== 'message') return false;
  const holder = localOf(block.receiver);
  const candidates = (holder ? valuesOf(holder) : []).filter(({ kind }) => kind !== 'nil');
  const hasBlock = (candidate: Expression): boolean =>
    valuesProvenAt(candidate).some(
      (read) => read.kind === 'message' && read.selector === block.selector && isSameValue(read.receiver, candidate),
    );
  return candidates.length > 0 && candidates.every(hasBlock);
}

/** Whether the code's habits show that whoever makes the object must set this unannotated property. */
export function isRequiredByConvention(block: Expression, property: PropertyInfo): boolean {
  if (EVENT_TYPE.test(property.type.name)) return isRequiredEvent(block, property);
  return selfMemberOf(block) ? isRequiredOfSelf(property) : isRequiredOfOther(block, property);
}
