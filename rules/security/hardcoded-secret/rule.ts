import {
  ancestorsOf,
  constantString,
  enclosing,
  enclosingRoutine,
  entryAround,
  invocationTaking,
  isDebugOnly,
  isTestFile,
  labelOfArgument,
  lastNameIn,
  nameOf,
  propertySetBy,
  quote,
  readsOfResult,
  storeOf,
  wordsOfName,
  type Context,
  type Rule,
  type StringLiteral,
  type SyntaxTree,
} from '../../../src/engine/api.js';
import { describesItselfAsSecret, isSecretValue, MIN_PASSWORD_LENGTH, secretKindOf } from './recognition.js';

const STRING_BODY = /^\(?\s*@?"([^"\\]*)"\s*\)?$/;

/** The name of the variable, property, dictionary key or parameter that receives a literal, or is compared with it. */
function holderOf(literal: StringLiteral): string | undefined {
  const entry = entryAround(literal);
  if (entry) return entry.value === literal ? (constantString(entry.key) ?? lastNameIn(entry.key)) : undefined;
  const store = storeOf(literal);
  if (store?.setter) return propertySetBy(store.setter);
  if (store) return store.target ? lastNameIn(store.target) : store.variable?.name;
  const routine = literal.parent?.kind === 'return' ? enclosingRoutine(literal) : undefined;
  if (routine) return routine.kind === 'method' ? routine.selector.split(':')[0] : routine.name;
  const taker = invocationTaking(literal);
  if (taker?.kind !== 'message') return undefined;
  return taker.selector === 'isEqualToString:' ? lastNameIn(taker.receiver) : labelOfArgument(literal);
}

/** The message names the holder at most, never the value. */
function messageFor(value: string, holder: string | undefined): string | undefined {
  const kind = holder === undefined ? undefined : secretKindOf(holder);
  const isNamed = holder !== undefined && kind !== undefined && isSecretValue(value, kind);
  if (!isNamed && !describesItselfAsSecret(value)) return undefined;
  const isWorthNaming = isNamed && !holder.includes(value) && holder.toLowerCase() !== kind;
  const subject = isWorthNaming ? `The ${kind} for ${quote(holder)}` : `A ${isNamed ? kind : 'credential'}`;
  return `${subject} is written into the source, where anyone with the repository or a build can read it. Revoke it, and load its successor at run time.`;
}

function isUsedAsKey(literal: StringLiteral): boolean {
  return readsOfResult(literal).some((read) => {
    const taker = invocationTaking(read);
    return entryAround(read)?.key === read || (taker?.args.at(-1) === read && /[fF]orKey:$/.test(nameOf(taker)));
  });
}

/** Keys in a demonstration are for show, and a token that only submits analytics events is made to be shipped. */
function isMeantToBePublic(literal: StringLiteral): boolean {
  const taker = invocationTaking(literal);
  if (taker && /(analytics|event).*token:/i.test(nameOf(taker))) return true;
  const keys = ancestorsOf(literal).flatMap((node) =>
    node.kind === 'dictionary' ? node.keys.map(constantString) : [],
  );
  if (keys.includes('event') && holderOf(literal) === 'token') return true;
  return wordsOfName(enclosing(literal, 'method')?.selector ?? '').some((word) => ['example', 'demo'].includes(word));
}

function checkLiteral(literal: StringLiteral, context: Context): void {
  if (literal.value.length < MIN_PASSWORD_LENGTH) return;
  const holder = holderOf(literal);
  const message = messageFor(literal.value, holder);
  if (!message || isUsedAsKey(literal) || isMeantToBePublic(literal)) return;
  const isTestAccount = secretKindOf(holder ?? '') === 'password' && isDebugOnly(literal);
  context.report({ node: literal, message, level: isTestAccount ? 'note' : 'warning' });
}

function checkMacros(tree: SyntaxTree, context: Context): void {
  for (const macro of context.file.macros) {
    const value = STRING_BODY.exec(macro.body.trim())?.[1];
    const message = value && messageFor(value, macro.name);
    if (message) context.report({ node: tree, span: macro, message });
  }
}

export const hardcodedSecret: Rule = {
  id: 'hardcoded-secret',
  family: 'security',
  level: 'warning',
  summary: 'An API key, token or password is written into the source',
  fixable: false,
  appliesTo: (file) => !isTestFile(file),
  nodes: { string: checkLiteral, file: checkMacros },
};
