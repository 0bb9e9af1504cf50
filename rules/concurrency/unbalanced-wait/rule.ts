import {
  declaredNameOf,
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
  isStatic,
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
  type Method,
  type Node,
  type Rule,
} from '../../../src/engine/api.js';
import {
  isCreatedLocally,
  isOnlyNotified,
  isUnwatched,
  keepsOnlyWhenOutdated,
  leakingExits,
  passesOn,
  releases,
  takesCareOf,
  withoutAddress,
} from './resource.js';

const LOCKING_JOB = nameSet('lock locked locking acquire begin enter wait hold obtain suspend pause will');
const HOLDING_WORDS = nameSet('locked held entered acquired');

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
  return invocationsIn(fileOf(call).tree)
    .flatMap((other) => (releases(other, resource) ? (enclosingCallable(other) ?? []) : []))
    .filter((body) => lockOperationsIn(body)[0]?.action === 'release');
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
  const isOwn = variable ? isStatic(variable) : selfMemberOf(resource) !== undefined;
  if (!isOwn || nameOf(call).startsWith('dispatch_')) return true;
  return bodiesReleasing(debt).length > 0;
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

function checkPaths(debt: Debt, context: Context): void {
  const { call, resource, consequence } = debt;
  const [callable, routine] = [enclosingCallable(call), enclosingRoutine(call)];
  if (!callable || !routine) return;
  const keepsOnPurpose = isJobOf(routine) && !isCreatedLocally(resource);
  const payments = invocationsIn(routine).filter((other) => takesCareOf(other, resource));
  const later = payments.filter((payment) => isWithin(payment, callable) && payment.start > call.start);
  // A macro with no counterpart after it may release by itself, at the end of the scope.
  if (later.length === 0 && call.macro) return;
  if (later.length === 0 && (payments.length > 0 || keepsOnPurpose || mayBeReleasedElsewhere(debt))) return;
  if (later.some((payment) => balancesByCount(debt, payment)) || isReleasedWhenDue(debt, callable)) return;

  const exits = leakingExits(call, resource);
  const keepsToTheEnd = exits.some(({ kind, node }) => kind === 'end' || node === callable.body?.statements.at(-1));
  const [exit] = exits;
  if (!exit || (keepsToTheEnd && (keepsOnPurpose || checksOut(routine, debt)))) return;
  context.report({
    node: call,
    message: `${exit.kind === 'return' ? 'An early return' : 'A path from here'} ${consequence}.`,
    related: exit.kind === 'return' ? [{ node: exit.node, message: 'This returns first.' }] : [],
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
  const isOutcome = (argument: Expression): boolean => /success|fail|error/i.test(labelOfArgument(argument));
  const acquiresToo = invocationsIn(block).some(
    (inner) => nameOf(inner) === nameOf(call) && isSameValue(inner.args[0], resource),
  );
  const outcomes = isOutcome(block) ? (invocationTaking(block)?.args.filter(isOutcome) ?? []) : [block];
  return !acquiresToo && outcomes.some(hasRelease) && isOneShotCallback(block);
}

function checkCallbacks(debt: Debt, context: Context): void {
  const callable = enclosingCallable(debt.call);
  for (const block of callable ? findAll(callable, 'block') : []) {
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
    ({ name, args }) => /^dispatch_group_(wait|notify)$/.test(name ?? '') && isSameValue(args[0], resource),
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
