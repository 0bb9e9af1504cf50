import {
  calleeOf,
  callersOf,
  enclosingCallable,
  exitsAvoiding,
  explorePaths,
  fileOf,
  invocationsIn,
  invocationTaking,
  isInvocation,
  isSameValue,
  isSentToSelf,
  isTested,
  isWithin,
  lastNameIn,
  localOf,
  lockOperationAt,
  nameOf,
  nameOfTaker,
  onlyValueOf,
  originOf,
  outdatedTokenIn,
  referencesTo,
  resultsOf,
  roleOf,
  selfMemberOf,
  storeOf,
  valueAssignedTo,
  valuesOf,
  variableOf,
  type Block,
  type Exit,
  type Expression,
  type Invocation,
  type Node,
  type Test,
} from '../../../src/engine/api.js';

const MAX_HELPER_HOPS = 2;

/** Without the `&` that C locks are passed with. */
export function withoutAddress(expression: Expression): Expression {
  return expression.kind === 'unary' && expression.operator === '&' ? expression.operand : expression;
}

/** The member or variable behind a local that only copies it. */
function holderOf(expression: Expression): Expression {
  const local = localOf(withoutAddress(expression));
  const value = local && onlyValueOf(local);
  return value && (selfMemberOf(value) ?? variableOf(value)) ? value : withoutAddress(expression);
}

/** Whether it unlocks, signals or leaves the resource. A wrapper such as `UNLOCK()` may do so for any. */
export function releases(invocation: Invocation, resource: Expression): boolean {
  const operation = lockOperationAt(invocation);
  if (operation?.action !== 'release' && nameOf(invocation) !== 'dispatch_group_leave') return false;
  const released = operation ? operation.lock : invocation.args[0];
  return !released || isSameValue(holderOf(released), holderOf(resource));
}

/** Whether this use lets other code get hold of the resource. */
export function passesOn(use: Expression): boolean {
  const taker = invocationTaking(use.parent?.kind === 'unary' ? use.parent : use);
  if (!taker)
    return (
      storeOf(use) !== undefined || use.parent?.kind === 'return' || /^(array|dictionary)$/.test(use.parent?.kind ?? '')
    );
  return !/^dispatch_(group|semaphore|release)/.test(nameOf(taker)) && !lockOperationAt(taker);
}

/** Whether the node releases the resource, or leaves that to a block, a helper or whoever it passes it to. */
export function takesCareOf(node: Node, resource: Expression, hops = MAX_HELPER_HOPS): boolean {
  const takesCareInside = (body: Node | undefined): boolean =>
    body !== undefined && hops > 0 && invocationsIn(body).some((inner) => takesCareOf(inner, resource, hops - 1));
  if (node.kind === 'block') return takesCareInside(node);
  if (!isInvocation(node)) return false;
  if (releases(node, resource)) return true;
  if (node.args.map(withoutAddress).some((argument) => isSameValue(argument, resource) && passesOn(argument)))
    return true;
  const heldBlocks = node.args
    .filter(localOf)
    .map(originOf)
    .filter(({ kind }) => kind === 'block');
  return (
    heldBlocks.some(takesCareInside) ||
    ((node.kind === 'call' || isSentToSelf(node)) && takesCareInside(calleeOf(node)))
  );
}

/** The ways out of a body that some path takes from `start` without releasing. */
export function leakingExits(start: Node, resource: Expression): Exit[] {
  return exitsAvoiding(start, (node) => takesCareOf(node, resource)) ?? [];
}

/** Whether the callback releases on every path but those that find its request replaced by a newer one. */
export function keepsOnlyWhenOutdated(callback: Block, resource: Expression): boolean {
  const isOutdated = (test: Test): boolean => {
    const token = outdatedTokenIn(test);
    return token !== undefined && !isWithin(token, callback);
  };
  const ends = explorePaths<boolean>(callback, {
    initial: true,
    step: (isOwed, node) => isOwed && !takesCareOf(node, resource),
    assume: (isOwed, test) => isOwed && !isOutdated(test),
  });
  return ends?.every(({ state }) => !state) ?? false;
}

/** A semaphore or group that this routine makes for itself. */
export function isCreatedLocally(resource: Expression): boolean {
  const variable = localOf(resource);
  const value = variable && roleOf(variable) === 'local' ? onlyValueOf(variable) : undefined;
  return value?.kind === 'call' && nameOf(value).endsWith('_create');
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
  const isNotification = (use: Expression): boolean => nameOfTaker(use) === 'dispatch_group_notify';
  return variable !== undefined && referencesTo(variable).every((use) => onlyCounts(use) || isNotification(use));
}
