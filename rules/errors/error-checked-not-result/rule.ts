import {
  canReach,
  declarationOf,
  enclosing,
  enclosingRoutine,
  errorFilledBy,
  findAll,
  invocationsIn,
  invocationTaking,
  isDebugOnly,
  isErrorPointer,
  isExpression,
  isInAssertion,
  isLogging,
  isResultUnused,
  isSameValue,
  isTested,
  isTestFile,
  isUnderArc,
  isWithin,
  isWritten,
  keyOf,
  keyWrittenBy,
  localOf,
  mentionsIn,
  messageSentTo,
  quote,
  readsAfter,
  readsOfResult,
  receiverOf,
  SDK_FAILABLE_SELECTORS,
  storeOf,
  typeOf,
  valuesOf,
  type Context,
  type Expression,
  type Message,
  type Rule,
  type Statement,
} from '../../../src/engine/api.js';

function isSdkCall(message: Message): boolean {
  if (declarationOf(message)) return false;
  return receiverOf(message).class?.isSdk ?? SDK_FAILABLE_SELECTORS.has(message.selector);
}

/** Whether a condition looks at the value, or at something that it answers, such as its length. */
function isJudged(value: Expression): boolean {
  const { parent } = value;
  if (isTested(value) || parent?.kind === 'switch') return true;
  if (parent?.kind === 'binary') return ['==', '!=', '<', '>', '<=', '>='].includes(parent.operator);
  const isAsked =
    (parent?.kind === 'message' && parent.receiver === value) || (parent?.kind === 'call' && isTested(parent));
  return isAsked && isJudged(parent);
}

/** The reads of the call's result, through locals or the property that holds it; undefined when it goes out of sight. */
function usesOf(call: Message): Expression[] | undefined {
  const store = storeOf(call);
  if (!store) return isResultUnused(call) || messageSentTo(call) ? [call] : undefined;
  if (isExpression(store.node) && isTested(store.node)) return undefined;
  if (store.variable) return readsOfResult(call).slice(1).flatMap(readsOfResult);
  const key = keyWrittenBy(store.node);
  const routine = enclosingRoutine(call);
  if (!key || !routine) return undefined;
  return mentionsIn(routine).filter((mention) => mention.start >= call.end && keyOf(mention) === key);
}

/** The reads of the error that the call fills in: a local's, or `*error` when it passes on its caller's pointer. */
function errorReadsAfter(call: Message): Expression[] {
  const error = errorFilledBy(call);
  if (error) return readsAfter(error, call);
  const pointer = localOf(call.args.at(-1));
  if (!pointer || !isErrorPointer(pointer.type)) return [];
  const reads: Expression[] = [];
  for (const mention of readsAfter(pointer, call)) {
    const { parent } = mention;
    const value = parent?.kind === 'unary' && parent.operator === '*' ? parent : undefined;
    if (value ? isWritten(value) : invocationTaking(mention)) break;
    if (value) reads.push(value);
  }
  return reads;
}

/** Whether a condition asks if there is an error at all: `error`, `error != nil` or `error.code != 0`. */
function isVerdict(read: Expression): boolean {
  const question = messageSentTo(read);
  return isTested(question?.selector === 'code' ? question : read) && !isInAssertion(read);
}

/** Whether a statement does no more than write to the log and clear the error. */
function onlyLogs(statement: Statement | undefined, error: Expression): boolean {
  if (!statement) return true;
  if (statement.kind === 'compound') return statement.statements.every((inner) => onlyLogs(inner, error));
  if (statement.kind !== 'expressionStatement') return false;
  const { expression } = statement;
  return expression.kind === 'assignment' ? isSameValue(expression.target, error) : isLogging(expression);
}

/** A wrong verdict then costs a log line, unless the variable starts as garbage, which crashes when it is logged. */
function decidesOnlyLogging(test: Expression): boolean {
  const branch = enclosing(test, 'if');
  if (!branch || !isWithin(test, branch.condition)) return false;
  const variable = localOf(test);
  if (variable && valuesOf(variable).length === 0 && !isUnderArc(test)) return false;
  return onlyLogs(branch.whenTrue, test) && onlyLogs(branch.whenFalse, test);
}

/** In `!error || fileIsGone` a second question catches the success that the first one misses. */
function hasSecondOpinion(test: Expression): boolean {
  const { parent } = test;
  const isPart = parent?.kind === 'unary' || (parent?.kind === 'binary' && parent.operator === '==');
  const either = isPart ? parent.parent : undefined;
  return either?.kind === 'binary' && either.operator === '||' && invocationsIn(either).length > 0;
}

/** Whether the test only reports the error or passes it up, while the result goes on to the caller. */
function leavesVerdictToCaller(test: Expression, reads: readonly Expression[]): boolean {
  const branch = enclosing(test, 'if');
  if (!branch || branch.whenFalse || findAll(branch, 'return').length > 0) return false;
  return reads.length > 0 && reads.every((read) => read.parent?.kind === 'return' && !isWithin(read, branch));
}

function check(call: Message, context: Context): void {
  const tests = errorReadsAfter(call).filter(isVerdict);
  const test = tests.find((candidate) => !decidesOnlyLogging(candidate)) ?? tests[0];
  if (!test || !isSdkCall(call) || typeOf(call)?.name === 'void') return;
  const uses = usesOf(call);
  if (!uses || uses.some(isJudged) || leavesVerdictToCaller(test, uses) || !canReach(call, test)) return;
  const harm = hasSecondOpinion(test) ? '' : ', so this test can take a success for a failure';
  context.report({
    node: test,
    level: decidesOnlyLogging(test) || hasSecondOpinion(test) || isDebugOnly(test) ? 'note' : 'warning',
    message: `Only the result of ${quote(call.selector)} tells whether it failed. ${quote(test)} is not defined after a success${harm}.`,
    related: [{ node: call, message: 'The result of this call is never tested.' }],
  });
}

export const errorCheckedNotResult: Rule = {
  id: 'error-checked-not-result',
  family: 'errors',
  level: 'warning',
  summary: 'Failure is judged by the `NSError` rather than by the result',
  fixable: false,
  appliesTo: (file) => !isTestFile(file),
  nodes: { message: check },
};
