import {
  ancestorsOf,
  callOf,
  canReach,
  declaredTypeOf,
  enclosingCallable,
  invocationTaking,
  isCallable,
  isDefined,
  isKindOf,
  isOneShotCallback,
  isScalar,
  isTested,
  lastNameIn,
  nameOf,
  nameSet,
  referencesTo,
  RUNS_BLOCK_ONCE,
  storeOf,
  typeOf,
  unique,
  wordsOfName,
  type Call,
  type Callable,
  type Expression,
  type Node,
  type Variable,
} from '../../../src/engine/api.js';

const COMPLETION_WORDS = nameSet('completion complete completed reply done finished finish decision');
const OUTCOME_WORDS = nameSet('success failure fail failed error resolve resolver reject rejecter rejection');
const SAYS_NOTHING = /^((a|the|in)?(handler|block)|\w{1,3})$/i;
const REPEATING_WORDS = nameSet('progress each event cancel cancellation partial');

/**
 * A `completion` is due however the work ends, and an `outcome` such as `success` only for one of the ways. A plain
 * `callback` may be either.
 */
export type HandlerRole = 'completion' | 'outcome' | 'callback';

/** In `UpdateRoomsCompletion`, the update is the work that completes. */
function suggestsRepetition(words: readonly string[]): boolean {
  if (words.some((word) => REPEATING_WORDS.has(word))) return true;
  return (words.includes('update') || words.includes('change')) && !words.includes('completion');
}

export function roleOfHandler(parameter: Variable): HandlerRole | undefined {
  const { parent, name, type } = parameter;
  if (type.pointers > 0 || (type.block && type.block.returns.name !== 'void')) return undefined;
  const label = parent?.kind === 'method' ? parent.selector.split(':')[parent.parameters.indexOf(parameter)] : '';
  const words = wordsOfName(SAYS_NOTHING.test(name) ? (label ?? '') : name);
  if (suggestsRepetition(words) || suggestsRepetition(wordsOfName(type.name))) return undefined;
  if (words.some((word) => OUTCOME_WORDS.has(word))) return 'outcome';
  if (words.some((word) => COMPLETION_WORDS.has(word))) return 'completion';
  return words.includes('callback') ? 'callback' : undefined;
}

/** `handler()`, or `dispatch_async(queue, handler)`. */
function callAt(use: Expression): Call | undefined {
  const taker = invocationTaking(use);
  return taker?.kind === 'call' && RUNS_BLOCK_ONCE.has(nameOf(taker)) ? taker : callOf(use);
}

export function callsOf(handler: Variable): Call[] {
  return referencesTo(handler).map(callAt).filter(isDefined);
}

/** Where it is stored, passed on or replaced, itself or inside a block, so that its calls do not tell the whole story. */
export function handoversOf(handler: Variable): Expression[] {
  if (isScalar(declaredTypeOf(handler))) return [];
  const isInStoredBlock = (use: Node): boolean =>
    ancestorsOf(use).some((outer) => outer.kind === 'block' && storeOf(outer)?.variable);
  return referencesTo(handler).filter((use) => !isTested(use) && (!callAt(use) || isInStoredBlock(use)));
}

/** The routine, and the blocks in it that stand between it and one of these calls. */
export function bodiesAround(calls: readonly Call[]): Callable[] {
  return unique(calls.flatMap((call) => ancestorsOf(call).filter(isCallable)));
}

export function runsOnce(body: Callable): boolean {
  return body.kind !== 'block' || isOneShotCallback(body);
}

/** Whether some path goes on from one node to the other, or to a block around it. */
export function leadsTo(from: Node, to: Node): boolean {
  const body = enclosingCallable(from);
  const site = [to, ...ancestorsOf(to).filter(isCallable)].find((node) => enclosingCallable(node) === body);
  return site !== undefined && canReach(from, site) === true;
}

/** An answer that is followed by more work is a first result on purpose, unless it reports a failure. */
export function reportsFailure({ args }: Call): boolean {
  const isFailure = (argument: Expression): boolean =>
    (argument.kind === 'boolean' && !argument.value) ||
    /error/i.test(lastNameIn(argument)) ||
    isKindOf(typeOf(argument), 'NSError');
  return args.some(isFailure) || (args.length > 0 && args.every(({ kind }) => kind === 'nil'));
}
