import type { Expression, Message, Node, Property, Variable } from '../../syntax/index.js';
import { classOf, type ClassInfo } from '../classes/classes.js';
import {
  accessesTo,
  memberWithAccessor,
  memberWithIvar,
  ownershipOf,
  selfMemberOf,
  type Member,
} from '../classes/members.js';
import { isOwning, writtenOwnership, type PropertyOwnership } from '../classes/properties.js';
import { firstDefined } from '../collections.js';
import { enclosing, findAll } from '../nodes.js';
import { isUnderArc } from '../project/arc.js';
import { roleOf, variableOf } from '../scopes.js';
import { sdkPropertyOwnership } from '../sdk/members.js';
import { familyOf, propertySetBy } from '../selectors.js';
import { isSentTo, receiverOf, typeOf } from '../types/expression-types.js';
import { isSelf } from '../values/self.js';
import { originOf, valueAssignedTo } from '../values/values.js';

/** The member that a property or ivar declares, for the one declaration that speaks for it. */
export function memberDeclaredBy(node: Property | Variable): Member | undefined {
  const owner = node.kind === 'property' || roleOf(node) === 'ivar' ? classOf(node) : undefined;
  const member = owner && (node.kind === 'property' ? memberWithAccessor : memberWithIvar)(owner, node.name);
  return member?.declaration === node ? member : undefined;
}

/** A bare ivar. When the class's interface is out of sight, the underscore tells. */
export function isIvar(expression: Expression): boolean {
  if (expression.kind !== 'identifier') return false;
  if (selfMemberOf(expression)) return true;
  const isInInstanceMethod =
    /^_(?!cmd$|self$)[a-z]/.test(expression.name) && enclosing(expression, 'method')?.isClassMethod === false;
  return isInInstanceMethod && !classOf(expression)?.interface && !variableOf(expression);
}

/** An ivar or a property of self, declared in sight or not. */
export function isSlotOfSelf(expression: Expression): boolean {
  if (expression.kind === 'message' && expression.dotName && isSelf(expression.receiver)) return true;
  return isIvar(expression) || selfMemberOf(expression) !== undefined;
}

/** The project's property that a getter or setter message uses, on any receiver. */
export function memberAccessedBy(message: Message): Member | undefined {
  const receiver = receiverOf(message);
  return receiver.class && !receiver.isClass ? memberWithAccessor(receiver.class, message.selector) : undefined;
}

/** How an SDK class holds the property that a getter or setter message uses. */
export function sdkOwnershipOf(message: Message): PropertyOwnership | undefined {
  const property = propertySetBy(message) ?? message.selector;
  return firstDefined(receiverOf(message).class?.lineage ?? [], ({ name }) => sdkPropertyOwnership(name, property));
}

/** A mutable dictionary takes `setValue:forKey:` as a store of an entry, and with nil as its removal. */
export function isEntrySetter(node: Node): boolean {
  return node.kind === 'message' && node.selector === 'setValue:forKey:' && isSentTo(node, 'NSMutableDictionary');
}

/** A factory has no self, so it fills the new object as in `item->_delegate = delegate`. */
function valuesGivenByFactories(owner: ClassInfo, member: Member): Expression[] {
  return owner.methods
    .filter(({ isClassMethod }) => isClassMethod)
    .flatMap((method) => findAll(method, 'arrow'))
    .filter(({ object, name }) => memberWithIvar(owner, name) === member && typeOf(object)?.name === owner.name)
    .flatMap((ivar) => valueAssignedTo(ivar) ?? []);
}

/** Every value other than nil that a class puts into one of its members. */
export function valuesStoredIn(owner: ClassInfo, member: Member): Expression[] {
  const stored = accessesTo(owner, member.name).flatMap(({ value }) => value ?? []);
  return [...stored, ...valuesGivenByFactories(owner, member)].filter(({ kind }) => kind !== 'nil');
}

function isRetainedValue(value: Expression): boolean {
  if (value.kind === 'call') return /^_?Block_copy$|_create$/.test(value.name ?? '');
  return value.kind === 'message' && (value.selector === 'retain' || familyOf(value.selector) !== undefined);
}

/** Whether the member keeps its value alive: by its declaration, or without ARC by what is stored in it. */
export function keepsValue(member: Member): boolean {
  const { property, declaration } = member;
  const owner = classOf(declaration);
  if (!isUnderArc(declaration) && (!property || property.isReadonly || property.customSetter)) {
    return owner !== undefined && valuesStoredIn(owner, member).map(originOf).some(isRetainedValue);
  }
  if (!isOwning(ownershipOf(member))) return false;
  if (!property) return true;
  // Only an associated object can stand behind a writable property of a category.
  const isAssociated = declaration.parent?.kind === 'container' && declaration.parent.category && !property.isReadonly;
  if (property.ivarName === undefined) return Boolean(isAssociated) && isOwning(writtenOwnership(property.node));
  const backing = member.ivar?.type.ownership;
  return backing !== 'weak' && backing !== 'unsafe_unretained';
}
