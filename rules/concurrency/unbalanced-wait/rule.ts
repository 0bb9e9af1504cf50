import {
  calleeOf,
  declaredNameOf,
  directInvocationsIn,
  enclosing,
  enclosingCallable,
  enclosingRoutine,
  fileOf,
  findAll,
  forNames,
  guardsOf,
  invocationsIn,
  invocationTaking,
  isInScopeGuard,
  isOneShotCallback,
  isResultUnused,
  isSameValue,
  isSelf,
  isSentTo,
  isSentToSelf,
  isStaticVariable,
  isWithin,
  labelOfArgument,
  lastNameIn,
  LOCK_CLASSES,
  LOCKING_FUNCTIONS,
  lockOperationAt,
  lockOperationsIn,
  loopsAround,
  nameOf,
  nameSet,
  namesMentionedIn,
  quote,
  receiverOf,
  referencesTo,
  selfMemberOf,
  semaphoreCountsOf,
  unique,
  variableOf,
  waitsForever,
  wordsOfName,
  type Block,
  type Call,
  type Callable,
  type Context,
  type Exit,
  type Expression,
  type FunctionDeclaration,
  type Invocation,
  type LockOperation,
  type Method,
  type Node,
  type Rule,
} from '../../../src/engine/api.js';
import {
  acquires,
  holderOf,
  isCreatedLocally,
  isOnlyNotified,
  isOutnumbered,
  isUnwatched,
  keepsOnlyWhenOutdated,
  leakingExits,
  passesOn,
  releases,
  staysInFile,
  takesCareOf,
  withoutAddress,
} from './resource.js';

const LOCKING_JOB = nameSet('lock locked locking acquire begin enter wait hold obtain suspend pause will');
const HOLDING_WORDS = nameSet('locked held entered acquired');
const OUTCOME = /success|fail|error/i;
const OUTCOME_OR_COMPLETION = /^completed?$|fail|error/i;

/** A call that must be balanced, and what follows when it is not. */
interface Debt {
  call: Invocation;
  resource: Expression;
  consequence: string;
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

/** A release in `@onExit`, under the acquire's own condition or under a flag such as `isLocked`, is skipped only when not due. */
function isReleasedWhenDue({ call, resource }: Debt, root: Node): boolean {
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

/** Whether the releases after the call are used up by later ones. A semaphore for events is signalled before its wait. */
function lacksOwnRelease(debt: Debt): boolean {
  const { call, resource } = debt;
  if (!isOutnumbered(call, resource) || mayBeReleasedElsewhere(debt)) return false;
  return nameOf(call) !== 'dispatch_semaphore_wait' || semaphoreCountsOf(resource).includes(1);
}

function checkPaths(debt: Debt, context: Context): void {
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
  const keepsToTheEnd = exits.some(({ kind, node }) => kind === 'end' || node === callable.body?.statements.at(-1));
  const [exit] = exits;
  if (!exit && (keepsOnPurpose || !lacksOwnRelease(debt))) return;
  if (keepsToTheEnd && (keepsOnPurpose || checksOut(routine, debt))) return;
  context.report({
    node: call,
    message: `${exit?.kind === 'return' ? 'An early return' : 'A path from here'} ${consequence}.`,
    related: exit?.kind === 'return' ? [{ node: exit.node, message: 'This returns first.' }] : [],
  });
}

/** While this code waits, or when the group went with its owner, a missing `self` harms nobody. */
function isOwnerGone({ node }: Exit, { call, resource }: Debt): boolean {
  const isHarmless = nameOf(call) !== 'dispatch_group_enter' || !isCreatedLocally(resource);
  return isHarmless && guardsOf(node).some(({ expression, outcome }) => !outcome && isSelf(expression));
}

/** A block owes the release when it has one, or when it is the failure block beside a success block that has one. */
function owes(block: Block, { call, resource }: Debt): boolean {
  const hasRelease = (root: Node): boolean => invocationsIn(root).some((inner) => releases(inner, resource));
  const args = invocationTaking(block)?.args ?? [];
  // Beside a success block, a completion block runs in either case.
  const label = args.some((other) => /success/i.test(labelOfArgument(other))) ? OUTCOME : OUTCOME_OR_COMPLETION;
  const isOutcome = (argument: Expression): boolean => label.test(labelOfArgument(argument));
  const acquiresToo = invocationsIn(block).some(
    (inner) => nameOf(inner) === nameOf(call) && isSameValue(inner.args[0], resource),
  );
  const outcomes = isOutcome(block) ? args.filter(isOutcome) : [block];
  return !acquiresToo && outcomes.some(hasRelease) && isOneShotCallback(block);
}

/** The blocks of the body, and of the methods of self that it leaves a member's release to. */
function callbacksOf({ call, resource }: Debt): Block[] {
  const callable = enclosingCallable(call);
  if (!callable) return [];
  const helpers = (selfMemberOf(resource) ? findAll(callable, 'message') : [])
    .filter((message) => message.start > call.start && isSentToSelf(message))
    .flatMap((message) => calleeOf(message) ?? [])
    .filter((helper) => fileOf(helper) === fileOf(call));
  return unique([callable, ...helpers]).flatMap((body) => findAll(body, 'block'));
}

function checkCallbacks(debt: Debt, context: Context): void {
  for (const block of callbacksOf(debt)) {
    const exits = owes(block, debt) && !isReleasedWhenDue(debt, block) ? leakingExits(block, debt.resource) : [];
    const exit = exits.find((each) => !isOwnerGone(each, debt));
    if (!exit) continue;
    context.report({
      node: exit.kind === 'return' ? exit.node : block,
      level: isOnlyNotified(debt.resource) && keepsOnlyWhenOutdated(block, debt.resource) ? 'note' : undefined,
      message: `${exit.kind === 'return' ? 'This return' : 'A path through this block'} ${debt.consequence}.`,
      related: [{ node: debt.call, message: 'This is then never balanced.' }],
    });
  }
}

function checkLock(call: Invocation, context: Context): void {
  const lock = lockOperationAt(call)?.lock;
  if (!lock || !isResultUnused(call)) return;
  const isLock =
    call.kind === 'call' ||
    isSentTo(call, ...LOCK_CLASSES) ||
    (!receiverOf(call).class && /lock|mutex/i.test(lastNameIn(lock)));
  const resource = withoutAddress(lock);
  const consequence = `leaves ${quote(resource)} locked, so the next thread that needs it hangs`;
  if (isLock) checkPaths({ call, resource, consequence }, context);
}

function checkSemaphore(call: Call, context: Context): void {
  const [resource] = call.args;
  if (!resource || !waitsForever(call)) return;
  const debt = { call, resource, consequence: `never signals ${quote(resource)}, so a wait for it lasts forever` };
  // One that starts at zero is signalled by whoever finishes the work, which need not be this routine.
  if (isCreatedLocally(resource) || !semaphoreCountsOf(resource).includes(0)) checkPaths(debt, context);
  checkCallbacks(debt, context);
}

function checkGroup(call: Call, context: Context): void {
  const [resource] = call.args;
  const routine = enclosingRoutine(call);
  if (!resource || !routine || isUnwatched(resource)) return;
  const waits = findAll(routine, 'call').filter(
    ({ name, args }) =>
      /^dispatch_(group_wait|group_notify|notify)$/.test(name ?? '') && isSameValue(args[0], resource),
  );
  if (waits.length > 0 && waits.every((wait) => wait.name === 'dispatch_group_wait' && !waitsForever(wait))) return;
  const debt = { call, resource, consequence: `never leaves ${quote(resource)}, so the group never finishes` };
  checkPaths(debt, context);
  checkCallbacks(debt, context);
}

export const unbalancedWait: Rule = {
  id: 'unbalanced-wait',
  family: 'concurrency',
  level: 'error',
  summary: 'Some path does not unlock, signal or leave',
  fixable: false,
  insideMacros: true,
  supersedes: ['completion-handler-misuse'],
  selectors: { lock: checkLock, 'lockWhenCondition:': checkLock },
  functions: {
    ...forNames(LOCKING_FUNCTIONS, checkLock),
    dispatch_semaphore_wait: checkSemaphore,
    dispatch_group_enter: checkGroup,
  },
};
