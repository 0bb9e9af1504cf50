import {
  calleeOf,
  enclosing,
  enclosingCallable,
  exitsAvoiding,
  fileOf,
  invocationsIn,
  invocationTaking,
  isInScopeGuard,
  isInvocation,
  isSameValue,
  isSentToSelf,
  isStaticVariable,
  isWithin,
  localOf,
  lockOperationAt,
  nameOf,
  nameSet,
  namesMentionedIn,
  onlyValueOf,
  originOf,
  resultsOf,
  selfMemberOf,
  storeOf,
  variableOf,
  wordsOfName,
  type Exit,
  type Expression,
  type Invocation,
  type Node,
} from '../../../src/engine/api.js';

export const MAX_HELPER_HOPS = 2;
const HOLDING_WORDS = nameSet('locked held entered acquired');

/** A call that must be balanced, and what follows when it is not. */
export interface Debt {
  call: Invocation;
  resource: Expression;
  consequence: string;
}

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

/** A body that takes the lock before each release settles only its own debt. */
function locksForItself(body: Node, resource: Expression): boolean {
  const operations = invocationsIn(body).filter(lockOperationAt);
  const taken = operations.filter((call) => acquires(call, resource));
  const released = operations.filter((call) => releases(call, resource));
  return (
    released.length > 0 &&
    released.length <= taken.length &&
    taken.every(({ start }, index) => start < (released[index]?.start ?? Infinity))
  );
}

/** Whether the node releases the resource, or leaves that to a block, a helper or whoever it passes it to. */
export function takesCareOf(node: Node, resource: Expression, hops = MAX_HELPER_HOPS): boolean {
  const takesCareInside = (body: Node | undefined): boolean =>
    body !== undefined &&
    hops > 0 &&
    !locksForItself(body, resource) &&
    invocationsIn(body).some((inner) => takesCareOf(inner, resource, hops - 1));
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

/** A release in `@onExit`, under the acquire's own condition or under a flag such as `isLocked`, is skipped only when not due. */
export function isReleasedWhenDue({ call, resource }: Debt, root: Node): boolean {
  const acquiredUnder = enclosing(call, 'if')?.condition;
  return invocationsIn(root).some((other) => {
    const branch = releases(other, resource) ? enclosing(other, 'if') : undefined;
    if (!branch || isWithin(call, branch)) return false;
    if (isInScopeGuard(other)) return true;
    const words = namesMentionedIn(branch.condition).flatMap(wordsOfName);
    const isInCallback = enclosingCallable(other) !== enclosingCallable(call);
    return (
      words.some((word) => HOLDING_WORDS.has(word)) || (isInCallback && isSameValue(branch.condition, acquiredUnder))
    );
  });
}
