import {
  constantString,
  enclosing,
  fileOf,
  findAll,
  isSelf,
  isStatic,
  isWritten,
  localOf,
  methodsOf,
  methodTitle,
  originOf,
  quote,
  referencesTo,
  selectorIn,
  variableKey,
  variableOf,
  type Call,
  type Context,
  type Expression,
  type Method,
  type Variable,
} from '../../../src/engine/api.js';

function isUnstable(key: Expression): boolean {
  const origin = originOf(key);
  if (origin.kind === 'unary' && origin.operator === '&') {
    const local = localOf(origin.operand);
    return local !== undefined && !isStatic(local);
  }
  if (origin.kind === 'call') return origin.name === 'NSStringFromSelector' || origin.name === 'NSStringFromClass';
  return (
    (origin.kind === 'message' && /^(stringWithFormat:|stringByAppending|initWithFormat:)/.test(origin.selector)) ||
    (origin.kind === 'message' && origin.selector === 'UTF8String' && isUnstable(origin.receiver))
  );
}

/** Equal for keys that are the same address; undefined when that cannot be told. */
function addressOf(key: Expression | undefined): string | undefined {
  const selector = selectorIn(key);
  if (selector || !key) return selector;
  const isAddress = key.kind === 'unary' && key.operator === '&';
  const variable = variableOf(isAddress ? key.operand : key);
  if (!variable || !isStatic(variable)) return constantString(key);
  const { value } = variable;
  const isOwnAddress = value?.kind === 'unary' && variableOf(value.operand) === variable;
  if (isAddress || isOwnAddress || variable.type.isArray) return `&${variableKey(variable)}`;
  return value ? addressOf(value) : variableKey(variable);
}

export function checkKey(call: Call, context: Context): void {
  const key = call.args[1];
  if (!key || !isUnstable(key)) return;
  context.report({
    node: call,
    message: `Associated objects are found by the address of their key, and ${quote(key)} has a different address from one call to the next, so the value is not found again.`,
  });
}

/** The static that is passed as the key, when nothing ever gives it a value. */
function unsetKeyOf({ args: [, key] }: Call): Variable | undefined {
  const variable = variableOf(key);
  if (variable?.storage !== 'static' || variable.type.isArray || fileOf(variable).isHeader) return undefined;
  const isNull = !variable.value || variable.value.kind === 'nil';
  return isNull && !referencesTo(variable).some(isWritten) ? variable : undefined;
}

export function checkCollision(call: Call, context: Context): void {
  const key = unsetKeyOf(call);
  const container = key && enclosing(call, 'container');
  if (!key || !container || !isSelf(call.args[0])) return;
  const other = findAll(container, 'call').find(
    (store) => store.name === call.name && isSelf(store.args[0]) && (unsetKeyOf(store) ?? key) !== key,
  );
  if (!other || other.start > call.start) return;
  context.report({
    node: call,
    message: `${quote(key.name)} is NULL, and so is another key of this object, so the two values overwrite each other. Use the variable's address as the key.`,
    related: [{ node: other, message: 'This key is NULL too.' }],
  });
}

export function checkGetter(call: Call, setter: Method, context: Context): void {
  const name = setter.selector.slice(3, -1).toLowerCase();
  const siblings = setter.parent?.kind === 'container' ? methodsOf(setter.parent) : [];
  const getter = siblings.find(({ selector }) => [name, `is${name}`].includes(selector.toLowerCase()));
  const callsIn = (method: Method | undefined, functionName: string): Call[] =>
    method ? findAll(method, 'call').filter((other) => other.name === functionName) : [];
  const [read, ...moreReads] = callsIn(getter, 'objc_getAssociatedObject');
  const keys = [addressOf(call.args[1]), addressOf(read?.args[1])];
  const isOnlyPair = moreReads.length === 0 && callsIn(setter, 'objc_setAssociatedObject').length === 1;
  if (!read || !isOnlyPair || keys.includes(undefined) || keys[0] === keys[1]) return;
  context.report({
    node: call,
    message: `${quote(methodTitle(setter))} stores under ${quote(call.args[1] ?? call)}, which is not the key that its getter reads, so the getter never sees the value.`,
    related: [{ node: read, message: 'The getter uses this key.' }],
  });
}
