import type { Expression, Node } from '../../syntax/index.js';
import { calleeOf } from '../calls/callees.js';
import { callersOf } from '../calls/callers.js';
import { isSentToSelf, messageSentTo } from '../calls/invocations.js';
import { classOf } from '../classes/classes.js';
import { isInExtension } from '../classes/declarations.js';
import { accessesTo, selfMemberOf } from '../classes/members.js';
import { guardsOf } from '../flow/conditions.js';
import { enclosingRoutine, enclosingStatement, findAll, isWithin } from '../nodes.js';
import { fileOf } from '../project/source-file.js';
import { localOf } from '../scopes.js';
import { NONEMPTY_ARRAY_CALLBACKS } from '../sdk/containers.js';
import { dependsOn, elementAccessAt, examines, isNeverEmpty, listedElementsOf } from './containers.js';
import { isSameValue, keyOf, keyWrittenBy } from './places.js';
import { isSelf } from './self.js';
import { storeAt } from './stores.js';
import { resultsOf } from './value-flow.js';
import { constantNumber, latestOriginOf, originOf } from './values.js';

/** The argument of some callbacks, and the navigation stack that self is on. */
function isFilledBySystem(collection: Expression): boolean {
  const origin = latestOriginOf(collection);
  const method = localOf(origin)?.parent;
  if (method?.kind === 'method') return NONEMPTY_ARRAY_CALLBACKS.has(method.selector);
  if (origin.kind !== 'message') return false;
  const { selector, receiver } = origin;
  if (selector === 'copy' || selector === 'mutableCopy') return isFilledBySystem(receiver);
  const isStack = selector === 'viewControllers' && receiver.kind === 'message';
  return isStack && receiver.selector === 'navigationController' && isSelf(receiver.receiver);
}

/** An earlier statement on every path gives it a literal, or takes the element at an index that came from elsewhere. */
function isShownEarlier(collection: Expression, routine: Node): boolean {
  const showsElement = (node: Node): boolean => {
    const value = storeAt(node)?.value;
    if (value) return keyWrittenBy(node) === keyOf(collection) && listedElementsOf(value).length > 0;
    const access = elementAccessAt(node);
    if (!access || !isSameValue(access.collection, collection)) return false;
    return constantNumber(access.index) === undefined && !dependsOn(access.index, collection);
  };
  const isAlwaysPassed = (node: Node): boolean => {
    const statement = enclosingStatement(node);
    const isPlain = statement?.kind === 'variable' || statement?.kind === 'expressionStatement';
    return isPlain && isWithin(collection, statement.parent ?? statement);
  };
  return [...findAll(routine, 'assignment'), ...findAll(routine, 'message'), ...findAll(routine, 'subscript')].some(
    (node) => node.end <= collection.start && showsElement(node) && isAlwaysPassed(node),
  );
}

function isTestedByCallers(collection: Expression, routine: Node): boolean {
  const callers = routine.kind === 'method' && selfMemberOf(collection) ? callersOf(routine) : [];
  const looksInside = (condition: Expression): boolean =>
    !isSameValue(condition, collection) && examines(condition, collection);
  return (
    callers.length > 0 && callers.every((call) => guardsOf(call).some(({ expression }) => looksInside(expression)))
  );
}

/** The text fields of an alert to which the routine adds one. */
function isGivenTextField(collection: Expression, routine: Node): boolean {
  if (collection.kind !== 'message' || collection.selector !== 'textFields') return false;
  return findAll(routine, 'message').some(({ selector }) => selector === 'addTextFieldWithConfigurationHandler:');
}

function areAllFilled(values: readonly (Expression | undefined)[]): boolean {
  return values.length > 0 && values.every((value) => value && isNeverEmpty(originOf(value)));
}

/** A private member that its class only gives filled collections and never takes from. */
function isKeptFilled(collection: Expression): boolean {
  const [owner, member] = [classOf(collection), selfMemberOf(collection)];
  if (!owner || !member || fileOf(member.declaration).isHeader) return false;
  if (member.property && !member.property.declarations.every(isInExtension)) return false;
  const accesses = accessesTo(owner, member.name);
  if (accesses.some(({ node }) => /^(remove|filter|setArray:)/.test(messageSentTo(node)?.selector ?? ''))) return false;
  return areAllFilled(accesses.filter(({ isWrite }) => isWrite).map(({ value }) => value));
}

function isFilledByHelper(collection: Expression): boolean {
  const origin = latestOriginOf(collection);
  const helper = origin.kind === 'message' && isSentToSelf(origin) ? calleeOf(origin) : undefined;
  return helper !== undefined && areAllFilled(resultsOf(helper));
}

/** Whether the circumstances vouch for one element, though not for a second. Costs more than `mayBeEmpty`. */
export function hasSomeElement(collection: Expression): boolean {
  if (isFilledBySystem(collection) || isKeptFilled(collection)) return true;
  const routine = enclosingRoutine(collection);
  const signs = [isGivenTextField, isShownEarlier, isTestedByCallers, isFilledByHelper];
  return routine !== undefined && signs.some((holds) => holds(collection, routine));
}
