import {
  ancestorsOf,
  calleeOf,
  callersOf,
  directInvocationsIn,
  enclosingCallable,
  exitsAvoiding,
  explorePaths,
  fileOf,
  findAll,
  invocationsIn,
  invocationTaking,
  isInvocation,
  isOneShotCallback,
  isSameValue,
  isSentToSelf,
  isStaticVariable,
  isTested,
  isWithin,
  isWritten,
  lastNameIn,
  localOf,
  lockOperationAt,
  loopsAround,
  nameOf,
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

/** The static variable that a getter of this file returns. */
function staticBehind(value: Expression): Expression | undefined {
  const isGetter = isInvocation(value) && value.args.length === 0 && (value.kind === 'call' || isSentToSelf(value));
  const getter = isGetter ? calleeOf(value) : undefined;
  const [result, ...others] = getter && fileOf(getter) === fileOf(value) ? resultsOf(getter) : [];
  return result && others.length === 0 && isStaticVariable(result) ? result : undefined;
}

/** The member or variable behind a getter, or behind a local that only copies it. */
export function holderOf(expression: Expression): Expression {
  const direct = withoutAddress(expression);
  const local = localOf(direct);
  const value = (local && onlyValueOf(local)) ?? direct;
  return staticBehind(value) ?? ((selfMemberOf(value) ?? variableOf(value)) ? value : direct);
}

/** Whether it locks, waits for or enters the resource. */
export function acquires(invocation: Invocation, resource: Expression): boolean {
  const operation = lockOperationAt(invocation);
  if (operation?.action !== 'acquire' && nameOf(invocation) !== 'dispatch_group_enter') return false;
  const taken = operation ? operation.lock : invocation.args[0];
  return taken !== undefined && isSameValue(holderOf(taken), holderOf(resource));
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
  return !/^dispatch_(group|semaphore|release|notify|wait)/.test(nameOf(taker)) && !lockOperationAt(taker);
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

/** How many releases a step stands for. Those of a helper, a loop or a block that may run again cannot be counted. */
function releaseCountAt(node: Node, resource: Expression): number {
  if (!takesCareOf(node, resource)) return 0;
  if (node.kind !== 'block') return isInvocation(node) && releases(node, resource) ? 1 : Infinity;
  const payments = invocationsIn(node).filter((inner) => takesCareOf(inner, resource));
  const isSingle = (payment: Invocation): boolean =>
    releases(payment, resource) &&
    ancestorsOf(payment).every(
      (outer) => outer.kind !== 'block' || !isWithin(outer, node) || isOneShotCallback(outer),
    ) &&
    !loopsAround(payment).some((loop) => isWithin(loop, node));
  return payments.every(isSingle) ? payments.length : Infinity;
}

/** Whether some path takes the resource again while `start` still holds it, and then releases it only for that. */
export function isOutnumbered(start: Invocation, resource: Expression): boolean {
  const callable = enclosingCallable(start);
  const isLater = (other: Invocation): boolean =>
    other.start > start.start && loopsAround(other).every((loop) => isWithin(start, loop));
  const again = (callable ? directInvocationsIn(callable) : []).filter(
    (other) => isLater(other) && acquires(other, resource) && !isTested(other),
  );
  if (!callable || again.length === 0) return false;
  const ends = explorePaths<number>(callable, {
    initial: 0,
    step(held, node) {
      if (held === 0) return Number(node === start);
      const next = again.some((other) => other === node) ? held + 1 : held - releaseCountAt(node, resource);
      return next > again.length + 1 ? undefined : Math.max(next, 0);
    },
  });
  return ends?.some(({ state, exit }) => state > 0 && exit.kind !== 'throw') ?? false;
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
  return [...findAll(tree, 'identifier'), ...findAll(tree, 'arrow'), ...findAll(tree, 'message')]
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
