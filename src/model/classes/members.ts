import type { Arrow, Expression, Identifier, Message, Method, Node, TypeName, Variable } from '../../syntax/index.js';
import { cached, firstDefined, groupBy, isDefined, perObject } from '../collections.js';
import { enclosing, mentionsIn } from '../nodes.js';
import { perNode } from '../project/source-file.js';
import { localOf } from '../scopes.js';
import { propertySetBy } from '../selectors.js';
import { isSelf } from '../values/self.js';
import { isWritten, valueAssignedTo } from '../values/values.js';
import { classOf, type ClassInfo } from './classes.js';
import type { PropertyInfo, PropertyOwnership } from './properties.js';

/** One slot of an object, however it is reached: a property with its ivar, or an ivar alone. */
export interface Member {
  /** The property's name, else the ivar's. */
  name: string;
  property: PropertyInfo | undefined;
  /** Only when it is written out. */
  ivar: Variable | undefined;
  type: TypeName;
  declaration: Node;
}

export interface MemberAccess {
  node: Expression;
  member: Member;
  method: Method;
  /** Through a getter or setter rather than the ivar. */
  isAccessor: boolean;
  isWrite: boolean;
  /** What a setter or a plain `=` stores. */
  value: Expression | undefined;
}

const memberForProperty = perObject((property: PropertyInfo): Member => ({
  name: property.name,
  property,
  type: property.type,
  declaration: property.node,
  get ivar() {
    return property.ivarName === undefined ? undefined : property.owner.findIvar(property.ivarName);
  },
}));

const memberForIvar = perNode((ivar: Variable): Member => ({
  name: ivar.name,
  property: undefined,
  ivar,
  type: ivar.type,
  declaration: ivar,
}));

const propertiesByIvar = perObject(
  (owner: ClassInfo) => new Map(Array.from(owner.properties.values(), (property) => [property.ivarName, property])),
);

const ivarLookups = perObject<ClassInfo, Map<string, Member | undefined>>(() => new Map());

/** The member that an ivar name, declared or synthesized, stands for in a class. */
export function memberWithIvar(owner: ClassInfo, name: string): Member | undefined {
  return cached(ivarLookups(owner), name, () => {
    const ivar = owner.findIvar(name);
    // A superclass's synthesized ivars are private, so only a declared one leads up the chain.
    const declaring = ivar ? owner.lineage.filter((ancestor) => ancestor.findIvar(name)) : [owner];
    const property = firstDefined(declaring, (ancestor) => propertiesByIvar(ancestor).get(name));
    return property ? memberForProperty(property) : ivar && memberForIvar(ivar);
  });
}

/** What a message sends to that class: dot syntax follows a property's `getter=` or `setter=`. */
export function selectorSentBy({ selector, dotName, args }: Message, receiver: ClassInfo, isClass = false): string {
  const property = dotName === undefined ? undefined : receiver.findProperty(dotName);
  if (property?.isClassProperty !== isClass) return selector;
  return args.length > 0 ? property.setter : property.getter;
}

/** The project property whose getter or setter this is. */
export function memberWithAccessor(owner: ClassInfo, selector: string): Member | undefined {
  const property = firstDefined(owner.lineage, (ancestor) => {
    const declaration = ancestor.ownDeclaration(selector);
    return declaration?.kind === 'property' ? owner.findProperty(declaration.name) : undefined;
  });
  return property && memberForProperty(property);
}

/** The class's own properties and ivars. */
export function membersOf(owner: ClassInfo): Member[] {
  const properties = [...owner.properties.values()].filter((property) => !property.isClassProperty);
  const ivars = owner.ivars.map(({ name }) => memberWithIvar(owner, name)).filter(isDefined);
  return [...new Set([...properties.map(memberForProperty), ...ivars])];
}

const ownMemberAt = perNode((node: Message | Arrow | Identifier): Member | undefined => {
  const owner = enclosing(node, 'method')?.isClassMethod === false ? classOf(node) : undefined;
  return (
    owner &&
    (node.kind === 'message'
      ? memberWithAccessor(owner, selectorSentBy(node, owner))
      : memberWithIvar(owner, node.name))
  );
});

/** The member of self that an expression reads or writes: `_x`, `self->_x`, `self.x`, `[weakSelf setX:y]`. */
export function selfMemberOf(expression: Expression | undefined): Member | undefined {
  switch (expression?.kind) {
    case 'message':
      return expression.args.length < 2 && isSelf(expression.receiver) ? ownMemberAt(expression) : undefined;
    case 'arrow':
      return isSelf(expression.object) ? ownMemberAt(expression) : undefined;
    case 'identifier':
      return expression.name === 'self' || localOf(expression) ? undefined : ownMemberAt(expression);
    default:
      return undefined;
  }
}

/** A name that is neither a local nor a member of self: a global of the project or of the SDK. */
export function isGlobalName(expression: Expression | undefined): boolean {
  return expression?.kind === 'identifier' && !localOf(expression) && !selfMemberOf(expression);
}

/** How the member holds an object. A plain ivar counts as strong, also without ARC, where code must retain for it. */
export function ownershipOf(member: Member): PropertyOwnership {
  if (member.property) return member.property.ownership;
  const { ownership } = member.type;
  return ownership === 'weak' || ownership === 'unsafe_unretained' ? ownership : 'strong';
}

/** The value of a setter message such as `a.b = value` or `[a setB:value]`. */
export function valueSetBy(message: Message): Expression | undefined {
  return message.args.length === 1 && propertySetBy(message) ? message.args[0] : undefined;
}

/** The accesses to self's members in one method, nested blocks included, in source order. */
export const memberAccessesIn = perNode((method: Method): MemberAccess[] => {
  const candidates = mentionsIn(method);
  const accesses: MemberAccess[] = [];
  for (const node of candidates) {
    const member = selfMemberOf(node);
    if (!member) continue;
    const isAccessor = node.kind === 'message';
    const value = (isAccessor ? node.args[0] : undefined) ?? valueAssignedTo(node);
    accesses.push({ node, member, method, isAccessor, isWrite: value !== undefined || isWritten(node), value });
  }
  return accesses.sort((a, b) => a.node.start - b.node.start);
});

const accessesByName = perObject((owner: ClassInfo) =>
  groupBy(owner.methods.flatMap(memberAccessesIn), ({ member }) => member.name),
);

/** Every access that the class's own methods make to one of its members. */
export function accessesTo(owner: ClassInfo, memberName: string): readonly MemberAccess[] {
  return accessesByName(owner).get(memberName) ?? [];
}

/** Whether the two expressions read different stored members of self. A hand-written getter may return the other one. */
export function areDistinctMembers(a: Expression | undefined, b: Expression | undefined): boolean {
  const [first, second] = [a && selfMemberOf(a), b && selfMemberOf(b)];
  if (!first || !second || first.name === second.name) return false;
  return !first.property?.customGetter && !second.property?.customGetter;
}
