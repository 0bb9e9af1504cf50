import {
  allArgumentsFor,
  alternativesOf,
  constantString,
  formatCallOf,
  insertBefore,
  invocationTaking,
  isInvocation,
  isKindOf,
  isScalar,
  isStaticVariable,
  isWritten,
  listedElementsOf,
  nameOf,
  originOf,
  partsOfText,
  quote,
  referencesTo,
  roleOf,
  safeFix,
  selfMemberOf,
  typeOf,
  valuesOf,
  variableOf,
  type Context,
  type Expression,
  type Invocation,
  type Rule,
  type TextPart,
  type Variable,
} from '../../../src/engine/api.js';

const MAX_HOPS = 3;

/** A parameter of a private method, to which every caller passes a constant with no specifier. */
function getsOnlyPlainText(parameter: Variable): boolean {
  const given = referencesTo(parameter).some(isWritten) ? undefined : allArgumentsFor(parameter);
  return given?.every((value) => constantString(value)?.includes('%') === false) ?? false;
}

/** Of a value that is formatted into the text. */
function mayHoldPercent(value: Expression, hops: number): boolean {
  const variable = variableOf(value);
  if (isScalar(typeOf(value))) return false;
  return !variable || valuesOf(variable).length === 0 || isRunTimeText(value, hops);
}

function escapesPercent(call: Invocation): boolean {
  return nameOf(call).startsWith('stringByReplacingOccurrencesOfString:') && constantString(call.args[1]) === '%%';
}

function isFilledByCallee(variable: Variable): boolean {
  return referencesTo(variable).some(
    ({ parent }) => parent?.kind === 'unary' && parent.operator === '&' && invocationTaking(parent),
  );
}

function elementsMayVary(collection: Expression, hops: number): boolean {
  const listed = listedElementsOf(originOf(collection));
  return listed.length === 0 || listed.some((element) => isRunTimeText(element, hops));
}

/** Whether some of the text is only known when the program runs. */
function isRunTimeText(expression: Expression, hops = MAX_HOPS): boolean {
  if (expression.kind === 'ternary') return alternativesOf(expression).some((arm) => isRunTimeText(arm, hops));
  const parts = expression.kind === 'message' ? partsOfText(expression) : [];
  if (parts.some((part) => 'text' in part) && hops > 0)
    return parts.some((part) => ('text' in part ? part.text.includes('%') : mayHoldPercent(part.value, hops - 1)));
  if (isInvocation(expression)) {
    if (escapesPercent(expression)) return false;
    const isLookup = expression.kind === 'call' && expression.args[0]?.kind === 'string';
    return !isLookup && !/locali[sz]ed?(String|$|:)|^NSStringFrom/i.test(nameOf(expression));
  }
  if (expression.kind === 'subscript' || expression.kind === 'arrow' || selfMemberOf(expression)) return true;
  const variable = variableOf(expression);
  if (!variable || hops === 0) return false;
  if (variable.type.isArray && !variable.value) return true;
  if (roleOf(variable) === 'parameter') return !getsOnlyPlainText(variable);
  if (variable.parent?.kind === 'forIn') return elementsMayVary(variable.parent.collection, hops - 1);
  return isFilledByCallee(variable) || valuesOf(variable).some((value) => isRunTimeText(value, hops - 1));
}

/** Statics mostly hold names and settings rather than input. */
function isMadeFromStatics(format: Expression): boolean {
  const parts = partsOfText(format);
  const isTame = (part: TextPart): boolean => {
    if ('text' in part) return !part.text.includes('%');
    return isScalar(typeOf(part.value)) || isStaticVariable(part.value);
  };
  return parts.length > 1 && parts.every(isTame);
}

/** A `%%` that no inner format has turned into `%`. In an argument it would be printed as it stands. */
function keepsEscape(part: TextPart): boolean {
  const taker = 'text' in part && part.text.includes('%%') ? part.literal.parent : undefined;
  return isInvocation(taker) && !formatCallOf(taker);
}

function check(node: Invocation, context: Context): void {
  const call = formatCallOf(node);
  if (!call || call.args.length > 0 || call.format.macro || !isRunTimeText(call.format)) return;
  const { format, takesCString } = call;
  const harm = isKindOf(typeOf(format), 'NSError', 'NSException')
    ? 'but it is no string, so this crashes'
    : 'so a `%` in its text reads arguments that are not there, which garbles the result or crashes';
  context.report({
    node,
    level: isMadeFromStatics(format) ? 'note' : 'warning',
    message: `${quote(format)} is used as a format, ${harm}.`,
    fix:
      node.macro || partsOfText(format).some(keepsEscape)
        ? undefined
        : safeFix(insertBefore(format, takesCString ? '"%s", ' : '@"%@", ')),
  });
}

export const nonliteralFormat: Rule = {
  id: 'nonliteral-format',
  family: 'values',
  level: 'warning',
  summary: 'Run-time text is used as a format',
  fixable: true,
  insideMacros: true,
  clangWarnings: ['-Wformat-security', '-Wformat-nonliteral'],
  nodes: { message: check, call: check },
};
