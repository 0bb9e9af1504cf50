import {
  dependsOn,
  elementAccessAt,
  enclosingRoutine,
  enclosingStatement,
  findAll,
  globalOf,
  guardsOf,
  isEqualityOperator,
  isInAssertion,
  isInvocation,
  isKindOf,
  isSameValue,
  isSelf,
  isSetterSelector,
  isStatic,
  isTestFile,
  isWithin,
  keyLookedUpBy,
  keyOf,
  keyWrittenBy,
  lastNameIn,
  localOf,
  nameSet,
  originOf,
  outerSpan,
  quote,
  replace,
  selfMemberOf,
  storeAt,
  textOf,
  typeOf,
  uncastTypeOf,
  unsafeFix,
  valuesInsertedBefore,
  valuesOf,
  variableOf,
  wordsOfName,
  type Binary,
  type Context,
  type Expression,
  type Fix,
  type Node,
  type Rule,
} from '../../../src/engine/api.js';
import { holdsOnlyConstants } from './constants.js';

const VALUE_CLASSES = ['NSString', 'NSNumber', 'NSDate', 'NSURL', 'NSIndexPath'];
const SENTINEL_WORDS = nameSet('sentinel marker context tombstone null');

function isValue(expression: Expression): boolean {
  return isKindOf(typeOf(expression), ...VALUE_CLASSES);
}

function isLiteral({ kind }: Expression): boolean {
  return kind === 'string' || kind === 'boxed';
}

function isNilOrNumber({ kind, casts }: Expression): boolean {
  return kind === 'nil' || (kind === 'number' && !casts);
}

/** An object that is there to be recognised by its address. */
function hasIdentity(expression: Expression, other: Expression): boolean {
  if (isSelf(expression) || isKindOf(typeOf(expression), 'NSMutableString')) return true;
  const isObjectResult = expression.kind === 'message' && isLiteral(other);
  if (expression.casts && !isObjectResult && uncastTypeOf(expression)?.category !== 'object') return true;
  if (SENTINEL_WORDS.has(wordsOfName(lastNameIn(expression)).at(-1) ?? '')) return true;
  if (/^(distant(Past|Future)|notANumber)$/.test(lastNameIn(expression))) return true;
  const variable = variableOf(expression);
  return variable !== undefined && isStatic(variable) && valuesOf(variable).some(isInvocation);
}

/** A loop's element against an end of its own collection: an equal value elsewhere in it must not match. */
function asksForPosition(element: Expression, end: Expression): boolean {
  const loop = localOf(element)?.parent;
  if (loop?.kind !== 'forIn' || end.kind !== 'message') return false;
  return /^(first|last)Object$/.test(end.selector) && isSameValue(end.receiver, loop.collection);
}

/** An element against what the routine has put in that collection: it looks for that very object. */
function seeksOwnEntry(element: Expression, entry: Expression): boolean {
  const loop = localOf(element)?.parent;
  const collection = loop?.kind === 'forIn' ? loop.collection : elementAccessAt(originOf(element))?.collection;
  if (!collection || !variableOf(entry)) return false;
  return valuesInsertedBefore(collection).some((value) => isSameValue(value, entry));
}

/** An untyped side counts when the other is a literal, or when it was looked up in a dictionary. */
function isComparedWithValue(value: Expression, other: Expression): boolean {
  if (!isValue(value)) return false;
  const isUntyped = (typeOf(other)?.name ?? 'id') === 'id';
  return isValue(other) || (isUntyped && (isLiteral(value) || (!other.casts && keyLookedUpBy(other) !== undefined)));
}

/** The same two values are also compared properly, so the addresses are only a shortcut or a test for two nils. */
function isShortcut(comparison: Binary, routine: Node): boolean {
  const { left, right } = comparison;
  const proper = findAll(routine, 'message').filter(
    ({ selector, receiver, args: [other] }) =>
      /^isEqual|[cC]ompare:/.test(selector) &&
      ((isSameValue(receiver, left) && isSameValue(other, right)) ||
        (isSameValue(receiver, right) && isSameValue(other, left))),
  );
  if (![left, right].some((side) => isLiteral(side) || globalOf(side))) return proper.length > 0;
  // A method may well test for one constant in several places that have nothing to do with each other.
  return proper.some(
    (test) =>
      enclosingStatement(test) === enclosingStatement(comparison) ||
      guardsOf(test).some(({ expression }) => isWithin(comparison, expression)),
  );
}

/** One side is stored in the other: the test asks whether it was replaced, or saves a needless store. */
function guardsStore({ left, right }: Binary, routine: Node): boolean {
  const isInSetter = routine.kind === 'method' && isSetterSelector(routine.selector);
  const stores = [...findAll(routine, 'variable'), ...findAll(routine, 'assignment'), ...findAll(routine, 'message')];
  const isStoredIn = (target: Expression, source: Expression): boolean =>
    (isInSetter && localOf(source)?.parent === routine && !isLiteral(target) && !globalOf(target)) ||
    (!isLiteral(source) &&
      !globalOf(source) &&
      stores.some((node) => {
        const value = storeAt(node)?.value;
        return value && keyWrittenBy(node) === keyOf(target) && dependsOn(value, source);
      }));
  return isStoredIn(left, right) || isStoredIn(right, left);
}

function fixFor(comparison: Binary, routine: Node): Fix | undefined {
  const { left, right, operator } = comparison;
  const areStrings = [left, right].every((side) => isKindOf(typeOf(side), 'NSString'));
  const [receiver, argument] = [left, right].map((side) => textOf(side, outerSpan(side)));
  const test = `[${receiver} ${areStrings ? 'isEqualToString' : 'isEqual'}:${argument}]`;
  const both = `(${textOf(comparison)} ${operator === '==' ? '|| ' : '&& !'}${test})`;
  // An object with a nil field must stay equal to itself.
  if (routine.kind === 'method' && routine.selector.startsWith('isEqual') && ![left, right].some(isLiteral))
    return unsafeFix('Equal objects must also have the same `hash`.', replace(comparison, both));
  // Two members both start as nil.
  if (selfMemberOf(left) && selfMemberOf(right))
    return unsafeFix('Two objects with the same value then count as equal.', replace(comparison, both));
  return unsafeFix(
    'Two nil values no longer count as equal.',
    replace(comparison, operator === '==' ? test : `!${test}`),
  );
}

function check(comparison: Binary, context: Context): void {
  const { operator, left, right } = comparison;
  if (!isEqualityOperator(operator) || isNilOrNumber(left) || isNilOrNumber(right)) return;
  if (!isComparedWithValue(left, right) && !isComparedWithValue(right, left)) return;
  if (hasIdentity(left, right) || hasIdentity(right, left)) return;
  if (asksForPosition(left, right) || asksForPosition(right, left)) return;
  if (seeksOwnEntry(left, right) || seeksOwnEntry(right, left)) return;
  const routine = enclosingRoutine(comparison);
  if (!routine || isShortcut(comparison, routine) || guardsStore(comparison, routine)) return;
  if (isTestFile(context.file) && isInAssertion(comparison)) return;
  context.report({
    node: comparison,
    level: holdsOnlyConstants(left, right) || holdsOnlyConstants(right, left) ? 'note' : undefined,
    message: `${quote(operator)} compares the addresses of ${quote(left)} and ${quote(right)}, which is unreliable: equal values can be different objects.`,
    fix: fixFor(comparison, routine),
  });
}

export const pointerEquality: Rule = {
  id: 'pointer-equality',
  family: 'values',
  level: 'warning',
  summary: 'Value objects are compared by address',
  fixable: true,
  clangWarnings: ['-Wobjc-literal-compare', '-Wobjc-string-compare'],
  nodes: { binary: check },
};
