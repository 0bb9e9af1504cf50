import type { Expression, Node } from '../../syntax/index.js';
import { messageSentTo } from '../calls/invocations.js';
import { classOf, type ClassInfo } from '../classes/classes.js';
import { memberAccessesIn, selfMemberOf } from '../classes/members.js';
import { groupBy, perObject } from '../collections.js';
import { canReach } from '../flow/paths.js';
import { enclosing, enclosingCallable, findAll } from '../nodes.js';
import type { SourceFile } from '../project/source-file.js';
import { localOf } from '../scopes.js';
import { propertySetBy } from '../selectors.js';
import { receiverOf } from '../types/expression-types.js';
import { storeAt, storeOf, type Store } from '../values/stores.js';
import { isEntrySetter, isIvar } from './slots.js';
import { areRelated, filesAround, isTeardown, mayBeSameObject } from './teardown.js';

/** A property or ivar of some object. */
export interface Slot {
  name: string;
  /** The class that declares it, or else the receiver's. */
  owner: ClassInfo | undefined;
  /** The object that has it, when that is not self. */
  object?: Expression;
}

function nameStoredBy({ member, setter, target }: Store): string | undefined {
  if (member) return member.name;
  if (setter) return propertySetBy(setter);
  return target?.kind === 'arrow' || (target?.kind === 'identifier' && isIvar(target)) ? target.name : undefined;
}

/** Nil, also at the end of `a = b = nil`, or a block that does nothing. */
function isNothing(value: Expression): boolean {
  if (value.kind === 'block') return value.body.statements.length === 0;
  const chained = storeAt(value)?.value;
  return chained ? isNothing(chained) : value.kind === 'nil';
}

function isMovedToLocal(read: Expression): boolean {
  const message = messageSentTo(read);
  return storeOf(message?.selector === 'copy' ? message : read)?.variable !== undefined;
}

/** Pending work is often drained by moving it to a local and starting afresh. */
function swapsOut({ node, member, value }: Store): boolean {
  const method = enclosing(node, 'method');
  if (!member || !method || value.kind !== 'message' || value.args.length > 0) return false;
  if (!/^(new|init|array|dictionary|set)$/.test(value.selector)) return false;
  return memberAccessesIn(method).some(
    (access) => access.member === member && access.node.end <= node.start && isMovedToLocal(access.node),
  );
}

const clearingsIn = perObject(({ tree }: SourceFile) => {
  const stores = [...findAll(tree, 'assignment'), ...findAll(tree, 'message')].flatMap((node) => storeAt(node) ?? []);
  const clearings = stores.filter((store) => isNothing(store.value) || swapsOut(store));
  return {
    byName: groupBy(clearings, nameStoredBy),
    ofEntries: [
      ...clearings.flatMap(({ target }) => (target?.kind === 'subscript' ? target.object : [])),
      ...findAll(tree, 'message')
        .filter((message) => message.args[0]?.kind === 'nil' && isEntrySetter(message))
        .map(({ receiver }) => receiver),
    ],
  };
});

function clears({ node, member, setter }: Store, { owner, object }: Slot): boolean {
  const [cleared, kept] = [selfMemberOf(setter?.receiver), selfMemberOf(object)];
  if (cleared && kept) return cleared.name === kept.name;
  return areRelated(member ? classOf(node) : setter && receiverOf(setter).class, owner);
}

function storesArgument(setup: Node): boolean {
  const { member, value } = storeAt(setup) ?? {};
  const given = value?.kind === 'message' && value.selector === 'copy' ? value.receiver : value;
  return member !== undefined && localOf(given)?.parent?.kind === 'method';
}

/** The cells on screen are not reused when their list goes, so they still hold what its owner gave them. */
function isResetForReuse(release: Node, setup: Node): boolean {
  if (enclosing(release, 'method')?.selector !== 'prepareForReuse') return false;
  return !areRelated(classOf(release), classOf(setup)) || storesArgument(setup);
}

/** A method that drops the old value and may then take a new one from its caller is no more a teardown than a setter is. */
function isResetBySetter({ node, member }: Store): boolean {
  const method = enclosingCallable(node);
  if (!member || method?.kind !== 'method') return false;
  return memberAccessesIn(method).some(({ member: other, value }) => {
    const refill = other === member && value ? storeOf(value)?.node : undefined;
    return refill && enclosingCallable(refill) === method && storesArgument(refill) && canReach(node, refill);
  });
}

/** Whether a teardown, in the class around `setup` or in the slot's own, empties the slot. */
export function isCleared(slot: Slot, setup: Node): boolean {
  const stores = filesAround(setup, slot.owner).flatMap((file) => clearingsIn(file).byName.get(slot.name) ?? []);
  return stores
    .filter((store) => clears(store, slot) && !isResetBySetter(store))
    .some(({ node }) => !isResetForReuse(node, setup) && isTeardown(node, setup));
}

/** Whether a teardown takes entries out of the dictionary by storing nil for a key. */
export function hasEntryCleared(dictionary: Expression, setup: Node): boolean {
  return filesAround(setup)
    .flatMap((file) => clearingsIn(file).ofEntries)
    .some((emptied) => mayBeSameObject(emptied, dictionary) && isTeardown(emptied.parent ?? emptied, setup));
}
