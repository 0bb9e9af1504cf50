import {
  areAlternatives,
  constantString,
  forNames,
  insertAt,
  isInvocation,
  isSameValue,
  isScalar,
  keyOf,
  listedElementsOf,
  OBJECT_LIST_SELECTORS,
  quote,
  replace,
  safeFix,
  textOf,
  typeOf,
  unsafeFix,
  type Context,
  type Expression,
  type Message,
  type Rule,
  type StringLiteral,
} from '../../../src/engine/api.js';

const BROKEN_OFF = /(\s|\\[nrt]|[,;:/|&=+(>-])"$/;
/** A command-line option, such as `--all`, is an element. */
const CARRIED_ON = /^@?"(\s|\\[nrt]|[,;:/|&?).<]|-(?!-?[a-z][\w-]*"$)|")/;

function identityOf(key: Expression): string | undefined {
  const text = constantString(key);
  if (text !== undefined) return JSON.stringify(text);
  const isStable = key.kind === 'identifier' || (key.kind === 'boxed' && !isInvocation(key.value));
  return isStable ? keyOf(key) : undefined;
}

function checkKeys(keys: readonly Expression[], values: readonly Expression[], context: Context): void {
  const seen = new Map<string, Expression>();
  for (const [index, key] of keys.entries()) {
    const identity = identityOf(key);
    if (identity === undefined) continue;
    const earlier = seen.get(identity);
    seen.set(identity, key);
    if (!earlier || areAlternatives(earlier, key)) continue;
    const isRepeat = isSameValue(values[index], values[keys.indexOf(earlier)]);
    const harm = isRepeat
      ? 'with the same value; one of the two may be meant for another key'
      : 'so one of its values is silently lost';
    context.report({
      node: key,
      level: isRepeat ? 'note' : undefined,
      message: `The key ${quote(key)} occurs twice in this dictionary, ${harm}.`,
      related: [{ node: earlier, message: 'The same key is here.' }],
    });
  }
}

/** Whether each piece reads as a whole element. */
function lacksComma(literal: StringLiteral): boolean {
  if (literal.parentheses || literal.isPartial || literal.macro) return false;
  const texts = literal.pieces.map((piece) => textOf(literal, piece));
  if (!texts.every((text) => text.startsWith('@"'))) return false;
  // Within one line, only an escape is a reason to end a piece.
  if (!/[\r\n\\]/.test(textOf(literal))) return true;
  const isSplit = texts.slice(1).some((text, index) => CARRIED_ON.test(text) || BROKEN_OFF.test(texts[index] ?? ''));
  const isLong = texts.some((text) => text.length > 60);
  return !isSplit && !isLong;
}

function checkCommas(elements: readonly Expression[], context: Context): void {
  const joined = elements.filter((element) => element.kind === 'string').filter(({ pieces }) => pieces.length > 1);
  if (joined.length > 1 && joined.length * 2 > elements.length) return;
  for (const literal of joined) {
    if (!lacksComma(literal)) continue;
    context.report({
      node: literal,
      message: `A comma is missing between these strings, so they become the one element ${quote(literal.value)}.`,
      fix: unsafeFix(
        'The array gains an element.',
        ...literal.pieces.slice(0, -1).map(({ end }) => insertAt(end, ',')),
      ),
    });
  }
}

function checkObject(element: Expression, selector: string, context: Context): void {
  const isCString = element.kind === 'string' && !element.isObject && !element.casts;
  const type = typeOf(element);
  if (!isCString && !isScalar(type) && type?.category !== 'struct') return;
  const isLiteral = isCString || element.kind === 'number' || element.kind === 'boolean';
  const boxed = isLiteral ? `@${textOf(element)}` : `@(${textOf(element)})`;
  context.report({
    node: element,
    message: `${quote(element)} is not an object, but ${quote(selector)} takes it for one: it crashes, or ends the list if the value is zero.`,
    fix: type?.category === 'struct' || element.casts ? undefined : safeFix(replace(element, boxed)),
  });
}

function checkList(message: Message, context: Context): void {
  const elements = listedElementsOf(message).slice(0, -1);
  const early = elements.find(({ kind }, index) => kind === 'nil' && message.args[index + 1]?.kind !== 'nil');
  if (early) {
    context.report({
      node: early,
      message: `This nil ends the list of ${quote(message.selector)}, so all that follows it is silently dropped.`,
    });
  }
  for (const element of elements) checkObject(element, message.selector, context);
  checkCommas(elements, context);
  if (!message.selector.endsWith('AndKeys:')) return;
  const everyOther = (first: number): Expression[] => elements.filter((_, index) => index % 2 === first);
  checkKeys(everyOther(1), everyOther(0), context);
}

export const collectionLiteralSlip: Rule = {
  id: 'collection-literal-slip',
  family: 'values',
  level: 'error',
  summary: 'A repeated key, a lost comma or a stray value in a list of elements',
  fixable: true,
  clangWarnings: ['-Wobjc-dictionary-duplicate-keys', '-Wobjc-string-concatenation'],
  nodes: {
    dictionary: ({ keys, values }, context) => checkKeys(keys, values, context),
    array: ({ elements }, context) => checkCommas(elements, context),
  },
  selectors: forNames(OBJECT_LIST_SELECTORS, checkList),
};
