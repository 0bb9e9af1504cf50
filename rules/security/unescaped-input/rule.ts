import {
  alternativesOf,
  calleeOf,
  fileOf,
  forNames,
  ingredientsOf,
  invocationTaking,
  isKindOf,
  isSentTo,
  isSentToSelf,
  isTestFile,
  lastNameIn,
  originOf,
  partsOfText,
  quote,
  resultsOf,
  SCRIPT_SELECTORS,
  SQL_FUNCTIONS,
  SQL_SELECTORS,
  typeOf,
  URL_TEXT_SELECTORS,
  variableOf,
  type Call,
  type Context,
  type Expression,
  type Handler,
  type Message,
  type Rule,
} from '../../../src/engine/api.js';

interface Language {
  name: string;
  /** Matches the text before a place where data goes, rather than a base address, a table's name or more code. */
  dataPosition: RegExp;
  advice: string;
}

const COMPARED_OR_QUOTED =
  /(['"]%*|[=<>]\s*|\b(like|contains|beginswith|endswith|matches)(\[\w+\])?\s+|\bvalues\s*\(\s*)$/i;
const LANGUAGES = {
  url: { name: 'a URL', dataPosition: /([?&][^&]*=|:\/\/.+\/)$/, advice: 'Build it with `NSURLComponents`.' },
  script: { name: 'a script', dataPosition: /(['"]|[(,=]\s*)$/, advice: 'Encode it as JSON first.' },
  predicate: {
    name: 'a predicate',
    dataPosition: COMPARED_OR_QUOTED,
    advice: 'Pass it as an argument of the predicate.',
  },
  sql: { name: 'SQL', dataPosition: COMPARED_OR_QUOTED, advice: 'Bind it to a `?` instead.' },
} satisfies Record<string, Language>;

const HARMLESS_NAME =
  /escap|encod|json|quoted|saniti[sz]|safe|uuid|base64|^(stringValue|scheme)$|^NSStringFrom|^NSLocale\w+Code$|^stringByReplacing/i;

/** A choice among literals, made here or by a method of self. */
function isFixedText(value: Expression): boolean {
  const origin = originOf(value);
  const getter = origin.kind === 'message' && isSentToSelf(origin) ? calleeOf(origin) : undefined;
  const arms = (getter ? resultsOf(getter) : [origin]).flatMap(alternativesOf);
  return arms.length > 0 && arms.every((arm) => arm.kind === 'string');
}

function isRawText(value: Expression): boolean {
  const type = typeOf(value);
  if (type ? !isKindOf(type, 'NSString') : lastNameIn(value) !== 'text') return false;
  if (variableOf(value)?.type.isConst || isFixedText(value)) return false;
  return !ingredientsOf(value).some((part) => HARMLESS_NAME.test(lastNameIn(part)));
}

/** The text of an `NSURL` can hold a single quote, but no double quote, backslash or line break. */
function isQuotedUrl(value: Expression, before: string): boolean {
  const text = originOf(value);
  if (!before.endsWith('"') || text.kind !== 'message') return false;
  return text.selector === 'absoluteString' || (text.selector === 'description' && isSentTo(text, 'NSURL'));
}

function check(text: Expression | undefined, language: Language, context: Context): void {
  let before = '';
  for (const part of text ? partsOfText(text) : []) {
    if (
      'value' in part &&
      language.dataPosition.test(before) &&
      isRawText(part.value) &&
      !isQuotedUrl(part.value, before)
    ) {
      if (fileOf(part.value) !== context.file) return;
      return context.report({
        node: invocationTaking(part.value) ?? part.value,
        message: `${quote(part.value)} goes into ${language.name} unescaped, so a special character in it changes the meaning. ${language.advice}`,
      });
    }
    before += 'text' in part ? part.text : '…';
  }
}

function checkFirst(language: Language): Handler<Message> {
  return ({ args }, context) => check(args[0], language, context);
}

export const unescapedInput: Rule = {
  id: 'unescaped-input',
  family: 'security',
  level: 'note',
  summary: 'Text is formatted unescaped into a URL, script, predicate or SQL',
  fixable: false,
  appliesTo: (file) => !isTestFile(file),
  selectors: {
    ...forNames<Message>(URL_TEXT_SELECTORS, (message, context) => {
      if (isSentTo(message, 'NSURL', 'NSURLComponents')) check(message.args[0], LANGUAGES.url, context);
    }),
    ...forNames(SCRIPT_SELECTORS, checkFirst(LANGUAGES.script)),
    ...forNames(SQL_SELECTORS, checkFirst(LANGUAGES.sql)),
    'predicateWithFormat:': checkFirst(LANGUAGES.predicate),
  },
  functions: forNames<Call>(SQL_FUNCTIONS, ({ args }, context) => check(args[1], LANGUAGES.sql, context)),
};
