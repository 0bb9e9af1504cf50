import {
  alwaysLeaves,
  areDistinctMembers,
  callersOf,
  classNamed,
  classOf,
  declarationOf,
  enclosing,
  enclosingRoutine,
  expandProtocols,
  expectsException,
  fileOf,
  findAll,
  forwardsMessages,
  guardsOf,
  hasDelegateName,
  implementsSelector,
  indentationOf,
  indentUnitOf,
  invocationsIn,
  invocationTaking,
  isOptionalForReceiver,
  isSameValue,
  isSdkProtocol,
  isSelf,
  isTested,
  isTestFile,
  keyOf,
  keyWrittenBy,
  lastNameIn,
  literalsNaming,
  localOf,
  mayHaveUnseenCallers,
  memberAccessesIn,
  nameOf,
  originOf,
  outerSpan,
  quote,
  receiverOf,
  replace,
  safeFix,
  selectorIn,
  selfMemberOf,
  simplifyTest,
  textOf,
  uncastTypeOf,
  unsafeFix,
  type Context,
  type Expression,
  type Fix,
  type Message,
  type Node,
  type NodeOf,
  type Rule,
  type SelectorLiteral,
  type SourceFile,
  type Test,
} from '../../../src/engine/api.js';
import { isLikelyImplemented } from './doubts.js';

const LISTENER_NAME = /(listener|observer)$/i;
const CAPABILITY_TEST = /responds|respondTo|isKindOfClass|isMemberOfClass|implements/i;

function testsCapability(guard: Test): boolean {
  return (
    findAll(guard.expression, 'selector').length > 0 ||
    invocationsIn(guard.expression).some((call) => CAPABILITY_TEST.test(nameOf(call)))
  );
}

/** A delegate or listener can be of any kind. */
function isOfAnyKind({ receiver }: Message): boolean {
  const origin = originOf(receiver);
  const name = selfMemberOf(origin)?.name ?? lastNameIn(origin);
  return hasDelegateName(name) || LISTENER_NAME.test(name);
}

/** The class of a parameter says nothing about the delegate of self, unless that may be the same object. */
function testsBystander({ expression }: Test, call: Message): boolean {
  if (expression.kind !== 'message' || !/^is(Kind|Member)OfClass:$/.test(expression.selector)) return false;
  const [subject, member] = [localOf(originOf(expression.receiver)), selfMemberOf(call.receiver)];
  const method = enclosing(call, 'method');
  if (!subject || !member || subject.parent !== method || !method || !isOfAnyKind(call)) return false;
  return !memberAccessesIn(method).some((access) => access.member === member && localOf(access.value) === subject);
}

function isReplacedBefore(call: Message): boolean {
  const routine = enclosingRoutine(call) ?? call;
  const writes = [...findAll(routine, 'assignment'), ...findAll(routine, 'message')];
  return writes.some((write) => write.end <= call.start && keyWrittenBy(write) === keyOf(call.receiver));
}

/** The object that an expression asks whether it has the method. */
function objectAsked(expression: Expression, call: Message): Expression | undefined {
  const isQuestion = expression.kind === 'message' && expression.selector === 'respondsToSelector:';
  return isQuestion && selectorIn(expression.args[0]) === call.selector ? expression.receiver : undefined;
}

/** `delegate || [delegate responds…]`, which passes for any delegate, or a question put to another member. */
function onlySeemsToGuard({ expression, outcome }: Test, call: Message): boolean {
  if (!outcome) return false;
  if (expression.kind !== 'binary') return areDistinctMembers(objectAsked(expression, call), call.receiver);
  const first = simplifyTest(expression.left, true);
  return expression.operator === '||' && first.outcome && isSameValue(first.expression, call.receiver);
}

/** Whether the call runs only when the receiver has just said that it lacks the method. */
function isRefused(call: Message, guards: readonly Test[]): boolean {
  const isAnswerNo = guards.some(
    ({ expression, outcome }) => !outcome && isSameValue(objectAsked(expression, call), call.receiver),
  );
  return isAnswerNo && !isReplacedBefore(call);
}

function sends(root: Node | undefined, selector: string): boolean {
  return root !== undefined && findAll(root, 'message').some((message) => message.selector === selector);
}

/** The `if` whose condition asks about this selector. */
function branchAsking(literal: SelectorLiteral): NodeOf<'if'> | undefined {
  const question = invocationTaking(literal);
  return question && isTested(question) ? enclosing(question, 'if') : undefined;
}

/** Whether the answer may outlive its `if`, rather than guard a call inside it. */
function isRemembered(literal: SelectorLiteral): boolean {
  return !sends(branchAsking(literal)?.whenTrue, literal.selector);
}

/** A method that asks, leaves on a no and never sends the selector is deciding whether to offer the feature. */
function gatesFeature(literal: SelectorLiteral): boolean {
  return alwaysLeaves(branchAsking(literal)?.whenTrue) && !sends(enclosingRoutine(literal), literal.selector);
}

/** Whether the file asks about the selector in this method, in a caller, or ahead of time. */
function isAskedAbout(call: Message, guards: readonly Test[], file: SourceFile): boolean {
  const routine = enclosingRoutine(call);
  const callers = routine ? callersOf(routine) : [];
  const literals = literalsNaming(call.selector, file);
  // A public method has other callers, so a test of something else in this file says nothing.
  const mayRelyOnCallers = literals.length > 0 || routine?.kind !== 'method' || !mayHaveUnseenCallers(routine);
  if (mayRelyOnCallers && callers.length > 0 && callers.every((caller) => guardsOf(caller).some(testsCapability)))
    return true;
  const hasFlag = guards.some(({ expression }) => !isSameValue(expression, call.receiver));
  const isJustBefore = (literal: SelectorLiteral): boolean =>
    enclosingRoutine(literal) === routine && literal.start < call.start;
  return literals.filter(isRemembered).some((literal) => hasFlag || isJustBefore(literal) || gatesFeature(literal));
}

/**
 * Protocols also use `@optional` for what only some kinds of adopter have. Code that makes the object, casts it, or asks
 * it or its holder a question first, knows the kind.
 */
function knowsTheKind(call: Message, guards: readonly Test[]): boolean {
  const { receiver } = call;
  const origin = originOf(receiver);
  if (origin.kind === 'message' && origin.args.length > 0) return true;
  if (isOfAnyKind(call)) return false;
  if (receiver.casts ?? origin.casts) return true;
  const isAsked = guards.some(
    ({ expression }) =>
      expression.kind === 'message' && expression.args.length === 0 && !isSameValue(expression, receiver),
  );
  return isAsked || declarationOf(call)?.kind === 'property' || enclosing(call, 'switch') !== undefined;
}

function isGuarded(call: Message, guards: readonly Test[], file: SourceFile): boolean {
  return guards.some(testsCapability) || knowsTheKind(call, guards) || isAskedAbout(call, guards, file);
}

/** A class that is out of sight may have the method, and one that forwards, such as a multicast proxy, needs none. */
function mayAnswerAnyway({ receiver }: Message): boolean {
  const type = uncastTypeOf(receiver);
  if (type?.class) return forwardsMessages(type.class);
  return type !== undefined && type.pointers > 0 && type.protocols.length > 0 && type.name !== 'id';
}

function fixFor(call: Message): Fix | undefined {
  const statement = call.parent;
  const isCheapToRepeat = call.receiver.kind === 'identifier' || selfMemberOf(call.receiver) !== undefined;
  if (statement?.kind !== 'expressionStatement' || statement.parent?.kind !== 'compound' || !isCheapToRepeat)
    return undefined;
  const adopted = [...expandProtocols(receiverOf(call).protocols, fileOf(call))];
  // `respondsToSelector:` does not compile on a protocol that does not extend NSObject.
  if (!receiverOf(call).class && !adopted.some(([name]) => name === 'NSObject' || isSdkProtocol(name)))
    return undefined;
  const [outer, step] = [indentationOf(statement), indentUnitOf(statement)];
  const guarded = textOf(statement).replace(/\r\n?|\n/g, `\n${step}`);
  const test = `[${textOf(call.receiver, outerSpan(call.receiver))} respondsToSelector:@selector(${call.selector})]`;
  const edit = replace(statement, `if (${test}) {\n${outer}${step}${guarded}\n${outer}}`);
  const mayDoWork = call.args.flatMap(invocationsIn).some((inner) => inner.kind === 'call' || !inner.dotName);
  return mayDoWork ? unsafeFix('The calls in its arguments are skipped with it.', edit) : safeFix(edit);
}

function check(call: Message, context: Context): void {
  if (isSelf(call.receiver) || !isOptionalForReceiver(call) || expectsException(call) || mayAnswerAnyway(call)) return;
  const tests = guardsOf(call).filter((test) => !testsBystander(test, call));
  const guards = tests.filter((test) => !onlySeemsToGuard(test, call));
  const isInverted = isRefused(call, guards);
  if (!isInverted && isGuarded(call, guards, context.file)) return;
  // A class that forwards answers `respondsToSelector:` for its target, and a local may hold an object of a known class.
  const origin = uncastTypeOf(originOf(call.receiver))?.class;
  if (classOf(call)?.ownMethod('respondsToSelector:') || (origin && implementsSelector(origin, call.selector))) return;
  // A category on the root class gives every object a default.
  if (classNamed('NSObject', context.file)?.ownMethod(call.selector)) return;
  const declaration = declarationOf(call);
  context.report({
    node: call,
    level: !isInverted && isLikelyImplemented(call) ? 'note' : 'warning',
    message: `${quote(call.selector)} is optional, so this raises "unrecognized selector" when ${quote(call.receiver)} does not implement it.`,
    related: declaration ? [{ node: declaration, message: 'It is declared under `@optional`.' }] : [],
    fix: isInverted || guards.length < tests.length ? undefined : fixFor(call),
  });
}

export const optionalMethodUnguarded: Rule = {
  id: 'optional-method-unguarded',
  family: 'classes',
  level: 'warning',
  summary: 'An `@optional` method is sent without asking',
  fixable: true,
  appliesTo: (file) => !isTestFile(file),
  nodes: { message: check },
};
