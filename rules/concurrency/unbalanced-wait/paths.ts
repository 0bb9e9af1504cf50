import {
  ancestorsOf,
  declaredNameOf,
  directInvocationsIn,
  enclosingCallable,
  enclosingRoutine,
  explorePaths,
  fileOf,
  invocationsIn,
  isInvocation,
  isOneShotCallback,
  isSameValue,
  isStaticVariable,
  isTested,
  isWithin,
  lockOperationsIn,
  loopsAround,
  nameOf,
  nameSet,
  referencesTo,
  selfMemberOf,
  semaphoreCountsOf,
  variableOf,
  wordsOfName,
  type Callable,
  type Context,
  type Expression,
  type FunctionDeclaration,
  type Invocation,
  type LockOperation,
  type Method,
  type Node,
} from '../../../src/engine/api.js';
import { isCreatedLocally, staysInFile } from './reach.js';
import {
  acquires,
  holderOf,
  isReleasedWhenDue,
  leakingExits,
  passesOn,
  releases,
  takesCareOf,
  type Debt,
} from './resource.js';

const LOCKING_JOB = nameSet('lock locked locking acquire begin enter wait hold obtain suspend pause will');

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
function isOutnumbered(start: Invocation, resource: Expression): boolean {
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

function isJobOf(routine: Method | FunctionDeclaration): boolean {
  return wordsOfName(declaredNameOf(routine)).some((word) => LOCKING_JOB.has(word));
}

/** The methods and blocks of the file that release the resource without having taken it. */
function bodiesReleasing({ call, resource }: Debt): Callable[] {
  const concerns = ({ lock }: LockOperation): boolean => !lock || isSameValue(holderOf(lock), holderOf(resource));
  return invocationsIn(fileOf(call).tree)
    .flatMap((other) => (releases(other, resource) ? (enclosingCallable(other) ?? []) : []))
    .filter((body) => (lockOperationsIn(body).find(concerns)?.action ?? 'release') === 'release');
}

/** A method that hands out an object under the lock, for a counterpart to take back. */
function checksOut(routine: Method | FunctionDeclaration, debt: Debt): boolean {
  if (isCreatedLocally(debt.resource) || routine.returns.name === 'void') return false;
  return bodiesReleasing(debt).some(({ kind }) => kind === 'method');
}

/** For a routine with no release of its own: whether other code may hold the other half. */
function mayBeReleasedElsewhere(debt: Debt): boolean {
  const { call, resource } = debt;
  const variable = variableOf(resource);
  if (variable && isCreatedLocally(resource)) return referencesTo(variable).some(passesOn);
  const holder = holderOf(resource);
  // Unlike a lock, a semaphore or group is often released by other code than took it.
  const isOwn = nameOf(call).startsWith('dispatch_')
    ? staysInFile(holder)
    : isStaticVariable(holder) || selfMemberOf(holder) !== undefined;
  return !isOwn || bodiesReleasing(debt).length > 0;
}

/** Whether the release is the counterpart of another call before it, in its own body or in the one that it calls back. */
function settlesOther({ call, resource }: Debt, payment: Invocation): boolean {
  const body = enclosingCallable(payment);
  const caller = body?.kind === 'block' && !isWithin(call, body) && isOneShotCallback(body) && enclosingCallable(body);
  return [body, caller]
    .flatMap((taker) => (taker ? directInvocationsIn(taker) : []))
    .some((other) => other !== call && other.start < payment.start && acquires(other, resource));
}

/** Whether one of the routine's payments may be this call's. A local's releases are all in sight, or it is passed on. */
function mayBeAmong(payments: readonly Invocation[], debt: Debt): boolean {
  const { resource } = debt;
  return payments.some((payment) =>
    releases(payment, resource) ? !settlesOther(debt, payment) : !isCreatedLocally(resource),
  );
}

/** Entering in one loop and leaving in another balances by count, which paths do not show. */
function balancesByCount({ call }: Debt, release: Node): boolean {
  return nameOf(call) === 'dispatch_group_enter' && loopsAround(release).some((loop) => !isWithin(call, loop));
}

/** Whether the releases after the call are used up by later ones. A semaphore for events is signalled before its wait. */
function lacksOwnRelease(debt: Debt): boolean {
  const { call, resource } = debt;
  if (!isOutnumbered(call, resource) || mayBeReleasedElsewhere(debt)) return false;
  return nameOf(call) !== 'dispatch_semaphore_wait' || semaphoreCountsOf(resource).includes(1);
}

/** The last statement of its routine or block, also within a last `else`. */
function endsBody(statement: Node): boolean {
  const { parent } = statement;
  if (parent?.kind === 'compound') return parent.statements.at(-1) === statement && endsBody(parent);
  return parent?.kind === 'if'
    ? parent.whenFalse === statement && endsBody(parent)
    : parent === enclosingCallable(statement);
}

export function checkPaths(debt: Debt, context: Context): void {
  const { call, resource, consequence } = debt;
  const [callable, routine] = [enclosingCallable(call), enclosingRoutine(call)];
  if (!callable || !routine) return;
  const keepsOnPurpose = isJobOf(routine) && !isCreatedLocally(resource);
  const payments = invocationsIn(routine).filter((other) => takesCareOf(other, resource));
  const later = payments.filter((payment) => isWithin(payment, callable) && payment.start > call.start);
  // A macro with no counterpart after it may release by itself, at the end of the scope.
  if (later.length === 0 && call.macro) return;
  if (later.length === 0 && (keepsOnPurpose || mayBeAmong(payments, debt) || mayBeReleasedElsewhere(debt))) return;
  if (later.some((payment) => balancesByCount(debt, payment)) || isReleasedWhenDue(debt, callable)) return;

  const exits = leakingExits(call, resource);
  const keepsToTheEnd = exits.some(({ kind, node }) => kind === 'end' || endsBody(node));
  const [exit] = exits;
  if (!exit && (keepsOnPurpose || !lacksOwnRelease(debt))) return;
  if (keepsToTheEnd && (keepsOnPurpose || checksOut(routine, debt))) return;
  context.report({
    node: call,
    message: `${exit?.kind === 'return' ? 'An early return' : 'A path from here'} ${consequence}.`,
    related: exit?.kind === 'return' ? [{ node: exit.node, message: 'This returns first.' }] : [],
  });
}
