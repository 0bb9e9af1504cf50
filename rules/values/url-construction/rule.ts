import {
  constantString,
  enclosingRoutine,
  findAll,
  forNames,
  isFilePath,
  isKindOf,
  isLookedAt,
  isSameValue,
  isSentTo,
  lastNameIn,
  localOf,
  originOf,
  partsOfText,
  PERCENT_ESCAPERS,
  quote,
  typeOf,
  unsafeFix,
  valuesOf,
  type Context,
  type Expression,
  type Level,
  type Message,
  type Rule,
} from '../../../src/engine/api.js';
import { rename } from '../../edits.js';

const PARSERS = ['URLWithString:', 'initWithString:'];

function checkPath(message: Message, text: Expression, level: Level, context: Context): void {
  const replacement = message.selector === 'URLWithString:' ? 'fileURLWithPath' : 'initFileURLWithPath';
  // A file URL would take a query or a fragment for a part of the name.
  const hasSuffix = partsOfText(text).some((part) => 'text' in part && /[?#]/.test(part.text));
  context.report({
    node: message,
    level,
    message: `${quote(text)} is a file path, but ${quote(message.selector)} parses it as a URL: the result has no \`file\` scheme, so file APIs reject it.`,
    fix: hasSuffix ? undefined : unsafeFix('A nil path now raises an exception.', rename(message, replacement)),
  });
}

/** Escaping is a fair second try once the text has failed to parse, and harmless after unescaping. */
function isRepair(escape: Message): boolean {
  const text = originOf(escape.receiver);
  if (text.kind === 'message' && /^stringBy(Removing|Replacing)Percent/.test(text.selector)) return true;
  return findAll(enclosingRoutine(escape) ?? escape, 'message').some(
    (attempt) =>
      PARSERS.includes(attempt.selector) &&
      isSentTo(attempt, 'NSURL') &&
      attempt.end <= escape.start &&
      isSameValue(attempt.args[0], escape.receiver),
  );
}

/** Text that arrives ready-made can only be escaped whole; it is where values are put in that each must be escaped. */
function isComposedHere(text: Expression): boolean {
  const variable = localOf(text);
  const values = variable ? valuesOf(variable).filter(({ end }) => end <= text.start) : [text];
  return values.some((value) => partsOfText(value).length > 1 || isKindOf(typeOf(value), 'NSMutableString'));
}

function check(message: Message, context: Context): void {
  const [text] = message.args;
  if (!text || !isSentTo(message, 'NSURL')) return;
  if (isFilePath(text)) return checkPath(message, text, 'warning', context);
  // Only its name says so, and callers may pass a URL all the same.
  if (/filePath$/i.test(lastNameIn(originOf(text))) && !isLookedAt(text))
    return checkPath(message, text, 'note', context);
  const variable = localOf(text);
  const value = variable ? valuesOf(variable).findLast(({ end }) => end <= text.start) : text;
  if (value?.kind !== 'message' || !PERCENT_ESCAPERS.has(value.selector) || isRepair(value)) return;
  if (constantString(value.receiver) !== undefined) return;
  const isComposed = isComposedHere(value.receiver);
  const missed = isComposed ? 'an `&` or `=` inside a value stays as it is, while ' : '';
  context.report({
    node: value,
    level: isComposed ? 'warning' : 'note',
    message: `${quote(value.receiver)} is escaped as a whole URL: ${missed}a \`%\` that was already an escape is escaped again.`,
    related: value === text ? [] : [{ node: message, message: 'The result is parsed as a URL here.' }],
  });
}

export const urlConstruction: Rule = {
  id: 'url-construction',
  family: 'values',
  level: 'warning',
  summary: 'A URL is made from a file path, or escaped as a whole',
  fixable: true,
  selectors: forNames(PARSERS, check),
};
