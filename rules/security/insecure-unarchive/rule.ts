import {
  constantNumber,
  forNames,
  isAvailabilityFallback,
  isSentTo,
  isTestFile,
  lastNameIn,
  messageSentTo,
  originOf,
  quote,
  readsOfResult,
  UNRESTRICTED_UNARCHIVING,
  type Context,
  type Expression,
  type Message,
  type Rule,
} from '../../../src/engine/api.js';

function isSecuredLater(creation: Message): boolean {
  return readsOfResult(creation).some((read) => messageSentTo(read)?.selector === 'setRequiresSecureCoding:');
}

/** Archiving and unarchiving at once is a way to copy. */
function isOwnArchive(data: Expression | undefined): boolean {
  return data !== undefined && lastNameIn(originOf(data)).startsWith('archivedDataWithRootObject:');
}

function checkUnarchiving(message: Message, context: Context): void {
  if (!isSentTo(message, 'NSKeyedUnarchiver', 'NSUnarchiver') || isOwnArchive(message.args[0])) return;
  if (isSecuredLater(message) || isAvailabilityFallback(message)) return;
  // An archive that is read key by key need not have a root object.
  const replacement = message.selector.startsWith('init')
    ? '`initForReadingFromData:error:` and `decodeObjectOfClasses:forKey:`'
    : '`unarchivedObjectOfClasses:fromData:error:`';
  context.report({
    node: message,
    message: `${quote(message.selector)} creates objects of whatever classes the data names. Use ${replacement} to say which ones you expect.`,
  });
}

function checkSwitch(setter: Message, context: Context): void {
  if (constantNumber(setter.args[0]) !== 0 || !isSentTo(setter, 'NSKeyedUnarchiver')) return;
  context.report({
    node: setter,
    message: `With secure coding off, ${quote(setter.receiver)} creates objects of whatever classes the data names.`,
  });
}

export const insecureUnarchive: Rule = {
  id: 'insecure-unarchive',
  family: 'security',
  level: 'note',
  summary: 'An archive is decoded with no restriction on its classes',
  fixable: false,
  appliesTo: (file) => !isTestFile(file),
  selectors: { ...forNames(UNRESTRICTED_UNARCHIVING, checkUnarchiving), 'setRequiresSecureCoding:': checkSwitch },
};
