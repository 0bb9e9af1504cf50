import type { Expression, Message, Method, Node } from '../../syntax/index.js';
import { calleeOf } from '../calls/callees.js';
import { invocationTaking, isSentToSelf, messageSentTo } from '../calls/invocations.js';
import { classOf } from '../classes/classes.js';
import { membersOf, selfMemberOf, type Member } from '../classes/members.js';
import { isOwning } from '../classes/properties.js';
import { isDefined } from '../collections.js';
import { enclosingCallable } from '../nodes.js';
import { localOf, roleOf } from '../scopes.js';
import { END_OF_USE_SIGNALS, ENDLESS_SIGNALS, isSdkPart, isSignalOperator, SIGNAL_JOINS } from '../sdk/holding.js';
import { declarationOf, receiverOf, typeOf } from '../types/expression-types.js';
import { isKindOf, resolveType } from '../types/types.js';
import { isMadeByGetter } from './aliases.js';
import { asHolder, type Hold } from './hold.js';
import { keepsValue, memberAccessedBy, sdkOwnershipOf } from './slots.js';

const LIST_VIEWS = ['UITableView', 'UICollectionView', 'NSTableView', 'NSCollectionView'];
const LIST_CALLBACK = /^(tableView|collectionView|outlineView):/;
const SUPPLIES_VIEW = /^\w+:(cell|view|rowView)For/;

/** A weak outlet is still held, through the views around it. */
function isOutletView({ type, declaration }: Member): boolean {
  return type.qualifiers.includes('IBOutlet') && isKindOf(resolveType(type, declaration), 'UIView', 'UIBarItem');
}

/** The hold that an object has on what is in one of its members. */
export function holdByMember(member: Member, holder: Hold['holder'], held: Expression, node: Node): Hold | undefined {
  if (!keepsValue(member) && !isOutletView(member)) return undefined;
  const slot = {
    name: member.name,
    owner: classOf(member.declaration),
    object: holder === 'self' ? undefined : holder,
  };
  return { holder, held, node, slot, member };
}

function holdOnRead(member: Member, holder: Hold['holder'], read: Expression): Hold | undefined {
  return read.kind === 'message' && isMadeByGetter(member) ? undefined : holdByMember(member, holder, read, read);
}

/** A data source of its own, unlike a view or a controller, need not hold the list that it fills. */
function ownsListView(node: Node): boolean {
  const owner = classOf(node);
  if (!owner) return false;
  if (!owner.hasKnownLineage || owner.isKindOf('UIResponder', 'NSResponder')) return true;
  return membersOf(owner).some((member) => LIST_VIEWS.includes(member.type.name) && keepsValue(member));
}

/** A data source method that returns a view to self's list, or to a map, picker or carousel of a class that self keeps. */
function suppliesOwnView(method: Method): boolean {
  if (!SUPPLIES_VIEW.test(method.selector)) return false;
  if (LIST_CALLBACK.test(method.selector)) return ownsListView(method);
  const [owner, asker] = [classOf(method), method.parameters[0]?.type];
  if (!owner || asker?.pointers !== 1) return false;
  return membersOf(owner).some(
    (member) => member.type.name === asker.name && (keepsValue(member) || isOutletView(member)),
  );
}

/** The list view that calls self back, a cell that it passes, or one that self returns to it. */
function isInOwnList(value: Expression): boolean {
  const local = localOf(value);
  const method = local && roleOf(local) === 'parameter' ? local.parent : undefined;
  const isPassed = method?.kind === 'method' && LIST_CALLBACK.test(method.selector);
  if (isPassed && isKindOf(typeOf(value), 'UIView', 'NSView')) return ownsListView(value);
  const supplier = value.parent?.kind === 'return' ? enclosingCallable(value) : undefined;
  return supplier?.kind === 'method' && suppliesOwnView(supplier);
}

/** The signals that a message such as `merge:` joins. */
function signalsJoinedBy(value: Expression): readonly Expression[] | undefined {
  const list = value.kind === 'message' && SIGNAL_JOINS.has(value.selector) ? value.args[0] : undefined;
  return list?.kind === 'array' ? list.elements : undefined;
}

/**
 * The object in `takeUntil:object.rac_willDeallocSignal`, which ends nothing while a cycle keeps that object alive.
 * Nor does waiting for reuse, in the cells that are on screen when their list goes.
 */
function objectAwaitedBy({ selector, args: [trigger] }: Message): Expression | undefined {
  if (selector !== 'takeUntil:' || !trigger) return undefined;
  const objects = (signalsJoinedBy(trigger) ?? [trigger]).map((signal) =>
    signal.kind === 'message' && END_OF_USE_SIGNALS.has(signal.selector) ? signal.receiver : undefined,
  );
  return objects.every(isDefined) ? objects[0] : undefined;
}

function continuesSignal(message: Message): boolean {
  return objectAwaitedBy(message) !== undefined || isSignalOperator(message.selector);
}

function isEndlessSignal(signal: Expression): boolean {
  if (signal.kind !== 'message') return false;
  return (
    ENDLESS_SIGNALS.has(signal.selector) || (isSignalOperator(signal.selector) && isEndlessSignal(signal.receiver))
  );
}

/** What a superclass that is out of sight provides, and what takes a menu, is one of self's buttons or bar items. */
function isInheritedControl(getter: Message): boolean {
  if (messageSentTo(getter)?.selector !== 'setMenu:' || getter.args.length > 0 || !isSentToSelf(getter)) return false;
  return classOf(getter)?.hasKnownLineage === false && !declarationOf(getter) && !calleeOf(getter);
}

function holdByReceiver(message: Message): Hold | undefined {
  const awaited = objectAwaitedBy(message);
  if (awaited && isEndlessSignal(message.receiver)) return { holder: asHolder(awaited), held: message, node: message };
  const holder = asHolder(message.receiver);
  const member = message.args.length === 0 ? memberAccessedBy(message) : undefined;
  if (member) return holdOnRead(member, holder, message);
  const ownership = message.args.length === 0 ? sdkOwnershipOf(message) : undefined;
  const isPart = ownership ? isOwning(ownership) : isSdkPart(message.selector) || continuesSignal(message);
  if (isPart ? declarationOf(message)?.kind === 'property' : !isInheritedControl(message)) return undefined;
  const slot = { name: message.selector, owner: receiverOf(message).class };
  return { holder, held: message, node: message, slot, isAssumed: !isPart };
}

/** The collection that a subscript, a loop or an enumeration block takes the value from. */
function collectionOf(value: Expression): Expression | undefined {
  if (value.kind === 'subscript') return value.object;
  const scope = localOf(value)?.parent;
  if (scope?.kind === 'forIn') return scope.collection;
  if (scope?.kind !== 'block') return undefined;
  const taker = invocationTaking(scope);
  return taker?.kind === 'message' && /^enumerate(KeysAnd)?Objects/.test(taker.selector) ? taker.receiver : undefined;
}

/** The object that this one is a part of, as the way in which it is reached shows. */
export function holdOnPart(value: Expression): Hold | undefined {
  const heldBy = (holder: Hold['holder']): Hold => ({ holder, held: value, node: value });
  const member = selfMemberOf(value);
  if (member) return holdOnRead(member, 'self', value);
  if (isInOwnList(value)) return heldBy('self');
  const source = signalsJoinedBy(value)?.[0];
  if (source) return heldBy(source);
  if (value.kind === 'message') return holdByReceiver(value);
  // The observation lasts until self, which the macro mentions, or the observed object is freed.
  if (value.kind === 'call' && value.name === 'RACObserve') {
    const [observed] = value.args;
    return observed && heldBy(asHolder(observed));
  }
  const collection = collectionOf(value);
  return collection && isKindOf(typeOf(collection), 'NSArray', 'NSDictionary', 'NSSet')
    ? { ...heldBy(collection), endedBy: /^remove/ }
    : undefined;
}
