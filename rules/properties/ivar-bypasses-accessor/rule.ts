import {
  ALWAYS_IMMUTABLE_CLASSES,
  enclosing,
  familyOf,
  invocationsIn,
  memberAccessesIn,
  methodsReachedFrom,
  nameOf,
  propertyAccessedBy,
  quote,
  receiverOf,
  runsOnlyInDealloc,
  runsOnlyInInitializers,
  selfMemberOf,
  typeOf,
  valueAssignedTo,
  type Context,
  type Expression,
  type Invocation,
  type Method,
  type PropertyInfo,
  type Rule,
} from '../../../src/engine/api.js';

/** These put the object into its first state, as an initializer does. */
const SETS_FIRST_STATE = /^prepareFor(Reuse|Recycle)$|[a-z]Init$/;

function doesMoreThanStore(setter: Method, property: PropertyInfo): boolean {
  const isMemoryManagement = (call: Invocation): boolean =>
    /^(retain|release|autorelease|copy|isEqual)/.test(nameOf(call));
  const writesAnother = memberAccessesIn(setter).some(
    ({ member, isWrite }) => isWrite && member.name !== property.name,
  );
  return writesAnother || invocationsIn(setter).some((call) => !isMemoryManagement(call) && !selfMemberOf(call));
}

/** A new object or a literal is nobody else's to change. */
function mayBeShared(value: Expression | undefined): boolean {
  const type = typeOf(value);
  if (!value || type?.category === 'block' || ALWAYS_IMMUTABLE_CLASSES.has(type?.name ?? '')) return false;
  if (value.kind === 'message')
    return value.args.length === 0 && !familyOf(value.selector) && !receiverOf(value).isClass;
  return value.kind === 'identifier' || value.kind === 'subscript';
}

/** Two setters that write each other's ivar would undo each other's work through the accessors. */
function isCounterpart(method: Method, setter: Method): boolean {
  const own = propertyAccessedBy(method);
  return (
    own !== undefined && memberAccessesIn(setter).some(({ member, isWrite }) => isWrite && member.property === own)
  );
}

/** A setter that never writes the ivar cannot stand in for the write. */
function writesIvar(setter: Method, property: PropertyInfo): boolean {
  return methodsReachedFrom(setter)
    .flatMap(memberAccessesIn)
    .some(({ member, isWrite, isAccessor }) => isWrite && !isAccessor && member.name === property.name);
}

function check(write: Expression, target: Expression, context: Context): void {
  const property = target.kind === 'message' ? undefined : selfMemberOf(target)?.property;
  const method = property && enclosing(write, 'method');
  if (!property || !method || property.isReadonly || propertyAccessedBy(method) === property) return;
  const setter = property.customSetter;
  const skipsWork = setter !== undefined && doesMoreThanStore(setter, property);
  if (!skipsWork && !(property.ownership === 'copy' && mayBeShared(valueAssignedTo(target)))) return;
  if (SETS_FIRST_STATE.test(method.selector) || (setter && isCounterpart(method, setter))) return;
  if (setter && !writesIvar(setter, property)) return;
  const isAccessorsHelper = [setter, property.customGetter].some(
    (accessor) => accessor && methodsReachedFrom(accessor).includes(method),
  );
  if (isAccessorsHelper || runsOnlyInInitializers(method) || runsOnlyInDealloc(method)) return;

  context.report({
    node: write,
    message: `Writing ${quote(target)} directly skips ${quote(`-${property.setter}`)}, which ${skipsWork ? 'does more than store the value' : 'copies the value'}.`,
    related: [{ node: setter ?? property.node, message: 'This is what the write skips.' }],
  });
}

export const ivarBypassesAccessor: Rule = {
  id: 'ivar-bypasses-accessor',
  family: 'properties',
  level: 'note',
  summary: 'An ivar is written past a setter that copies or does more',
  fixable: false,
  nodes: {
    assignment(node, context) {
      check(node, node.target, context);
    },
    unary(node, context) {
      if (node.operator === '++' || node.operator === '--') check(node, node.operand, context);
    },
  },
};
