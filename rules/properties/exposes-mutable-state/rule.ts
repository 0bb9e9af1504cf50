import {
  accessesTo,
  classOf,
  declaredTypeOf,
  enclosingCallable,
  enclosingStatement,
  hasMutableSubclass,
  IMMUTABLE_COUNTERPARTS,
  invocationTaking,
  isWithin,
  localOf,
  memberWithIvar,
  mutationTargetOf,
  propertyDeclaredBy,
  quote,
  resolveType,
  roleOf,
  runsOnlyInInitializers,
  selfMemberOf,
  storeOf,
  textOf,
  unsafeFix,
  type ClassInfo,
  type Context,
  type Expression,
  type Member,
  type MemberAccess,
  type Node,
  type Property,
  type Return,
  type Rule,
  type Type,
} from '../../../src/engine/api.js';
import { replaceWithCopy } from '../../edits.js';

function isMutableBehind(visible: Type, member: Member): boolean {
  const stored = resolveType(member.ivar?.type ?? member.type, member.declaration);
  return IMMUTABLE_COUNTERPARTS.get(stored.name) === visible.name;
}

/** Whether the store is a statement that always runs before the node. */
function precedes({ node: store }: MemberAccess, node: Node): boolean {
  const statement = enclosingStatement(store);
  if (statement?.kind !== 'expressionStatement' || !statement.parent) return false;
  const isInSameBody = enclosingCallable(store) === enclosingCallable(node);
  return isInSameBody && statement.end <= node.start && isWithin(node, statement.parent);
}

/** A change in place, or a second name through which one can be made. */
function mayChange({ node, isWrite }: MemberAccess): boolean {
  if (isWrite) return false;
  const isMutated = [node.parent, node.parent?.parent].some((above) => above && mutationTargetOf(above) === node);
  const alias = storeOf(node);
  const isAliased = alias !== undefined && !hasMutableSubclass(alias.variable?.type.name ?? '');
  return isMutated || isAliased || invocationTaking(node) !== undefined;
}

function isLocal(value: Expression | undefined): boolean {
  const variable = localOf(value);
  return variable !== undefined && roleOf(variable) === 'local';
}

/** The class fills a new collection each time, so one that it has handed out stays as it is. */
function isRebuilt(owner: ClassInfo, member: Member): boolean {
  const accesses = accessesTo(owner, member.name);
  const stores = accesses.filter(({ value }) => value && value.kind !== 'nil');
  const changes = accesses.filter(mayChange);
  const isFilled = (store: MemberAccess): boolean =>
    isLocal(store.value) || changes.some(({ node }) => precedes(store, node));
  return (
    stores.some((store) => isFilled(store) && !runsOnlyInInitializers(store.method)) &&
    changes.every(({ node }) => stores.some((store) => precedes(store, node)))
  );
}

/** The class fills it while it is set up, and leaves it alone from then on. */
function isFilledOnce(owner: ClassInfo, member: Member): boolean {
  const changes = accessesTo(owner, member.name).filter(mayChange);
  return changes.length > 0 && changes.every(({ method }) => runsOnlyInInitializers(method));
}

function staysAsItIs(owner: ClassInfo, member: Member): boolean {
  return isRebuilt(owner, member) || isFilledOnce(owner, member);
}

function messageFor(getter: string, visible: Type, storage: string): string {
  return `${quote(getter)} is typed ${quote(visible.name)} but returns the mutable ${quote(storage)} itself, so the caller's value changes whenever this object changes it.`;
}

function checkReturn(node: Return, context: Context): void {
  const method = enclosingCallable(node);
  if (
    !node.value ||
    method?.kind !== 'method' ||
    method.parameters.length > 0 ||
    !hasMutableSubclass(method.returns.name)
  )
    return;
  const { value } = node;
  const member = selfMemberOf(value);
  const visible = declaredTypeOf(method);
  const owner = classOf(method);
  if (!member || !owner || !isMutableBehind(visible, member) || staysAsItIs(owner, member)) return;
  context.report({
    node,
    message: messageFor(method.selector, visible, textOf(value)),
    fix: unsafeFix(
      'Each call then makes a copy, and callers no longer see later changes.',
      replaceWithCopy(value, 'copy'),
    ),
  });
}

function checkSynthesizedGetter(node: Property, context: Context): void {
  const property = hasMutableSubclass(node.type.name) ? propertyDeclaredBy(node) : undefined;
  if (property?.declarations[0] !== node || property.customGetter || !property.synthesizedIvar) return;
  const member = memberWithIvar(property.owner, property.synthesizedIvar);
  const visible = declaredTypeOf(node);
  if (member && isMutableBehind(visible, member) && !staysAsItIs(property.owner, member))
    context.report({ node, message: messageFor(node.name, visible, property.synthesizedIvar) });
}

export const exposesMutableState: Rule = {
  id: 'exposes-mutable-state',
  family: 'properties',
  level: 'note',
  summary: 'A getter typed immutable returns the mutable ivar itself',
  fixable: true,
  nodes: { return: checkReturn, property: checkSynthesizedGetter },
};
