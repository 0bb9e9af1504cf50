import {
  calleeOf,
  callersOf,
  enclosingCallable,
  fileOf,
  invocationTaking,
  isInvocation,
  isSameValue,
  isStaticVariable,
  isTested,
  isWritten,
  lastNameIn,
  localOf,
  mentionsIn,
  nameOf,
  onlyValueOf,
  referencesTo,
  resultsOf,
  roleOf,
  selfMemberOf,
  valueAssignedTo,
  valuesOf,
  variableOf,
  type Expression,
} from '../../../src/engine/api.js';
import { MAX_HELPER_HOPS, passesOn } from './resource.js';

/** A lock, semaphore or group that this routine makes for itself. */
export function isCreatedLocally(resource: Expression): boolean {
  const variable = localOf(resource);
  const value = variable && roleOf(variable) === 'local' ? onlyValueOf(variable) : undefined;
  return value !== undefined && isInvocation(value) && /_create$|^(new|init)$/.test(nameOf(value));
}

/** A static variable or a member that no header declares, and that its file uses under this name only. */
export function staysInFile(resource: Expression): boolean {
  const declaration = isStaticVariable(resource) ? variableOf(resource) : selfMemberOf(resource)?.declaration;
  if (!declaration || fileOf(declaration).isHeader) return false;
  const bareName = (use: Expression): string => lastNameIn(use).replace(/^_/, '');
  const { tree } = fileOf(resource);
  return mentionsIn(tree)
    .filter((use) => bareName(use) === bareName(resource) && !isWritten(use))
    .every((use) => isSameValue(use, resource) && !passesOn(use));
}

/** Whether this use of a group only makes it or keeps its count, also by way of a static function that returns it. */
function onlyCounts(use: Expression, hops = MAX_HELPER_HOPS): boolean {
  const taker = invocationTaking(use);
  if (taker) return /^dispatch_group_(enter|leave|async)$/.test(nameOf(taker));
  const getter = use.parent?.kind === 'return' ? enclosingCallable(use) : undefined;
  if (getter?.kind !== 'function') return isTested(use) || valueAssignedTo(use) !== undefined;
  return hops > 0 && getter.storage === 'static' && callersOf(getter).every((call) => onlyCounts(call, hops - 1));
}

/** A static group that its file makes, and neither waits for nor hands out. */
export function isUnwatched(group: Expression): boolean {
  const getter = group.kind === 'call' ? calleeOf(group) : undefined;
  return (getter ? resultsOf(getter) : [group]).every((holder) => {
    const variable = variableOf(holder);
    if (variable?.storage !== 'static' || fileOf(variable).isHeader) return false;
    const isOwn = valuesOf(variable).every(
      (value) => value.kind === 'nil' || lastNameIn(value) === 'dispatch_group_create',
    );
    return isOwn && referencesTo(variable).every((use) => onlyCounts(use));
  });
}

/** A local group that only ends in a notification, so no thread hangs on it. */
export function isOnlyNotified(group: Expression): boolean {
  const variable = isCreatedLocally(group) ? localOf(group) : undefined;
  const isNotification = (use: Expression): boolean => {
    const taker = invocationTaking(use);
    return taker !== undefined && /^dispatch_(group_)?notify$/.test(nameOf(taker));
  };
  return variable !== undefined && referencesTo(variable).every((use) => onlyCounts(use) || isNotification(use));
}
