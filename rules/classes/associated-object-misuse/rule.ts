import {
  declaredTypeOf,
  enclosing,
  findsOwnOwner,
  hasIdentityBase,
  hasMutableSubclass,
  IMMUTABLE_COUNTERPARTS,
  isFresh,
  isRetainable,
  isSelf,
  isSetterSelector,
  isTested,
  isUncopiedParameter,
  isUnderArc,
  isWritten,
  lastNameIn,
  localOf,
  messageSentTo,
  propertyAccessedBy,
  propertySetBy,
  quote,
  referencesTo,
  roleOf,
  valuesOf,
  writtenOwnership,
  type Call,
  type Context,
  type Expression,
  type PropertyInfo,
  type Rule,
} from '../../../src/engine/api.js';
import { checkCollision, checkGetter, checkKey } from './keys.js';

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
