import {
  classNameIn,
  classOf,
  describeType,
  familyOf,
  isInitializer,
  methodTitle,
  originOf,
  quote,
  receiverOf,
  replace,
  resultsOf,
  safeFix,
  sharedInstanceReturnedBy,
  uncastTypeOf,
  unsafeFix,
  wordsOfName,
  type ClassInfo,
  type Context,
  type Expression,
  type Message,
  type Method,
  type Rule,
} from '../../../src/engine/api.js';

/** A shared instance, or what another factory of a named class gives, is the same whichever subclass is asked. */
function givesFixedClass(body: Method, owner: ClassInfo): boolean {
  const isFromNamedClass = (value: Expression): boolean =>
    value.kind === 'message' && !familyOf(value.selector) && classNameIn(value.receiver) !== undefined;
  return sharedInstanceReturnedBy(body, owner) !== undefined || resultsOf(body).map(originOf).some(isFromNamedClass);
}

/** Only a factory that makes an instance of its receiver can promise `instancetype`. */
function isFactory(method: Method, owner: ClassInfo): boolean {
  if (!method.isClassMethod) return false;
  const body = method.body ? method : owner.ownMethod(method.selector, true);
  const namesOwnClass = method.returns.name === owner.name;
  if (namesOwnClass && (method.selector.startsWith('shared') || (body && givesFixedClass(body, owner)))) return false;
  if (!body) return namesOwnClass || owner.name.toLowerCase().endsWith(wordsOfName(method.selector)[0] ?? '.');
  const values = resultsOf(body)
    .filter(({ kind }) => kind !== 'nil')
    .map(originOf);
  return (
    values.length > 0 &&
    values.every(
      (value) => value.kind === 'message' && uncastTypeOf(value)?.name === owner.name && makesInstance(value),
    )
  );
}

function makesInstance(message: Message): boolean {
  const { receiver, selector } = message;
  if (receiver.kind === 'message' && (selector === 'autorelease' || familyOf(selector) === 'init'))
    return makesInstance(receiver);
  return receiverOf(message).isClass;
}

function check(method: Method, context: Context): void {
  const { returns } = method;
  if (returns.name === 'instancetype' || returns.protocols.length > 0 || method.definedBy) return;
  if (!method.isClassMethod && !isInitializer(method)) return;
  const owner = classOf(method);
  const isLoose =
    (returns.name === 'id' && returns.pointers === 0) || (returns.name === owner?.name && returns.pointers === 1);
  if (!owner || !isLoose || !(isInitializer(method) || isFactory(method, owner))) return;

  const span = returns.span && returns.span.start > method.start && !returns.nullability ? returns.span : undefined;
  const isAlwaysTrue = isInitializer(method) || returns.name === 'id';
  const edit = span && replace(span, 'instancetype');
  context.report({
    node: method,
    message: `${quote(methodTitle(method))} returns ${quote(describeType(returns))}. Write \`instancetype\`, which says that the result is of the receiver's class.`,
    fix: isAlwaysTrue
      ? safeFix(edit)
      : unsafeFix('It must allocate `self`, not a fixed class, for subclasses to get their own.', edit),
  });
}

export const initReturnType: Rule = {
  id: 'init-return-type',
  family: 'lifecycle',
  level: 'note',
  summary: 'An initializer or factory does not return `instancetype`',
  fixable: true,
  nodes: { method: check },
};
