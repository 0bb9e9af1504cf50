import type { Call, Expression, Message } from '../../syntax/index.js';
import { calleeOf } from '../calls/callees.js';
import { invocationsNamed } from '../calls/callers.js';
import { isInvocation, lastNameIn, nameOf, takerOf, type Invocation } from '../calls/invocations.js';
import { classOf } from '../classes/classes.js';
import { memberWithAccessor, selfMemberOf } from '../classes/members.js';
import { nameSet, unique } from '../collections.js';
import { valuesStoredIn } from '../ownership/slots.js';
import { fileOf } from '../project/source-file.js';
import { isStatic, roleOf, variableOf } from '../scopes.js';
import { familyOf, wordsOfName } from '../selectors.js';
import { defineSummary } from '../summaries.js';
import { isSentTo, receiverOf } from '../types/expression-types.js';
import { resultsOf } from '../values/value-flow.js';
import { alternativesOf, constantNumber, literalTruth, originOf, valuesOf } from '../values/values.js';

/** A dispatch queue, an operation queue or a thread. */
export interface Queue {
  isMain: boolean;
  /** Undefined when the code does not tell. */
  isSerial: boolean | undefined;
  /** Equal for one and the same queue; undefined when it cannot be told from others. */
  identity: string | undefined;
}

export const MAIN_QUEUE: Queue = { isMain: true, isSerial: true, identity: 'main' };
export const GLOBAL_QUEUE: Queue = { isMain: false, isSerial: false, identity: undefined };
/** Off the main thread, and nothing more is known. */
export const BACKGROUND: Queue = { isMain: false, isSerial: undefined, identity: undefined };

const MAX_HOPS = 7;
const BACKGROUND_WORDS = nameSet('background work worker processing');
const LOCAL = 'local ';

function privateQueue(isSerial: boolean | undefined): Queue {
  return { ...BACKGROUND, isSerial };
}

function isSerialAttribute(attribute: Expression | undefined): boolean | undefined {
  const origin = attribute && originOf(attribute);
  if (!origin) return undefined;
  if (origin.kind === 'call' && origin.name?.startsWith('dispatch_queue_attr_make'))
    return isSerialAttribute(origin.args[0]);
  if (origin.kind !== 'identifier') return literalTruth(origin) === false || undefined;
  if (origin.name.startsWith('DISPATCH_QUEUE_SERIAL')) return true;
  return origin.name.startsWith('DISPATCH_QUEUE_CONCURRENT') ? false : undefined;
}

/** The values that the file passes to a setter of the new queue, or to a function whose first argument it is. */
export function settingsOf(creation: Expression, name: string): Expression[] {
  return invocationsNamed(name, fileOf(creation)).flatMap((use) => {
    const [queue, value] = use.kind === 'call' ? use.args : [use.receiver, ...use.args];
    return queue && value && rootSourcesOf(queue).includes(creation) ? [value] : [];
  });
}

type Resolve = (expression: Expression) => Queue | undefined;

function dispatchQueueMadeBy(call: Call, resolve: Resolve): Queue | undefined {
  const targets = [...call.args.slice(2), ...settingsOf(call, 'dispatch_set_target_queue')];
  const staysOffMain = targets.every((target) => target.kind === 'nil' || resolve(target)?.isMain === false);
  if (!staysOffMain) return undefined;
  const isSerial = isSerialAttribute(call.args[1]);
  return privateQueue(targets.length > 0 && !isSerial ? undefined : isSerial);
}

function operationQueueMadeBy(message: Message, resolve: Resolve): Queue | undefined {
  const underlying = settingsOf(message, 'setUnderlyingQueue:');
  if (underlying.some((queue) => resolve(queue)?.isMain !== false)) return undefined;
  const widths = settingsOf(message, 'setMaxConcurrentOperationCount:').map(constantNumber);
  if (underlying.length > 0 || widths.includes(undefined)) return privateQueue(undefined);
  return privateQueue(widths.includes(1));
}

/** What all of these agree on; undefined when one is unknown, or they differ on being the main queue. */
export function commonQueue(queues: readonly (Queue | undefined)[]): Queue | undefined {
  const [first] = queues;
  if (!first || queues.some((queue) => queue?.isMain !== first.isMain)) return undefined;
  const agreed = <Key extends keyof Queue>(key: Key): Queue[Key] | undefined =>
    queues.every((queue) => queue?.[key] === first[key]) ? first[key] : undefined;
  return { isMain: first.isMain, isSerial: agreed('isSerial'), identity: agreed('identity') };
}

/** A managed object context stands for the queue that it is confined to. */
function queueOfContext({ selector, args: [type] }: Message): Queue | undefined {
  const typeName = selector === 'initWithConcurrencyType:' && type?.kind === 'identifier' ? type.name : undefined;
  if (selector === 'viewContext' || typeName === 'NSMainQueueConcurrencyType') return MAIN_QUEUE;
  const isPrivate = selector === 'newBackgroundContext' || typeName === 'NSPrivateQueueConcurrencyType';
  return isPrivate ? privateQueue(true) : undefined;
}

function queueMadeBy(invocation: Invocation, resolve: Resolve): Queue | undefined {
  const name = nameOf(invocation);
  if (invocation.kind === 'call') {
    if (name.startsWith('dispatch_queue_create')) return dispatchQueueMadeBy(invocation, resolve);
    if (name === 'dispatch_get_main_queue') return MAIN_QUEUE;
    return name === 'dispatch_get_global_queue' ? GLOBAL_QUEUE : undefined;
  }
  if (!isSentTo(invocation, 'NSOperationQueue')) return queueOfContext(invocation);
  if (name === 'mainQueue') return MAIN_QUEUE;
  return name === 'new' || familyOf(name) === 'init' ? operationQueueMadeBy(invocation, resolve) : undefined;
}

/** For a queue whose creation is out of sight, a name such as `serialQueue` is the author's word on it. */
function queueSuggestedByName(expression: Expression): Queue | undefined {
  const words = wordsOfName(lastNameIn(expression));
  if (words.at(-1) !== 'queue' || words.includes('main')) return undefined;
  if (words.includes('serial') || words.includes('concurrent')) return privateQueue(words.includes('serial'));
  return words.some((word) => BACKGROUND_WORDS.has(word)) ? BACKGROUND : undefined;
}

/** A queue is known by the innermost member or static that holds it, else by its local: a factory makes many. */
function identityOf(holder: Expression, inner: string | undefined): string | undefined {
  if (inner && !inner.startsWith(LOCAL)) return inner;
  const variable = variableOf(holder);
  const member = variable ? undefined : selfMemberOf(holder);
  if (member) return `${classOf(member.declaration)?.name}.${member.name}`;
  if (!variable) return undefined;
  const place = `${fileOf(variable).path}:${variable.nameSpan.start}`;
  return isStatic(variable) ? place : (inner ?? LOCAL + place);
}

/** The context that `performBackgroundTask:` hands to its block. */
function isBackgroundTaskContext(expression: Expression): boolean {
  const block = variableOf(expression)?.parent;
  const taker = block?.kind === 'block' ? takerOf(block) : undefined;
  return taker !== undefined && nameOf(taker) === 'performBackgroundTask:';
}

/** What a variable, member or call may yield, one step back. */
export function sourcesOf(expression: Expression): Expression[] {
  if (expression.kind === 'ternary') return alternativesOf(expression);
  if (expression.kind === 'assignment') return [expression.value];
  if (expression.kind === 'message' && ['retain', 'autorelease'].includes(expression.selector))
    return [expression.receiver];
  const variable = variableOf(expression);
  if (variable) return roleOf(variable) === 'parameter' ? [] : valuesOf(variable);
  const callee = isInvocation(expression) ? calleeOf(expression) : undefined;
  if (callee) return resultsOf(callee);
  const owner = expression.kind === 'message' ? receiverOf(expression).class : classOf(expression);
  if (!owner || owner.isSdk) return [];
  const member =
    expression.kind === 'message' ? memberWithAccessor(owner, expression.selector) : selfMemberOf(expression);
  return member ? valuesStoredIn(member.property?.owner ?? owner, member) : [];
}

/** Where its values are made: `sourcesOf`, followed to the end. */
export const rootSourcesOf = defineSummary<Expression, Expression[]>(
  [],
  (expression, deeper) => {
    const sources = sourcesOf(expression).filter(({ kind }) => kind !== 'nil');
    return sources.length === 0 ? [expression] : unique(sources.flatMap(deeper));
  },
  MAX_HOPS,
);

/** The queue that an expression stands for, through variables, members, getters and functions. */
export const queueDenotedBy = defineSummary<Expression, Queue | undefined>(
  undefined,
  (expression, resolve) => {
    const made = isInvocation(expression) ? queueMadeBy(expression, resolve) : undefined;
    if (made) return made;
    if (isBackgroundTaskContext(expression)) return privateQueue(true);
    const sources = sourcesOf(expression).filter(({ kind }) => kind !== 'nil');
    const queue = sources.length > 0 ? commonQueue(sources.map(resolve)) : queueSuggestedByName(expression);
    return queue && { ...queue, identity: identityOf(expression, queue.identity) };
  },
  MAX_HOPS,
);
