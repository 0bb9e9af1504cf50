import type { Block, Callable, Expression, Node } from '../../syntax/index.js';
import { callersOf } from '../calls/callers.js';
import {
  directInvocationsIn,
  isInvocation,
  lastNameIn,
  nameOf,
  takerOf,
  type Invocation,
} from '../calls/invocations.js';
import { isDefined } from '../collections.js';
import { alwaysLeaves } from '../flow/conditions.js';
import { ancestorsOf, findDirect, isWithin } from '../nodes.js';
import { perNode } from '../project/source-file.js';
import { sdkLockAction, type LockAction } from '../sdk/locks.js';
import { wordsOfName } from '../selectors.js';
import { defineSummary } from '../summaries.js';
import { constantNumber, originOf } from '../values/values.js';
import { runsSynchronously } from './block-timing.js';
import { queueDenotedBy, rootSourcesOf } from './queue-values.js';

export interface LockOperation {
  node: Expression;
  action: LockAction;
  /** Undefined for a project's wrapper, such as `LOCK()` or `[self lockCache]`, of which only the name is known. */
  lock: Expression | undefined;
}

const CPP_GUARD = /lock_guard|unique_lock|scoped_lock|shared_lock|Locker$/;
const SERIALIZING_WORDS = [
  'lock',
  'locked',
  'synchronized',
  'sync',
  'barrier',
  'serial',
  'queue',
  'transaction',
  'database',
];

export function lockOperationAt(node: Node): LockOperation | undefined {
  if (!isInvocation(node)) return undefined;
  const name = nameOf(node);
  const action = sdkLockAction(name);
  if (action) return { node, action, lock: node.kind === 'message' ? node.receiver : node.args[0] };
  if (!/lock/i.test(name) || node.parent?.kind !== 'expressionStatement') return undefined;
  const words = wordsOfName(name);
  if (words.includes('unlock')) return { node, action: 'release', lock: undefined };
  return words.includes('lock') ? { node, action: 'acquire', lock: undefined } : undefined;
}

/** Whether a wait for a semaphore, group or block has no timeout. */
export function waitsForever({ args: [, timeout] }: Invocation): boolean {
  return timeout !== undefined && lastNameIn(originOf(timeout)) === 'DISPATCH_TIME_FOREVER';
}

/** The values that a semaphore starts with, where its creation is in sight; a computed one counts as unlimited. */
export function semaphoreCountsOf(semaphore: Expression): number[] {
  const creations = rootSourcesOf(semaphore)
    .filter(isInvocation)
    .filter((source) => nameOf(source) === 'dispatch_semaphore_create');
  return creations.map(({ args }) => constantNumber(args[0]) ?? Infinity);
}

/** In source order, without those of nested blocks. */
export const lockOperationsIn = perNode((callable: Callable): LockOperation[] =>
  directInvocationsIn(callable).map(lockOperationAt).filter(isDefined),
);

/** An unlock before an early exit does not end the section for the code below it. */
function isOnWayOut(operation: Node, node: Node): boolean {
  return ancestorsOf(operation).some((body) => body.kind === 'compound' && !isWithin(node, body) && alwaysLeaves(body));
}

function followsLocking(node: Node, callable: Callable): boolean {
  let held = 0;
  for (const { action, node: operation } of lockOperationsIn(callable)) {
    if (operation.end > node.start) break;
    if (action !== 'release') held++;
    else if (held > 0 && !isOnWayOut(operation, node)) held--;
  }
  return (
    held > 0 || findDirect(callable, 'variable').some(({ type, end }) => end <= node.start && CPP_GUARD.test(type.name))
  );
}

/** A queue that cannot be worked out counts as serial, which most private queues are. */
function isSerialized(block: Block): boolean {
  const invocation = takerOf(block);
  if (!invocation) return false;
  const name = nameOf(invocation);
  if (/^dispatch_barrier_|^(addBarrierBlock|performBlock(AndWait)?):$/.test(name)) return true;
  const isDispatch = /^dispatch_(sync|async|async_and_wait|after|group_async|group_notify)$/.test(name);
  const operationQueue = invocation.kind === 'message' && name === 'addOperationWithBlock:' && invocation.receiver;
  const queue = isDispatch ? invocation.args.at(-2) : operationQueue;
  if (queue) return queueDenotedBy(queue)?.isSerial !== false;
  return wordsOfName(name).some((word) => SERIALIZING_WORDS.includes(word));
}

/**
 * Whether a node runs inside `@synchronized`, between a lock and its unlock, or on a serial queue or barrier; or in a
 * method that its file only calls from such places. It errs towards yes, so use it to stay quiet.
 */
export const isUnderLock = defineSummary<Node, boolean>(
  false,
  (node, isLocked) => {
    let inner = node;
    for (const outer of ancestorsOf(node)) {
      if (outer.kind === 'synchronized' && inner === outer.body) return true;
      inner = outer;
      if (outer.kind !== 'block' && outer.kind !== 'method' && outer.kind !== 'function') continue;
      if (followsLocking(node, outer)) return true;
      if (outer.kind !== 'block') return callersOf(outer).length > 0 && callersOf(outer).every(isLocked);
      if (isSerialized(outer)) return true;
      if (!runsSynchronously(outer)) return false;
    }
    return false;
  },
  2,
);
