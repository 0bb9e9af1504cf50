import {
  accessesTo,
  attributeOf,
  BASES_IGNORING_ATTRIBUTES,
  customSetterSharesValue,
  declaredOwnershipOf,
  declaredTypeOf,
  declaredWith,
  fileOf,
  hasMutableSubclass,
  IMMUTABLE_COUNTERPARTS,
  invocationsNamed,
  isDefined,
  isInExtension,
  isInitializer,
  isOutletType,
  isSentTo,
  nearbySubclassesOf,
  originOf,
  propertyAccessedBy,
  propertyDeclaredBy,
  quote,
  roleOf,
  selfMemberOf,
  setOwnership,
  typeOf,
  unsafeFix,
  variableOf,
  type Container,
  type Context,
  type Expression,
  type Property,
  type PropertyInfo,
  type Rule,
} from '../../../src/engine/api.js';

/** A write to the ivar that would skip the copy, and so draw the next comment. */
function isBypassed(property: PropertyInfo): boolean {
  // A subclass can write an ivar that the header declares.
  const ivar = property.ivarName === undefined ? undefined : property.owner.findIvar(property.ivarName);
  if (ivar && ivar.visibility !== 'private' && fileOf(ivar).isHeader && nearbySubclassesOf(property.owner).length > 0)
    return true;
  return accessesTo(property.owner, property.name).some(
    ({ isAccessor, value, method }) =>
      !isAccessor && value && value.kind !== 'nil' && !isInitializer(method) && propertyAccessedBy(method) !== property,
  );
}

/** The values that the class's own file passes to the setter, on self or on an instance that it makes. */
function valuesGivenTo({ owner, name, setter }: PropertyInfo, implementation: Container): Expression[] {
  const toOthers = invocationsNamed(setter, fileOf(implementation)).filter(
    (call) => call.kind === 'message' && isSentTo(call, owner.name),
  );
  const toSelf = accessesTo(owner, name).filter(({ isAccessor }) => isAccessor);
  const values = [...toSelf.map(({ value }) => value), ...toOthers.map(({ args }) => args[0])];
  return values.filter(isDefined).filter(({ kind }) => kind !== 'nil');
}

/** A mutable object that is kept beyond the method, and so may well change again. */
function isLiveMutable(value: Expression): boolean {
  const origin = originOf(value);
  const variable = variableOf(origin);
  const isKept = selfMemberOf(origin) !== undefined || (variable !== undefined && roleOf(variable) !== 'local');
  return isKept && IMMUTABLE_COUNTERPARTS.has(typeOf(origin)?.name ?? '');
}

/** Without this sign the property nearly always gets finished values, such as parsed JSON, and nothing goes wrong. */
function getsChangingValue(property: PropertyInfo): boolean {
  const { implementation } = property.owner;
  return implementation !== undefined && valuesGivenTo(property, implementation).some(isLiveMutable);
}

/** The class casts the value to a mutable type, so a copy would raise an exception at the next change. */
function isUsedAsMutable({ owner, name }: PropertyInfo): boolean {
  return accessesTo(owner, name).some(({ node }) =>
    node.casts?.some(({ type }) => IMMUTABLE_COUNTERPARTS.has(type.name)),
  );
}

/** A category or extension that only reveals what an SDK class already has. */
function revealsSdkProperty(node: Property, property: PropertyInfo | undefined): boolean {
  return property?.owner.isSdk === true && node.name.startsWith('_');
}

function check(node: Property, context: Context): void {
  if (attributeOf(node, 'readonly', 'copy', 'weak', 'assign', 'unsafe_unretained')) return;
  const isPrivate = isInExtension(node);
  if (isPrivate && !context.shows('note')) return;
  const type = declaredTypeOf(node);
  if (type.category !== 'object' || !hasMutableSubclass(type.name)) return;

  if (declaredOwnershipOf(node) !== 'strong' || isOutletType(type)) return;
  const property = propertyDeclaredBy(node);
  // Core Data and its like store the value themselves, whatever the attributes say.
  if (property?.isDynamic || property?.owner.isKindOf('NSManagedObject', ...BASES_IGNORING_ATTRIBUTES)) return;
  if (property && customSetterSharesValue(property) === false) return;
  if (revealsSdkProperty(node, property)) return;
  const level = !isPrivate && property && getsChangingValue(property) ? 'warning' : 'note';
  if (!context.shows(level)) return;

  const affected = declaredWith(node).map(propertyDeclaredBy).filter(isDefined);
  const isIncomplete = context.isEnabled('ivar-bypasses-accessor') && affected.some(isBypassed);
  const edit = isIncomplete || affected.some(isUsedAsMutable) ? undefined : setOwnership(node, 'copy');
  context.report({
    node,
    level,
    message: `${quote(node.name)} keeps the very object that it is given, so a caller who passes an ${quote(type.name.replace('NS', 'NSMutable'))} can change it afterwards. Declare it \`copy\`${property?.customSetter ? ', and copy in its setter' : ''}.`,
    fix: unsafeFix('Nothing may rely on changing the object after it is assigned.', edit),
  });
}

export const valuePropertyNotCopy: Rule = {
  id: 'value-property-not-copy',
  family: 'properties',
  level: 'note',
  mayWarn: true,
  summary: 'A string, data or collection property is not `copy`',
  fixable: true,
  nodes: { property: check },
};
