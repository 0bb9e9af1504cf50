import {
  alternativesOf,
  describeType,
  findAll,
  firstDefined,
  formatCallOf,
  insertBefore,
  integerLayout,
  isAssertion,
  isDefined,
  isRetainable,
  isScalar,
  literalTruth,
  localizedLiteralOf,
  nameOf,
  originOf,
  PREFIXES_FORMAT,
  quote,
  replace,
  safeFix,
  specifiersIn,
  textOf,
  typeOf,
  unsafeFix,
  type ArgumentKind,
  type Context,
  type Expression,
  type Fix,
  type FormatCall,
  type Invocation,
  type Report,
  type Rule,
  type Specifier,
  type Type,
} from '../../../src/engine/api.js';

const EXPECTATIONS: Record<ArgumentKind, string> = {
  object: 'an object',
  integer: 'an integer',
  float: 'a floating-point number',
  cString: 'a C string',
  pointer: 'a pointer',
};

function kindOf(type: Type | undefined): ArgumentKind | 'struct' | 'selector' | undefined {
  if (!type) return undefined;
  if (isRetainable(type) || type.category === 'class') return 'object';
  if (type.category === 'float' || type.category === 'struct' || type.category === 'selector') return type.category;
  if (isScalar(type)) return 'integer';
  return type.name === 'char' && type.pointers + Number(type.isArray ?? false) === 1 ? 'cString' : undefined;
}

function disagrees({ kind, conversion }: Specifier, argument: Expression): boolean {
  const arms = argument.casts ? [argument] : alternativesOf(argument);
  return arms.every((arm) => {
    const given = kindOf(typeOf(arm));
    if (given === undefined || given === kind) return false;
    if (given === 'float' || given === 'struct' || kind === 'float') return true;
    // An address in hexadecimal, a selector's name and zero for nil all print as meant.
    if (kind === 'pointer' || /[xX]/.test(conversion) || literalTruth(arm) === false) return false;
    return !(kind === 'cString' && given === 'selector');
  });
}

function bitsOf(type: Type): number | undefined {
  return type.category === 'integer' ? integerLayout(type.name)?.bits : undefined;
}

function hasWrongWidth({ kind, length, conversion }: Specifier, argument: Expression, type: Type): boolean {
  const bits = bitsOf(type);
  if (kind !== 'integer' || !bits || !/[diuxXo]/.test(conversion) || findAll(argument, 'number').length > 0)
    return false;
  return (bits === 64) !== /[lqztj]/.test(length);
}

function conversionFor(type: Type): string | undefined {
  const kind = kindOf(type);
  if (kind !== 'integer') return kind && { object: '@', float: 'f', cString: 's' }[String(kind)];
  const layout = integerLayout(type.name);
  if (!layout) return type.category === 'boolean' ? 'd' : undefined;
  const length = layout.bits < 64 ? '' : /long long|64/.test(type.name) ? 'll' : 'l';
  return length + (layout.isSigned ? 'd' : 'u');
}

/** Only in a literal written at the call: a constant has other users, and a localized text is a key. */
function fixFor({ format, takesCString }: FormatCall, specifier: Specifier, type: Type): Fix | undefined {
  const conversion = conversionFor(type);
  if (format.kind !== 'string' || format.macro || !conversion || specifier.conversion === '*') return undefined;
  const written = specifiersIn(textOf(format))?.find(({ index }) => index === specifier.index);
  if (written?.text !== specifier.text || (takesCString && conversion === '@')) return undefined;
  const isSameKind = kindOf(type) === specifier.kind;
  if (!isSameKind && /[.*]/.test(specifier.text)) return undefined;
  // `%@` cannot pad a number.
  if (conversion === '@' && /^%(\d+\$)?[-+ #\d]+[a-z]/i.test(specifier.text)) return undefined;
  const end = format.start + written.offset + written.text.length;
  const keepsBase = isSameKind && /[xXo]/.test(specifier.conversion);
  const text = keepsBase ? conversion.slice(0, -1) + specifier.conversion : conversion;
  const edit = replace({ start: end - specifier.length.length - 1, end }, text);
  return isSameKind ? safeFix(edit) : unsafeFix('Check that the argument is the one that was meant.', edit);
}

function argumentFault(node: Invocation, call: FormatCall, specifiers: Specifier[]): Report | undefined {
  const pairs = specifiers.flatMap((specifier) => {
    const argument = call.args[specifier.index];
    const type = typeOf(argument);
    return argument && type ? [{ specifier, argument, type }] : [];
  });
  const wrongKind = pairs.filter(({ specifier, argument }) => disagrees(specifier, argument));
  const faults =
    wrongKind.length > 0 ? wrongKind : pairs.filter((pair) => hasWrongWidth(pair.specifier, pair.argument, pair.type));
  const [first] = faults;
  if (!first) return undefined;
  const given = `${quote(first.argument)} is ${quote(describeType(first.type))}`;
  const fixes = faults.map(({ specifier, type }) => fixFor(call, specifier, type));
  const [fix] = fixes;
  return {
    node,
    level: wrongKind.length > 0 ? 'error' : 'note',
    message:
      wrongKind.length > 0
        ? `${quote(first.specifier.text)} reads ${EXPECTATIONS[first.specifier.kind]}, but ${given}, so this prints garbage or crashes.`
        : `${given}, which can differ in width from what ${quote(first.specifier.text)} reads.`,
    related: faults.slice(1).map(({ specifier, argument }) => ({
      node: argument,
      message: `${quote(argument)} does not match its ${quote(specifier.text)} either.`,
    })),
    fix: fix && fixes.every(isDefined) ? { ...fix, edits: fixes.flatMap(({ edits }) => edits) } : undefined,
  };
}

function countFault(node: Invocation, { args }: FormatCall, needed: number): Report {
  const effect = args.length < needed ? 'the rest is read from whatever is in memory' : 'the rest is never printed';
  return {
    node,
    message: `The format reads ${needed} ${needed === 1 ? 'argument' : 'arguments'} but is given ${args.length}: ${effect}.`,
  };
}

function faultIn(format: Expression, call: FormatCall, node: Invocation): Report | undefined {
  const localized = localizedLiteralOf(format);
  const literal = localized ?? originOf(format);
  if (literal.kind !== 'string' || literal.isPartial) return undefined;
  const isObject = literal.isObject || PREFIXES_FORMAT.has(nameOf(node));
  if (!isObject && !call.takesCString && literal === call.format) {
    const message = 'This format must be an `NSString`; the C string is taken for an object, which crashes.';
    return node.macro ? undefined : { node, message, fix: safeFix(insertBefore(literal, '@')) };
  }
  const specifiers = specifiersIn(literal.value);
  // A localization key need not show the specifiers of its translations.
  if (!specifiers || (localized && specifiers.length === 0)) return undefined;
  const needed = Math.max(0, ...specifiers.map(({ index }) => index + 1));
  // An assertion may list a variable only to keep it in use, and one of two formats may leave a value out.
  const mayHaveSpare = (needed === 0 && isAssertion(node)) || format.parent?.kind === 'ternary';
  const hasSpare = !mayHaveSpare && call.args.slice(needed).some(({ kind }) => kind !== 'nil');
  return call.args.length < needed || hasSpare ? countFault(node, call, needed) : argumentFault(node, call, specifiers);
}

function check(node: Invocation, context: Context): void {
  const call = formatCallOf(node);
  if (!call) return;
  const origin = originOf(call.format);
  const formats = origin.kind === 'ternary' ? alternativesOf(origin) : [call.format];
  const fault = firstDefined(formats, (format) => faultIn(format, call, node));
  if (fault) context.report(fault);
}

export const formatMismatch: Rule = {
  id: 'format-mismatch',
  family: 'values',
  level: 'error',
  summary: 'A format and its arguments disagree',
  fixable: true,
  insideMacros: true,
  clangWarnings: ['-Wformat', '-Wformat-extra-args'],
  nodes: { message: check, call: check },
};
