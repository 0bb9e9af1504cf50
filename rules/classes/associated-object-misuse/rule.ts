import {
  constantString,
  declaredTypeOf,
  enclosing,
  fileOf,
  findAll,
  findsOwnOwner,
  hasIdentityBase,
  hasMutableSubclass,
  IMMUTABLE_COUNTERPARTS,
  isFresh,
  isRetainable,
  isSelf,
  isSetterSelector,
  isStatic,
  isTested,
  isUncopiedParameter,
  isUnderArc,
  isWritten,
  lastNameIn,
  localOf,
  messageSentTo,
  methodsOf,
  methodTitle,
  originOf,
  propertyAccessedBy,
  propertySetBy,
  quote,
  referencesTo,
  roleOf,
  selectorIn,
  valuesOf,
  variableKey,
  variableOf,
  writtenOwnership,
  type Call,
  type Context,
  type Expression,
  type Method,
  type PropertyInfo,
  type Rule,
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

function checkKey(call: Call, context: Context): void {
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

function checkCollision(call: Call, context: Context): void {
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

function checkGetter(call: Call, setter: Method, context: Context): void {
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

function conflictOf(policy: string, property: PropertyInfo): string | undefined {
  const type = declaredTypeOf(property.node);
  const ownership = writtenOwnership(property.node);
  if (!isRetainable(type)) return undefined;
  if (policy === 'ASSIGN')
    return ownership === 'assign' || ownership === 'unsafe_unretained'
      ? undefined
      : 'neither keeps the object nor becomes nil when it goes, so the getter returns a dangling pointer';
  if (ownership === 'weak') return 'keeps the object alive although the property is `weak`';
  if (policy === 'COPY') {
    if (IMMUTABLE_COUNTERPARTS.has(type.name)) return 'stores an immutable copy under a mutable type';
    const isShared = ownership !== 'copy' && type.class !== undefined && hasIdentityBase(type.class);
    return isShared ? 'copies the object although the property is not `copy`' : undefined;
  }
  return ownership === 'copy' && hasMutableSubclass(type.name)
    ? "keeps the caller's own object although the property is `copy`"
    : undefined;
}

/** Setting it up, returning it or testing it gives an object no owner. */
function mayFindOwner(use: Expression): boolean {
  const message = messageSentTo(use);
  if (message) return propertySetBy(message) === undefined;
  return !isWritten(use) && !isTested(use) && use.parent?.kind !== 'return';
}

/** An object that is made for this call, directly or in a local. */
function hasNoOtherOwner(value: Expression): boolean {
  const local = localOf(value);
  const isOwnLocal = local !== undefined && roleOf(local) === 'local';
  const made = (isOwnLocal ? valuesOf(local) : [value]).filter(isFresh);
  if (made.length === 0 || (isOwnLocal && referencesTo(local).some((use) => use !== value && mayFindOwner(use))))
    return false;
  return isUnderArc(value) && !made.some(findsOwnOwner);
}

function checkUnownedValue(call: Call, context: Context): void {
  const [, , value, policy] = call.args;
  if (!value || !policy || lastNameIn(policy) !== 'OBJC_ASSOCIATION_ASSIGN' || !hasNoOtherOwner(value)) return;
  context.report({
    node: call,
    message: `${quote(policy)} does not keep ${quote(value)}, and nothing else holds the new object, so a later read gets a dangling pointer.`,
  });
}

function checkStore(call: Call, context: Context): void {
  checkKey(call, context);
  checkCollision(call, context);
  checkUnownedValue(call, context);
  const [object, , value, policy] = call.args;
  const setter = enclosing(call, 'method');
  if (setter?.parameters.length !== 1 || !isSelf(object) || !value || value.kind === 'nil') return;
  if (isSetterSelector(setter.selector)) checkGetter(call, setter, context);
  const property = isUncopiedParameter(value) ? propertyAccessedBy(setter) : undefined;
  const kind = policy?.kind === 'identifier' ? /^OBJC_ASSOCIATION_([A-Z]+)/.exec(policy.name)?.[1] : undefined;
  const conflict = property && kind && conflictOf(kind, property);
  if (!policy || !property || !conflict) return;
  context.report({
    node: call,
    message: `For ${quote(property.name)}, ${quote(policy)} ${conflict}.`,
    related: [{ node: property.node, message: 'The property is declared here.' }],
  });
}

export const associatedObjectMisuse: Rule = {
  id: 'associated-object-misuse',
  family: 'classes',
  level: 'warning',
  summary: 'An associated object has a bad key or the wrong policy',
  fixable: false,
  functions: {
    objc_setAssociatedObject: checkStore,
    objc_getAssociatedObject: checkKey,
    objc_removeAssociatedObjects(node, context) {
      context.report({
        node,
        message:
          '`objc_removeAssociatedObjects` also removes what the frameworks and other libraries have attached to the object. Set your own key to nil instead.',
      });
    },
  },
};
