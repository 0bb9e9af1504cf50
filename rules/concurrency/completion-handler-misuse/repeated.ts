import {
  ancestorsOf,
  canReach,
  enclosing,
  enclosingCallable,
  explorePaths,
  findAll,
  findDirect,
  firstDefined,
  guardsOf,
  invocationTaking,
  isCallable,
  isSameValue,
  isWithin,
  labelOfArgument,
  lastNameIn,
  localOf,
  loopsAround,
  nameOfTaker,
  quote,
  referencesTo,
  waitsForever,
  type Call,
  type Callable,
  type Context,
  type Expression,
  type Node,
  type Test,
  type Variable,
} from '../../../src/engine/api.js';
import { bodiesAround, callsOf, leadsTo, reportsFailure, roleOfHandler, runsOnce } from './handlers.js';

const ANSWER_LABEL = /completion|callback|failure|handler$/i;

/** Whether the node is a dispatched block that makes the call whenever there is a handler. */
function isOnlyDeferredBy(node: Node, call: Call): boolean {
  if (node.kind !== 'block' || enclosingCallable(call) !== node || !/^dispatch_a?sync$/.test(nameOfTaker(node)))
    return false;
  return guardsOf(call).every(({ expression }) => !isWithin(expression, node) || isSameValue(expression, call.callee));
}

/** A call, and the next one that some path through the body makes or schedules. */
function repetitionIn(
  body: Callable,
  calls: readonly Call[],
  counts: (first: Call, second: Call) => boolean = () => true,
): [Call, Call] | undefined {
  let repetition: [Call, Call] | undefined;
  const step = (previous: Call | 'none', node: Node): Call | 'none' => {
    const direct = calls.find((call) => call === node || isOnlyDeferredBy(node, call));
    if (previous === 'none') return direct ?? previous;
    const isScheduled = node.kind === 'block' && runsOnce(node) && reportsFailure(previous);
    const next = direct ?? (isScheduled ? calls.find((call) => isWithin(call, node)) : undefined);
    if (next && counts(previous, next) && !loopsAround(previous).some((loop) => isWithin(next, loop)))
      repetition ??= [previous, next];
    return direct ?? previous;
  };
  return explorePaths<Call | 'none'>(body, { initial: 'none', step }) && repetition;
}

/** The tests on the way to a call that stand after a place, other than the one for a nil handler. */
function conditionsSince(place: Node, call: Call, handler: Variable): Test[] {
  return guardsOf(call).filter(({ expression }) => expression.start >= place.start && localOf(expression) !== handler);
}

/** A call in a block that the body waits for, and one that follows the wait whatever the block did. */
function repetitionAcrossWait(body: Callable, calls: readonly Call[], handler: Variable): [Call, Call] | undefined {
  const waits = findDirect(body, 'call').filter(({ name }) => /^dispatch_(semaphore|group)_wait$/.test(name ?? ''));
  return firstDefined(waits.filter(waitsForever), (wait): [Call, Call] | undefined => {
    const awaited = findDirect(body, 'block').find(
      (block) =>
        block.end <= wait.start && findAll(block, 'call').some(({ args }) => isSameValue(args[0], wait.args[0])),
    );
    const first = awaited && calls.find((call) => isWithin(call, awaited));
    const second = first && calls.find((call) => call.start >= wait.end && leadsTo(awaited, call));
    if (!second || conditionsSince(awaited, second, handler).length > 0) return undefined;
    // A `return` in a loop guards what follows the loop, too.
    const mayLeave = findDirect(body, 'return').some(({ start }) => start >= wait.end && start < second.start);
    return mayLeave && loopsAround(wait).length > 0 ? undefined : [first, second];
  });
}

/** The loop that makes or schedules the call on every pass. An answer that differs with the pass is one for each element. */
function loopRepeating(call: Call, handler: Variable): Node | undefined {
  const [loop] = loopsAround(call);
  if (!loop || roleOfHandler(handler) !== 'completion') return undefined;
  const blocks = ancestorsOf(call)
    .filter(isCallable)
    .filter((block) => isWithin(block, loop));
  const site = blocks.at(-1) ?? call;
  // A pass that is skipped may be how the one that answers is chosen, but a group is only ever meant to notify once.
  const isNotified = site.kind === 'block' && nameOfTaker(site) === 'dispatch_group_notify';
  const conditions = conditionsSince(loop.body, call, handler).filter(
    ({ expression }) =>
      !isNotified || isWithin(call, enclosing(expression, 'if') ?? loop) || isWithin(expression, site),
  );
  const differs = findAll(call, 'identifier').some((name) => isWithin(localOf(name) ?? handler, loop));
  const isChosen = conditions.length > 0 || isWithin(enclosing(call, 'switch') ?? handler, loop);
  return !isChosen && !differs && blocks.every(runsOnce) && canReach(site, site) ? loop : undefined;
}

/** After a failure, the handler is still given to other code as its own completion, which will answer again. */
function checkHandedOnAfterFailure(handler: Variable, context: Context): void {
  const failures = callsOf(handler).filter(reportsFailure);
  for (const use of failures.length > 0 ? referencesTo(handler) : []) {
    const taker = invocationTaking(use);
    if (taker?.kind !== 'message' || !ANSWER_LABEL.test(labelOfArgument(use))) continue;
    const first = failures.find(
      (call) => enclosingCallable(call) === enclosingCallable(use) && call.end <= use.start && canReach(call, taker),
    );
    if (!first || loopsAround(first).some((loop) => isWithin(use, loop))) continue;
    context.report({
      node: use,
      message: `${quote(handler.name)} has already reported a failure on a path that hands it on here, so the caller gets two answers.`,
      related: [{ node: first, message: 'It is called here, and the path goes on.' }],
    });
  }
}

export function checkRepeated(handler: Variable, context: Context): void {
  const calls = callsOf(handler);
  checkHandedOnAfterFailure(handler, context);
  for (const body of calls.length > 1 ? bodiesAround(calls) : []) {
    const [first, second] = repetitionIn(body, calls) ?? repetitionAcrossWait(body, calls, handler) ?? [];
    if (!first || !second) continue;
    context.report({
      node: second,
      message: `${quote(handler.name)} has already been called on a path that leads here, so the caller gets two answers.`,
      related: [{ node: first, message: 'It is called here, and the path goes on.' }],
    });
  }
  for (const call of calls) {
    const loop = loopRepeating(call, handler);
    if (!loop) continue;
    context.report({
      node: call,
      message: `${quote(handler.name)} is called once for every pass of the loop, so the caller may get many answers or none.`,
      related: [{ node: loop, message: 'This is the loop.' }],
    });
  }
}

function isForFailure(handler: Expression): boolean {
  return /fail|error|reject/i.test(lastNameIn(handler));
}

/**
 * A success that comes first is often an early answer on purpose. One under a test of the callback's result is ruled
 * out by the error.
 */
function contradicts(first: Call, second: Call): boolean {
  if (!isForFailure(first.callee) || isForFailure(second.callee)) return false;
  return !guardsOf(second).some(
    ({ expression, outcome }) =>
      outcome && expression.start > first.start && localOf(expression)?.parent?.kind === 'block',
  );
}

export function checkBothOutcomes(handlers: readonly Variable[], context: Context): void {
  const outcomes = handlers.filter((handler) => roleOfHandler(handler) === 'outcome');
  const calls = outcomes.length > 1 ? outcomes.flatMap(callsOf) : [];
  for (const body of bodiesAround(calls)) {
    const [first, second] = repetitionIn(body, calls, contradicts) ?? [];
    if (!first || !second) continue;
    context.report({
      node: second,
      message: `${quote(first.callee)} has already been called on a path that leads to ${quote(second.callee)}, so the caller hears of both a success and a failure.`,
      related: [{ node: first, message: 'It is called here, and the path goes on.' }],
    });
  }
}
