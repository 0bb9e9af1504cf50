import {
  accessesTo,
  alternativesOf,
  calleeOf,
  callsInitializer,
  classOf,
  directAssignmentFor,
  directInvocationsIn,
  enclosing,
  fileOf,
  findDirect,
  guardsOf,
  isAssertion,
  isBareSelf,
  isInitializer,
  isKindOf,
  isOwning,
  isResultUnused,
  isSameValue,
  isSelf,
  isSentTo,
  isSentToSelf,
  isSuper,
  isUnderArc,
  localOf,
  memberAccessesIn,
  messageSentTo,
  methodTitle,
  nameOf,
  propertyAccessedBy,
  quote,
  replace,
  resultsOf,
  returnsVoid,
  runsOnlyInDealloc,
  safeFix,
  selfMemberOf,
  typeOf,
  unique,
  unsafeFix,
  valueSetBy,
  VIEW_LOADING_ACCESSORS,
  type Context,
  type Expression,
  type Fix,
  type Invocation,
  type MemberAccess,
  type Message,
  type Method,
  type Node,
  type PropertyInfo,
  type Rule,
} from '../../../src/engine/api.js';
import { rename } from '../../edits.js';

const TEARDOWN =
  /^(remove|invalidate|cancel|close|stop|release|autorelease|retain|copy|lock|unlock|unregister|unbind|detach|disconnect|willChange|didChange|setDelegate:|setDataSource:|free$|CF|CG\w+(Release|Retain)$|dispatch_)/;

function isKnownToExist(call: Message): boolean {
  return guardsOf(call).some(({ expression, outcome }) => {
    const isLoadTest =
      expression.kind === 'message' && /^(isViewLoaded|viewLoaded|viewIfLoaded)$/.test(expression.selector);
    return outcome && (isLoadTest || (expression.kind !== 'message' && isSameValue(expression, call)));
  });
}

/** A change to the looks of a view that an ivar holds, which does not lead back to self. */
function restylesOwnView(call: Invocation): boolean {
  if (call.kind !== 'message' || !/^(set[A-Z]|sizeToFit$)/.test(call.selector) || call.args.some(isSelf)) return false;
  const { receiver } = call;
  const isOwnIvar = receiver.kind !== 'message' && selfMemberOf(receiver) !== undefined;
  return isOwnIvar && isKindOf(typeOf(receiver), 'UIView', 'NSView');
}

/** What a setter does besides storing the value and letting go of the old one. */
function sideEffectsOf(setter: Method, property: PropertyInfo): Invocation[] {
  const isValue = (expression: Expression): boolean =>
    selfMemberOf(expression)?.name === property.name ||
    (localOf(expression) !== undefined && localOf(expression) === setter.parameters[0]);
  return directInvocationsIn(setter).filter((call) => {
    if (!isResultUnused(call) || TEARDOWN.test(nameOf(call)) || isAssertion(call)) return false;
    if (call.kind === 'message' && (isValue(call.receiver) || isSuper(call.receiver))) return false;
    return !guardsOf(call).some(({ expression, outcome }) => outcome && isValue(expression));
  });
}

function checkView(call: Message, context: Context): void {
  const controllers = VIEW_LOADING_ACCESSORS.get(call.selector);
  if (!controllers || !isSentTo(call, ...controllers) || isKnownToExist(call)) return;
  context.report({
    node: call,
    message: `${quote(call)} loads the view unless it is already loaded, and loading runs \`viewDidLoad\` on a controller that is being destroyed.`,
    fix:
      call.selector === 'view' && isSentTo(call, 'UIViewController')
        ? safeFix(rename(call, 'viewIfLoaded'))
        : undefined,
  });
}

/** Where the getter, or a helper of it, fills the member that it returns. */
function creationBy(getter: Method): MemberAccess | undefined {
  const returned = resultsOf(getter).flatMap(alternativesOf);
  const names = returned.map((value) => selfMemberOf(value)?.name);
  const isLazy = (node: Node): boolean =>
    guardsOf(node).some(({ expression, outcome }) => !outcome && names.includes(selfMemberOf(expression)?.name ?? ''));
  const lazyCallees = findDirect(getter, 'message').filter(isSentToSelf).filter(isLazy).map(calleeOf);
  const helpers = lazyCallees.filter((callee) => callee?.kind === 'method');
  const fills = ({ member, isWrite }: MemberAccess): boolean => isWrite && names.includes(member.name);
  const isProperty = propertyAccessedBy(getter) !== undefined;
  return (
    memberAccessesIn(getter).find((access) => fills(access) && (isProperty || isLazy(access.node))) ??
    helpers.flatMap(memberAccessesIn).find(fills)
  );
}

/** The ivar may be nil, which is harmless only as the receiver of a message that gives no result. */
function useIvar(call: Message, ivar: string): Fix | undefined {
  const message = messageSentTo(call);
  if (!message || !isResultUnused(message)) return undefined;
  const edit = replace(call, ivar);
  const isTeardown = TEARDOWN.test(message.selector) || valueSetBy(message)?.kind === 'nil';
  return isTeardown ? safeFix(edit) : unsafeFix('If nothing has used the getter yet, the message goes to nil.', edit);
}

/** The messages to self that wait on nothing but the success of initialization. */
function sureCallsIn(method: Method): Message[] {
  return callsToSelfIn(method).filter((call) =>
    guardsOf(call).every(
      ({ expression }) => isBareSelf(expression) || (expression.kind === 'message' && callsInitializer(expression)),
    ),
  );
}

/** Whether an initializer, or a helper of it, is sure to use the getter, and nothing clears the member again. */
function isFilledFromStart(getter: Method, member: string): boolean {
  const owner = classOf(getter);
  if (!owner || accessesTo(owner, member).some(({ value, node }) => value?.kind === 'nil' && !runsOnlyInDealloc(node)))
    return false;
  const callees = owner.methods.filter(isInitializer).flatMap(sureCallsIn).map(calleeOf);
  const helpers = callees.filter((callee) => callee?.kind === 'method');
  return [...callees, ...helpers.flatMap(sureCallsIn).map(calleeOf)].includes(getter);
}

function checkGetter(call: Message, getter: Method, context: Context): void {
  const creation = creationBy(getter);
  if (!creation || isKnownToExist(call)) return;
  const { property, name } = creation.member;
  const isInReach = classOf(getter)?.name === classOf(call)?.name && fileOf(getter) === fileOf(call);
  const ivar = property ? property.ivarName : name;
  context.report({
    node: call,
    level: isFilledFromStart(getter, name) ? 'note' : 'warning',
    message: `${quote(call)} is a lazy getter: if nothing has used it yet, \`dealloc\` creates the object only to throw it away.`,
    related: [{ node: creation.node, message: 'The getter creates it here.' }],
    fix: ivar && isInReach ? useIvar(call, ivar) : undefined,
  });
}

function placeOf(call: Message): string {
  const method = enclosing(call, 'method');
  return !method || method.selector === 'dealloc'
    ? 'in `dealloc`'
    : `in ${quote(methodTitle(method))}, which \`dealloc\` calls,`;
}

function checkSetter(call: Message, value: Expression, property: PropertyInfo, context: Context): void {
  const setter = property.customSetter;
  if (!setter) {
    const assignment = directAssignmentFor(property, value);
    const advice = isOwning(property.ownership) && !isUnderArc(call) ? 'Release' : 'Use';
    return context.report({
      node: call,
      level: 'note',
      message: `${quote(call)} ${placeOf(call)} can reach a subclass's override or an observer while the object is half destroyed. ${advice} the ivar.`,
      fix: assignment ? safeFix(replace(call, assignment)) : undefined,
    });
  }
  const effects = sideEffectsOf(setter, property);
  const risky = effects.find((effect) => !restylesOwnView(effect));
  const effect = risky ?? effects[0];
  if (!effect) return;
  context.report({
    node: call,
    level: risky ? 'warning' : 'note',
    message: `${quote(methodTitle(setter))} also calls ${quote(nameOf(effect))}, and ${placeOf(call)} the object is half destroyed.`,
    related: [{ node: effect, message: 'The setter does this.' }],
  });
}

function checkCall(call: Message, context: Context): void {
  const property = selfMemberOf(call)?.property;
  const [value] = call.args;
  if (value) return property && checkSetter(call, value, property, context);
  const getter = property ? property.customGetter : calleeOf(call);
  if (getter?.kind === 'method') checkGetter(call, getter, context);
  else if (!property) checkView(call, context);
}

function callsToSelfIn(method: Method): Message[] {
  return findDirect(method, 'message').filter(({ receiver }) => isSelf(receiver));
}

/** The private teardown method that a call is sure to run, and that nothing but `dealloc` uses. */
function teardownRunBy(call: Message): Method[] {
  const callee = call.args.length === 0 && guardsOf(call).length === 0 ? calleeOf(call) : undefined;
  const isOwnCommand = callee?.kind === 'method' && returnsVoid(callee) && fileOf(callee) === fileOf(call);
  return isOwnCommand && runsOnlyInDealloc(callee) ? [callee] : [];
}

function check(method: Method, context: Context): void {
  if (method.selector !== 'dealloc' || method.isClassMethod) return;
  const methods = unique([method, ...callsToSelfIn(method).flatMap(teardownRunBy)]);
  for (const call of methods.flatMap(callsToSelfIn)) checkCall(call, context);
}

export const accessorInDealloc: Rule = {
  id: 'accessor-in-dealloc',
  family: 'properties',
  level: 'warning',
  summary: '`dealloc` calls an accessor that does more than store or return',
  fixable: true,
  nodes: { method: check },
};
