import {
  accessesTo,
  accessorCallsOf,
  constantString,
  enclosing,
  findAll,
  hasUnparsedCode,
  isAssertion,
  isRedeclared,
  isResultUnused,
  isSameValue,
  isSelf,
  isSuper,
  memberAccessesIn,
  messageSentTo,
  methodsReachedFrom,
  methodTitle,
  nameOf,
  neverCompletes,
  propertyAccessedBy,
  quote,
  regionsAround,
  runsOnlyInInitializers,
  selectorSentBy,
  selfMemberOf,
  type Call,
  type Context,
  type MemberAccess,
  type Message,
  type Method,
  type PropertyInfo,
  type Rule,
} from '../../../src/engine/api.js';

const MACRO_NAME = /^[A-Z][A-Z\d_]+$/;

/** Also into a part of the ivar, or by a command to it that takes a value, as in `[_items setArray:items]`. */
function storesInto({ node, isWrite, isAccessor, value }: MemberAccess): boolean {
  if (isWrite) return !isAccessor && !isSameValue(node, value);
  const message = messageSentTo(node);
  if (message && message.args.length > 0) return isResultUnused(message);
  return enclosing(node, 'assignment')?.target === node.parent;
}

/** A macro or function that gets the ivar or self beside a value may store it, as `ASSIGN(_items, items)` does. */
function mayStoreThrough(call: Call, property: PropertyInfo): boolean {
  const { args, name } = call;
  const isMacro = MACRO_NAME.test(nameOf(call));
  if (!isMacro && !isResultUnused(call)) return false;
  const takesFormat = args[0]?.kind === 'string';
  if (takesFormat || isAssertion(call) || name === 'objc_setAssociatedObject') return false;
  // A macro can also build the ivar's name from the property's.
  if (isMacro && args[0]?.kind === 'identifier' && args[0].name === property.name) return true;
  return args.length > 1 && args.some((argument) => isSelf(argument) || selfMemberOf(argument)?.property === property);
}

/** A message to super, or key-value coding that names the ivar. */
function handsOn(message: Message, property: PropertyInfo): boolean {
  const { receiver, selector, args } = message;
  if (isSuper(receiver) && selectorSentBy(message, property.owner) === property.setter) return true;
  return selector === 'setValue:forKey:' && isSelf(receiver) && constantString(args[1]) === `_${property.name}`;
}

function mayStore(setter: Method, property: PropertyInfo, accesses: readonly MemberAccess[]): boolean {
  const reached = methodsReachedFrom(setter);
  const messages = reached.flatMap((method) => findAll(method, 'message'));
  if (messages.some((message) => handsOn(message, property)) || reached.some(hasUnparsedCode)) return true;
  if (reached.some((method) => findAll(method, 'call').some((call) => mayStoreThrough(call, property)))) return true;
  return accesses.some((access) => reached.includes(access.method) && storesInto(access));
}

/** The setter may only start a change that a callback records. */
function recordsLater({ isWrite, isAccessor, method, node, value }: MemberAccess): boolean {
  if (!isWrite || isAccessor || value?.kind === 'nil' || isSameValue(node, value)) return false;
  return !runsOnlyInInitializers(method);
}

/** An empty setter under an `#if` of its own turns the property off in some builds. */
function isSwitchedOff(setter: Method): boolean {
  const classStart = setter.parent?.start ?? 0;
  return setter.body?.statements.length === 0 && regionsAround(setter).some(({ start }) => start > classStart);
}

function check(setter: Method, context: Context): void {
  const property = setter.body && setter.parameters.length === 1 ? propertyAccessedBy(setter) : undefined;
  if (!property?.synthesizedIvar || property.customSetter !== setter) return;
  if (property.customGetter || isRedeclared(property) || isSwitchedOff(setter)) return;
  const isOfProperty = ({ member }: MemberAccess): boolean => member.property?.name === property.name;
  // Most setters store the value themselves, which spares a walk of the whole class.
  if (memberAccessesIn(setter).filter(isOfProperty).some(storesInto)) return;
  const accesses = accessesTo(property.owner, property.name).filter(isOfProperty);
  if (mayStore(setter, property, accesses) || neverCompletes(setter)) return;

  const read =
    accesses.find(({ isWrite, node }) => !isWrite && !isResultUnused(node))?.node ??
    accessorCallsOf(property).find(({ args }) => args.length === 0);
  context.report({
    node: setter,
    level: read && !accesses.some(recordsLater) ? 'warning' : 'note',
    message: `${quote(methodTitle(setter))} never stores its value in the property's ivar, ${quote(property.synthesizedIvar)}, so ${quote(property.getter)} goes on returning the old one.`,
    related: read ? [{ node: read, message: 'The value is read here.' }] : [],
  });
}

export const setterDropsValue: Rule = {
  id: 'setter-drops-value',
  family: 'properties',
  level: 'warning',
  summary: 'A custom setter never stores what the getter returns',
  fixable: false,
  nodes: { method: check },
};
