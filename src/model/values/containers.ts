import type { Expression, Message, Node } from '../../syntax/index.js';
import { calleeOf } from '../calls/callees.js';
import { isSentToSelf } from '../calls/invocations.js';
import { selfMemberOf } from '../classes/members.js';
import { isDefined } from '../collections.js';
import { guardsOf, simplifyTest } from '../flow/conditions.js';
import { ancestorsOf, enclosingRoutine, findAll, isExpression, isWithin, walk } from '../nodes.js';
import { INSERTED_ARGUMENTS, LOOKUP_SELECTORS, OBJECT_LIST_SELECTORS } from '../sdk/containers.js';
import { declarationOf, typeOf } from '../types/expression-types.js';
import { isKindOf } from '../types/types.js';
import { isSameValue, keyOf } from './places.js';
import { resultsOf } from './value-flow.js';
import { constantNumber, latestOriginOf, originOf } from './values.js';

const EXTENDER = /^(append(String|Format|Data|Bytes)|insertString|addObjectsFromArray):/;

/** `collection[index]` in either spelling. */
export interface ElementAccess {
  collection: Expression;
  index: Expression;
}

/** A value that a message or a subscript assignment puts in a collection. */
export interface Insertion {
  collection: Expression;
  value: Expression;
}

export function elementAccessAt(node: Node): ElementAccess | undefined {
  if (node.kind === 'subscript') return { collection: node.object, index: node.index };
  if (node.kind !== 'message' || !/^objectAtIndex(edSubscript)?:$/.test(node.selector)) return undefined;
  const [index] = node.args;
  return index && { collection: node.receiver, index };
}

/** The key of a dictionary subscript, or of `objectForKey:` and its kin. */
export function keyLookedUpBy(expression: Expression): Expression | undefined {
  if (expression.kind === 'subscript')
    return isKindOf(typeOf(expression.index), 'NSString') ? expression.index : undefined;
  return expression.kind === 'message' && LOOKUP_SELECTORS.has(expression.selector) ? expression.args[0] : undefined;
}

/** A constructor of Foundation's that reads objects up to the first nil. */
export function takesObjectList(message: Message): boolean {
  return OBJECT_LIST_SELECTORS.has(message.selector) && declarationOf(message) === undefined;
}

/** The keys and values of a literal, or the objects of a nil-terminated list. */
export function listedElementsOf(expression: Expression): Expression[] {
  if (expression.kind === 'array') return expression.elements;
  if (expression.kind === 'dictionary') return [...expression.keys, ...expression.values];
  return expression.kind === 'message' && takesObjectList(expression) ? expression.args : [];
}

/** Judged by the selector alone: the receiver may be of any class. */
export function insertionsAt(node: Node): Insertion[] {
  if (node.kind === 'assignment' && node.target.kind === 'subscript')
    return [{ collection: node.target.object, value: node.value }];
  if (node.kind !== 'message') return [];
  const values = (INSERTED_ARGUMENTS.get(node.selector) ?? []).map((position) => node.args[position]);
  return values.filter(isDefined).map((value) => ({ collection: node.receiver, value }));
}

/** What the code of the same routine puts in the collection before this mention of it. */
export function valuesInsertedBefore(mention: Expression): Expression[] {
  const routine = enclosingRoutine(mention);
  if (!routine) return [];
  return [...findAll(routine, 'message'), ...findAll(routine, 'assignment')]
    .filter(({ end }) => end <= mention.start)
    .flatMap(insertionsAt)
    .filter(({ collection }) => isSameValue(collection, mention))
    .map(({ value }) => value);
}

/** Whether the value is read at or below `root`, also through a local that holds something made from it. */
export function dependsOn(root: Expression, value: Expression): boolean {
  const key = keyOf(value);
  let isFound = false;
  walk(root, (node) => {
    if (isExpression(node) && key) isFound ||= [node, latestOriginOf(node)].some((part) => keyOf(part)?.includes(key));
    return !isFound;
  });
  return isFound;
}

/** Whether a condition reads the value, also inside a predicate of self such as `hasItems` or `validate:`. */
export function examines(condition: Expression, value: Expression): boolean {
  if (dependsOn(condition, value)) return true;
  if (!selfMemberOf(value)) return false;
  const isPredicate = condition.kind === 'message' && isSentToSelf(condition);
  const predicate = isPredicate && typeOf(condition)?.category === 'boolean' ? calleeOf(condition) : undefined;
  return (predicate ? resultsOf(predicate) : []).some(
    (result) => dependsOn(result, value) || guardsOf(result).some(({ expression }) => dependsOn(expression, value)),
  );
}

/** A constant above zero, or a sum with one. */
function isPositive(size: Expression): boolean {
  const origin = originOf(size);
  const terms = origin.kind === 'binary' && origin.operator === '+' ? [origin.left, origin.right] : [origin];
  return terms.some((term) => (constantNumber(term) ?? 0) > 0);
}

/** Whether the expression makes a collection, string or buffer that has something in it. */
export function isNeverEmpty(origin: Expression): boolean {
  if (origin.kind === 'call') return origin.name === 'NSSearchPathForDirectoriesInDomains';
  if (origin.kind === 'string') return origin.value !== '';
  if (listedElementsOf(origin).length > 0) return true;
  if (origin.kind !== 'message') return false;
  if (origin.selector === 'copy' || origin.selector === 'mutableCopy') return isNeverEmpty(originOf(origin.receiver));
  if (/^(data|init)WithLength:$/.test(origin.selector)) return origin.args.some(isPositive);
  return /^(componentsSeparatedBy|URLsForDirectory:|arrayWithObject:|arrayByAddingObject:|preferredL(anguages|ocalizations)$|loadNibNamed:)/.test(
    origin.selector,
  );
}

function isInsideLoopOver(collection: Expression): boolean {
  const enumeratedBy = (node: Node): Expression | undefined => {
    if (node.kind === 'forIn') return node.collection;
    return node.kind === 'message' && node.selector.startsWith('enumerate') ? node.receiver : undefined;
  };
  return ancestorsOf(collection)
    .map(enumeratedBy)
    .some((source) => source && !isWithin(collection, source) && isSameValue(source, collection));
}

function isExtendedBefore(collection: Expression, routine: Node): boolean {
  return findAll(routine, 'message').some(
    ({ selector, receiver, end }) =>
      end <= collection.start && EXTENDER.test(selector) && isSameValue(receiver, collection),
  );
}

/** Whether nothing on the way to this mention of a collection or string looks at it or gives it an element. */
export function mayBeEmpty(collection: Expression): boolean {
  const origin = latestOriginOf(collection);
  if (isNeverEmpty(origin) || isInsideLoopOver(collection)) return false;
  const routine = enclosingRoutine(collection);
  if (routine && isExtendedBefore(collection, routine)) return false;
  const conditions = [
    ...ancestorsOf(collection).flatMap((node) =>
      node.kind === 'switch' && isWithin(collection, node.body) ? [node.value] : [],
    ),
    ...guardsOf(collection).map(({ expression }) => expression),
    ...(routine ? findAll(routine, 'if') : [])
      .filter(({ end }) => end <= collection.start)
      .map(({ condition }) => simplifyTest(condition, true).expression),
  ];
  const isGuarded = conditions.some(
    (condition) =>
      !isSameValue(condition, collection) && [collection, origin].some((part) => examines(condition, part)),
  );
  return !isGuarded && valuesInsertedBefore(collection).length === 0;
}

export function isArray(expression: Expression): boolean {
  return isKindOf(typeOf(expression), 'NSArray', 'NSOrderedSet');
}
