import type { Callable, Expression, Node } from '../../syntax/index.js';
import { calleeOf } from '../calls/callees.js';
import { isInvocation, isSentToSelf, nameOf, namesMentionedIn } from '../calls/invocations.js';
import { guardsOf, type Test } from '../flow/conditions.js';
import { ancestorsOf, enclosingCallable, findAll, findDirect, isWithin } from '../nodes.js';
import { perNode } from '../project/source-file.js';
import { wordsOfName } from '../selectors.js';
import { resultsOf } from '../values/value-flow.js';
import { originOf } from '../values/values.js';

/** `unclear` is a test of some other thread or queue, or one that is hidden in a macro. */
export type ThreadTest = 'main' | 'background' | 'unclear';

const IS_MAIN = /is_?(on|in|running_?on)?_?(main|ui)_?(thread|queue)$|^pthread_main_np$/i;
const THREAD_QUESTION =
  /^dispatch_(get_specific|get_current_queue|queue_get_label)$|^current(Thread|Queue)$|^(pthread_self|CFRunLoopGetMain)$/;
const THREAD_MACRO = /\b(main|ui) (thread|queue|a?sync)\b| main$/;
const THREAD_FLAG = /(^|[a-z_])(is|on|in|Is|On|In)\w*(Queue|Thread|Main|Background)|^_?(main|background)(Thread)?$/;

/** Also through locals, as in `dispatch_queue_t current = dispatch_get_specific(key)`. */
function namesIn(expression: Expression): string[] {
  return [expression, ...findAll(expression, 'identifier').map(originOf)].flatMap(namesMentionedIn);
}

/** A predicate of the class or file that asks for the thread, under whatever name. */
function hidesThreadTest(expression: Expression): boolean {
  const isOwn = expression.kind === 'call' || (expression.kind === 'message' && isSentToSelf(expression));
  const helper = isOwn ? calleeOf(expression) : undefined;
  if (!helper || !/^bool$/i.test(helper.returns?.name ?? '')) return false;
  const tests = [...resultsOf(helper), ...findDirect(helper, 'if').map(({ condition }) => condition)];
  return tests.flatMap(namesIn).some((name) => IS_MAIN.test(name) || THREAD_QUESTION.test(name));
}

function meaningOf({ expression, outcome }: Test): ThreadTest | undefined {
  if (isInvocation(expression) && IS_MAIN.test(nameOf(expression))) return outcome ? 'main' : 'background';
  const asksForThread = namesIn(expression).some(
    (name) => IS_MAIN.test(name) || THREAD_QUESTION.test(name) || THREAD_FLAG.test(name),
  );
  return asksForThread || hidesThreadTest(expression) ? 'unclear' : undefined;
}

function isThreadMacro(node: Node): boolean {
  const name = node.kind === 'call' || node.kind === 'identifier' ? node.name : undefined;
  if (!name || name.startsWith('dispatch_get')) return false;
  return THREAD_MACRO.test(wordsOfName(name).join(' '));
}

/** A statement such as `ENSURE_MAIN_THREAD(…)`, which may hop and return. */
const threadMacroIn = perNode((callable: Callable): Node | undefined =>
  findDirect(callable, 'expressionStatement').find(
    ({ expression }) => isThreadMacro(expression) && findAll(expression, 'block').length === 0,
  ),
);

/** What the node's own block or method has found out about its thread by the time the node runs. */
export const threadTestAt = perNode((node: Node): ThreadTest | undefined => {
  const callable = enclosingCallable(node);
  if (!callable) return undefined;
  const meanings = guardsOf(node)
    .filter(({ expression }) => isWithin(expression, callable))
    .map(meaningOf);
  const meaning = meanings.find((each) => each && each !== 'unclear') ?? meanings.find((each) => each);
  if (meaning) return meaning;
  const followsMacro = (threadMacroIn(callable)?.end ?? Infinity) <= node.start;
  const isInMacro = ancestorsOf(node).some((outer) => isThreadMacro(outer) && enclosingCallable(outer) === callable);
  return followsMacro || isInMacro ? 'unclear' : undefined;
});
