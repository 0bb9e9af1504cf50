import {
  CLASS_TESTS,
  declaredTypeOf,
  firstDefined,
  forNames,
  invocationTaking,
  isDefined,
  isScalar,
  isTested,
  isTestFile,
  isWritten,
  messageSentTo,
  parameterFor,
  quote,
  referencesTo,
  storeOf,
  typeOf,
  type Context,
  type Expression,
  type Message,
  type Rule,
  type Variable,
} from '../../../src/engine/api.js';

function isClassTested(use: Expression): boolean {
  const taker = invocationTaking(use);
  return CLASS_TESTS.has(messageSentTo(use)?.selector ?? '') || (taker !== undefined && isTested(taker));
}

/** The class that this use takes the value for. */
function assumedClassAt(use: Expression): string | undefined {
  const store = storeOf(use);
  const declaration = store?.variable ?? store?.member?.declaration;
  const stored =
    declaration?.kind === 'variable' || declaration?.kind === 'property' ? declaredTypeOf(declaration) : undefined;
  const named = [use.casts && typeOf(use), stored].find((type) => type?.class && type.name !== 'NSObject');
  if (named) return named.name;
  const { parent } = use;
  if (parent?.kind === 'subscript' && parent.object === use)
    return isScalar(typeOf(parent.index)) ? 'NSArray' : 'NSDictionary';
  return messageSentTo(use)?.selector === 'objectForKey:' ? 'NSDictionary' : undefined;
}

/** The value is only handed to code that tests its class. May read that code's file. */
function isLeftToCallees(variable: Variable): boolean {
  const uses = referencesTo(variable).filter((use) => !isTested(use) && !isWritten(use));
  if (uses.length === 0 || !uses.every(invocationTaking)) return false;
  return uses.every((use) => {
    const parameter = parameterFor(use);
    return parameter !== undefined && referencesTo(parameter).some(isClassTested);
  });
}

function check(message: Message, context: Context): void {
  const variable = storeOf(message)?.variable;
  const uses = [message, ...(variable ? referencesTo(variable) : [])];
  const aliases = uses.map((use) => storeOf(use)?.variable).filter(isDefined);
  const assumed = firstDefined(uses, assumedClassAt);
  if (!assumed || aliases.flatMap(referencesTo).some(isClassTested)) return;
  if (variable && isLeftToCallees(variable)) return;
  context.report({
    node: message,
    message: `The parsed JSON is used as ${quote(assumed)} with no \`isKindOfClass:\` test, so a document of another shape raises an exception.`,
  });
}

export const uncheckedJsonType: Rule = {
  id: 'unchecked-json-type',
  family: 'values',
  level: 'note',
  summary: 'Parsed JSON is used as a class without a test',
  fixable: false,
  appliesTo: (file) => !isTestFile(file),
  selectors: forNames(['JSONObjectWithData:options:error:', 'JSONObjectWithStream:options:error:'], check),
};
