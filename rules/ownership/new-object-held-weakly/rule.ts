import {
  alternativesOf,
  declarationOf,
  enclosing,
  findsOwnOwner,
  invocationsIn,
  isFresh,
  isOwning,
  isResultUnused,
  isUnderArc,
  isWeakVariable,
  isWritten,
  localOf,
  memberAccessedBy,
  memberAccessesIn,
  messageSentTo,
  onlyValueOf,
  originOf,
  ownershipOf,
  propertySetBy,
  quote,
  referencesTo,
  roleOf,
  safeFix,
  sdkOwnershipOf,
  setOwnership,
  storeAt,
  usesArc,
  writtenOwnership,
  type Context,
  type Identifier,
  type Node,
  type Property,
  type PropertyOwnership,
  type Rule,
  type Store,
  type Variable,
} from '../../../src/engine/api.js';

/** A new object in a local that is only configured and then stored here, so that it dies with the method. */
function isOnlyInLocal({ value, node, member }: Store): boolean {
  const [local, method] = [localOf(value), enclosing(node, 'method')];
  const origin = local && roleOf(local) === 'local' && !isWeakVariable(local) ? onlyValueOf(local) : undefined;
  if (!local || !origin || !member || !method || !isFresh(origin)) return false;
  const isConfigured = (reference: Identifier): boolean => {
    const setter = messageSentTo(reference);
    return isWritten(reference) || (setter !== undefined && propertySetBy(setter) !== undefined);
  };
  const isUsedLater = invocationsIn(method).some(
    (call) => call.start >= node.end && !(call.kind === 'message' && propertySetBy(call)),
  );
  const isReadAgain = memberAccessesIn(method).some((access) => access.member === member && !access.isWrite);
  return (
    !isUsedLater &&
    !isReadAgain &&
    referencesTo(local).every((reference) => reference === value || isConfigured(reference))
  );
}

/** How the place that a store writes to holds its value. */
function ownershipAt({ variable, member, setter }: Store): PropertyOwnership | undefined {
  if (variable)
    return isWeakVariable(variable)
      ? 'weak'
      : variable.type.ownership === 'unsafe_unretained'
        ? 'unsafe_unretained'
        : undefined;
  const slot = member ?? (setter && memberAccessedBy(setter));
  if (!slot) return setter && !declarationOf(setter) ? sdkOwnershipOf(setter) : undefined;
  if (isOwning(ownershipOf(slot)) || !isUnderArc(slot.declaration)) return undefined;
  const isSynthesized = !slot.property || (slot.property.synthesizedIvar && !(setter && slot.property.customSetter));
  return isSynthesized ? ownershipOf(slot) : undefined;
}

function checkStore(node: Node, context: Context): void {
  const store = node.kind === 'variable' || isResultUnused(node) ? storeAt(node) : undefined;
  if (!store) return;
  const { value, variable, target, setter } = store;
  if (value.kind !== 'identifier' && !alternativesOf(value).some(isFresh)) return;
  if (value.kind === 'identifier' && !store.member) return;
  const ownership = ownershipAt(store);
  if (!ownership || isOwning(ownership) || (value.kind === 'identifier' && !isOnlyInLocal(store))) return;
  if (alternativesOf(originOf(value)).some(findsOwnOwner)) return;

  const name = variable?.name ?? (setter ? propertySetBy(setter) : undefined) ?? target ?? node;
  const outcome = ownership === 'weak' ? 'becomes nil' : 'is left dangling';
  context.report({
    node,
    message: `${quote(name)} is ${quote(ownership)} and nothing else holds the new ${value.kind === 'block' ? 'block' : 'object'}, so it is freed almost at once and the reference ${outcome}.`,
  });
}

function checkOutletCollection(node: Property | Variable, context: Context): void {
  if (!node.type.qualifiers.includes('IBOutletCollection')) return;
  const ownership = node.kind === 'property' ? writtenOwnership(node) : node.type.ownership;
  if (ownership !== 'weak' && ownership !== 'assign' && ownership !== 'unsafe_unretained') return;
  context.report({
    node,
    message: `${quote(node.name)} is ${quote(ownership)}, but nothing else holds the array of an outlet collection, so it is freed as soon as the nib has loaded.`,
    fix: node.kind === 'property' ? safeFix(setOwnership(node, 'strong')) : undefined,
  });
}

export const newObjectHeldWeakly: Rule = {
  id: 'new-object-held-weakly',
  family: 'ownership',
  level: 'error',
  summary: 'A new object is stored only in a weak or `assign` reference',
  fixable: true,
  supersedes: ['unretained-object-property'],
  clangWarnings: ['-Warc-unsafe-retained-assign'],
  appliesTo: usesArc,
  nodes: {
    assignment: checkStore,
    message: checkStore,
    property: checkOutletCollection,
    variable(node, context) {
      checkOutletCollection(node, context);
      if (node.type.ownership) checkStore(node, context);
    },
  },
};
