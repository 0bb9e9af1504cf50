import {
  enclosingRoutine,
  findAll,
  forNames,
  isResultUnused,
  isSameValue,
  isSentTo,
  lastNameIn,
  LOCK_CLASSES,
  LOCKING_FUNCTIONS,
  lockOperationAt,
  quote,
  receiverOf,
  semaphoreCountsOf,
  waitsForever,
  type Call,
  type Context,
  type Invocation,
  type Rule,
} from '../../../src/engine/api.js';
import { checkCallbacks } from './callbacks.js';
import { checkPaths } from './paths.js';
import { isCreatedLocally, isUnwatched } from './reach.js';
import { withoutAddress } from './resource.js';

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
