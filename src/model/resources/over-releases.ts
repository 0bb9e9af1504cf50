import type { Callable, Expression, Message, Node, Variable } from '../../syntax/index.js';
import { calleeOf } from '../calls/callees.js';
import { directInvocationsIn, isInvocation, nameOf } from '../calls/invocations.js';
import { memberAccessesIn, selfMemberOf } from '../classes/members.js';
import { groupBy, nameSet, unique } from '../collections.js';
import { enclosingCallable, findDirect } from '../nodes.js';
import { fileOf, perNode } from '../project/source-file.js';
import { localOf, roleOf } from '../scopes.js';
import { DEALLOCATORS, sdkReturnsAutoreleased, sdkReturnsBorrowed } from '../sdk/resources.js';
import { familyOf } from '../selectors.js';
import { mentions } from '../symbols.js';
import { declarationOf, receiverOf, typeOf } from '../types/expression-types.js';
import { isKindOf } from '../types/types.js';
import { keyOf } from '../values/places.js';
import { alternativesOf, valuesOf } from '../values/values.js';
import { countChangeAt, countChangesIn, isRetainedIn, type CountChange, type ResourceKind } from './counting.js';
import { usesUnretainingContainer } from './handovers.js';
import { ownedResourcesIn, yieldsOwned } from './leaks.js';
import { hasOwningWord, promisesOwnership } from './origins.js';
import { isOwningProperty } from './owned-members.js';
import { MAX_TRACES, trace, type Misuse, type Start } from './tracker.js';
import { isFieldAccess, isTransferredToArc } from './uses.js';

export interface OverRelease extends Misuse {
  kind: ResourceKind;
  /** The expression that yields the value; undefined for a parameter or a member. */
  source: Expression | undefined;
}

/** They return whatever they are given, or whatever some other method returns. */
const OPAQUE_RESULTS =
  nameSet(`retain self pointerValue nonretainedObjectValue performSelector: performSelector:withObject:
  performSelector:withObject:withObject: userData contextInfo`);

function isBorrowingMessage(message: Message): boolean {
  const { selector } = message;
  if (selector === 'autorelease') return true;
  if (familyOf(selector) || OPAQUE_RESULTS.has(selector) || isFieldAccess(message)) return false;
  if (receiverOf(message).class?.isSdk && !declarationOf(message)) return !hasOwningWord(selector.split(':')[0] ?? '');
  const callee = calleeOf(message);
  if (callee?.kind !== 'method')
    return (
      !hasOwningWord(selector) &&
      (message.args.length > 0 ||
        receiverOf(message).isClass ||
        (message.dotName ?? declarationOf(message)) !== undefined)
    );
  return !promisesOwnership(callee) && ownedResourcesIn(callee).every(({ returns }) => returns.length === 0);
}

/** Whether the expression yields an object that somebody else owns: from a factory, a getter or a literal. */
export function yieldsBorrowedObject(expression: Expression): boolean {
  if (['array', 'dictionary', 'boxed', 'block'].includes(expression.kind)) return true;
  if (expression.kind === 'call') return sdkReturnsAutoreleased(nameOf(expression));
  if (expression.kind === 'subscript') return isKindOf(typeOf(expression.object), 'NSArray', 'NSDictionary');
  return expression.kind === 'message' && isBorrowingMessage(expression);
}

function isBorrowed(expression: Expression, kind: ResourceKind): boolean {
  if (kind === 'object') return yieldsBorrowedObject(expression);
  return isInvocation(expression) && sdkReturnsBorrowed(nameOf(expression)) && !usesUnretainingContainer(expression);
}

/** The expressions whose value may reach this one through locals. */
function sourcesOf(expression: Expression, seen = new Set<Variable>()): Expression[] {
  return alternativesOf(expression).flatMap((value) => {
    const local = localOf(value);
    if (!local) return value;
    if (seen.has(local)) return [];
    return valuesOf(local).flatMap((earlier) => sourcesOf(earlier, seen.add(local)));
  });
}

/** `old = [self item]; _item = …; [old release]` gives up the reference that the member held. */
function isTakenFromMember(source: Expression, callable: Callable): boolean {
  const member = selfMemberOf(source);
  if (!member || callable.kind !== 'method') return false;
  const isOverwritten = memberAccessesIn(callable).some(
    (access) => access.member === member && access.isWrite && !access.isAccessor,
  );
  return isOverwritten || callable.selector === 'dealloc' || !isOwningProperty(member);
}

function startsFor(operand: Expression, kind: ResourceKind, callable: Callable): Start[] {
  const local = localOf(operand);
  const isHeldOnEntry = local ? roleOf(local) === 'parameter' : operand.kind !== 'message' && selfMemberOf(operand);
  const key = isHeldOnEntry ? keyOf(operand) : undefined;
  if (key) return [{ kind, key, count: 1 }];
  return sourcesOf(operand)
    .filter((source) => isInvocation(source) || yieldsBorrowedObject(source))
    .filter((source) => enclosingCallable(source) === callable && !isRetainedIn(callable, source))
    .filter((source) => !yieldsOwned(source) && !countChangeAt(source) && !isTakenFromMember(source, callable))
    .map((source) => ({ kind, node: source, count: isBorrowed(source, kind) ? 0 : 1 }));
}

function misusesFrom(start: Start, callable: Callable): OverRelease[] {
  // What an unknown call returns may have other owners, so only a second release is certainly wrong.
  const isUnknown = start.node !== undefined && start.count > 0;
  return (trace(callable, start)?.misuses ?? [])
    .filter(({ action }) => action === 'release' || !isUnknown)
    .map((misuse) => ({ ...misuse, kind: start.kind, source: start.node }));
}

/** Whether a retain gives the body its one reference to an object that a message or a Get function has lent it. */
function isOnlyReference(retain: Expression, callable: Callable): boolean {
  const retains = countChangesIn(callable).filter(({ effect }) => effect === 'retains');
  const sourcesRetainedBy = ({ operand }: CountChange): Expression[] => sourcesOf(operand);
  const sources = retains.filter(({ node }) => node === retain).flatMap(sourcesRetainedBy);
  const others = retains.filter(({ node }) => node !== retain).flatMap(sourcesRetainedBy);
  const isLent = (source: Expression): boolean =>
    !selfMemberOf(source) && (isBorrowed(source, 'cf') || isBorrowed(source, 'object'));
  return (
    sources.length > 0 && sources.every(isLent) && !others.some((other) => other === retain || sources.includes(other))
  );
}

function transfersIn(callable: Callable): Expression[] {
  if (!mentions(fileOf(callable), '__bridge_transfer')) return [];
  return [...findDirect(callable, 'identifier'), ...directInvocationsIn(callable)].filter(isTransferredToArc);
}

/** The releases and uses, in the body itself, of references that it does not hold at that point. */
export const overReleasesIn = perNode((callable: Callable): OverRelease[] => {
  const releases = countChangesIn(callable).filter(
    ({ effect, node }) =>
      effect !== 'retains' && !DEALLOCATORS.has(nameOf(node)) && enclosingCallable(node) === callable,
  );
  const starts = groupBy(
    [
      ...releases.flatMap(({ operand, node }) =>
        startsFor(operand, node.kind === 'message' ? 'object' : 'cf', callable),
      ),
      ...transfersIn(callable).flatMap((operand) => startsFor(operand, 'cf', callable)),
    ],
    (start): Node | string => start.node ?? start.key,
  );
  const ofOthers = [...starts.values()]
    .slice(0, MAX_TRACES)
    .flatMap(([start]) => (start ? misusesFrom(start, callable) : []));
  // A retain adds to references that this trace has not counted, which keep the object alive after its release.
  const ofOwn = ownedResourcesIn(callable).flatMap(({ misuses, kind, node }) =>
    misuses
      .filter(({ action }) => !countChangeAt(node) || (action === 'release' && isOnlyReference(node, callable)))
      .map((misuse) => ({ ...misuse, kind, source: node })),
  );
  const all = [...ofOwn, ...ofOthers];
  return unique(all.map(({ node }) => node)).flatMap((node) => all.find((misuse) => misuse.node === node) ?? []);
});
