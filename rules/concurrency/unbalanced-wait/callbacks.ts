import {
  calleeOf,
  enclosingCallable,
  explorePaths,
  fileOf,
  findAll,
  guardsOf,
  invocationsIn,
  isOneShotCallback,
  isSameValue,
  isSelf,
  isSentToSelf,
  isWithin,
  labelOfArgument,
  nameOf,
  outdatedTokenIn,
  selfMemberOf,
  takerOf,
  unique,
  useOfBlock,
  type Block,
  type Context,
  type Exit,
  type Expression,
  type Node,
  type Test,
} from '../../../src/engine/api.js';
import { isCreatedLocally, isOnlyNotified } from './reach.js';
import { isReleasedWhenDue, leakingExits, releases, takesCareOf, type Debt } from './resource.js';

const OUTCOME = /success|fail|error/i;
const OUTCOME_OR_COMPLETION = /^completed?$|fail|error/i;

/** Whether the callback releases on every path but those that find its request replaced by a newer one. */
function keepsOnlyWhenOutdated(callback: Block, resource: Expression): boolean {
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

/** While this code waits, or when the group went with its owner, a missing `self` harms nobody. */
function isOwnerGone({ node }: Exit, { call, resource }: Debt): boolean {
  const isHarmless = nameOf(call) !== 'dispatch_group_enter' || !isCreatedLocally(resource);
  return isHarmless && guardsOf(node).some(({ expression, outcome }) => !outcome && isSelf(expression));
}

/** A block owes the release when it has one, or when it is the failure block beside a success block that has one. */
function owes(block: Block, { call, resource }: Debt): boolean {
  const hasRelease = (root: Node): boolean => invocationsIn(root).some((inner) => releases(inner, resource));
  const args = takerOf(block)?.args ?? [];
  // Beside a success block, a completion block runs in either case.
  const label = args.some((other) => /success/i.test(labelOfArgument(other))) ? OUTCOME : OUTCOME_OR_COMPLETION;
  const isOutcome = (argument: Expression): boolean => label.test(labelOfArgument(argument));
  const acquiresToo = invocationsIn(block).some(
    (inner) => nameOf(inner) === nameOf(call) && isSameValue(inner.args[0], resource),
  );
  const outcomes = isOutcome(useOfBlock(block)) ? args.filter(isOutcome) : [block];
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

export function checkCallbacks(debt: Debt, context: Context): void {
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
