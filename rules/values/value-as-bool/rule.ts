import {
  alternativesOf,
  constantNumber,
  declarationOf,
  declaredNameOf,
  declaredTypeOf,
  elementAccessAt,
  enclosingCallable,
  findAll,
  inheritedSdkType,
  isArray,
  isEqualityOperator,
  isInvocation,
  isKindOf,
  isSameValue,
  isScalar,
  isScopeGuard,
  keyLookedUpBy,
  lastNameIn,
  localOf,
  nameSet,
  parameterFor,
  plainTypeName,
  propertySetBy,
  quote,
  receiverOf,
  replace,
  resolveType,
  textOf,
  typeOf,
  uncastTypeOf,
  unsafeFix,
  type Binary,
  type Context,
  type Expression,
  type If,
  type Invocation,
  type Message,
  type Return,
  type Rule,
  type Type,
} from '../../../src/engine/api.js';

const COMPARISONS = nameSet('== != < > <= >=');
const ARITHMETIC = nameSet('+ - * / %');
const ADDRESS_TYPES = nameSet('intptr_t uintptr_t');
const PRESENCE_NAME = /^_?(has|had|contains|found|exists)|(Exists?|Found|Present|Set)$/;
const NEUTRAL_CASE = /(None|OK|Ok|Success|Succeeded|NoError|Off|No|Idle)$/;

function isNumberObject(expression: Expression): boolean {
  return isKindOf(uncastTypeOf(expression), 'NSNumber');
}

/** The key of a project's own lookup, such as `settingForKey:`, that is declared to give `id`. */
function keyGivenTo(expression: Expression): Expression | undefined {
  const isNamedSo = expression.kind === 'message' && /^\w+ForKey:$/.test(expression.selector);
  return isNamedSo && uncastTypeOf(expression)?.name === 'id' ? expression.args[0] : undefined;
}

/** An array has no nil in it, so presence is never the question. */
function isArrayElement(expression: Expression): boolean {
  const access = elementAccessAt(expression);
  if (!access || (expression.kind === 'subscript' && !isArray(access.collection))) return false;
  return /^(id|NSString)$/.test(uncastTypeOf(expression)?.name ?? 'id');
}

/** What a dictionary holds under a fixed key, for a scalar, is a box. Under a key that varies, presence may be the question. */
function isLookup(expression: Expression): boolean {
  if (isArrayElement(expression)) return true;
  const key = keyLookedUpBy(expression) ?? keyGivenTo(expression);
  return key !== undefined && !localOf(key) && !isInvocation(key) && (uncastTypeOf(expression)?.name ?? 'id') === 'id';
}

function unboxerFor(type: Type): string {
  if (type.category === 'boolean') return 'boolValue';
  if (type.category === 'float') return type.name === 'float' ? 'floatValue' : 'doubleValue';
  return { int: 'intValue', NSUInteger: 'unsignedIntegerValue' }[type.name] ?? 'integerValue';
}

function reportBox(box: Expression, type: Type, context: Context, unboxer = unboxerFor(type)): void {
  const effect = type.category === 'boolean' ? 'so `@NO` counts as true' : 'not the number in it';
  const unboxing = `[${textOf(box)} ${unboxer}]`;
  context.report({
    node: box,
    message: `${quote(box)} is an object used as ${quote(type.name)}: its address is taken, ${effect}.`,
    fix: unsafeFix('The value then counts, not whether there is one.', replace(box, unboxing)),
  });
}

/** `NSComparisonResult`, or a status with more answers than yes and no whose zero does not mean "nothing to report". */
function statusNameOf(expression: Expression): string | undefined {
  const isOrder = expression.kind === 'message' && /^(compare|\w+Compare):/.test(expression.selector);
  const type = typeOf(expression);
  if (!type) return isOrder ? 'NSComparisonResult' : undefined;
  if (type.category !== 'enum' || !/(Status|ComparisonResult)$/.test(type.name)) return undefined;
  if (!type.enum) return type.name;
  const { enumerators, isOptions } = type.enum;
  if (enumerators.slice(0, 2).some(({ name }) => name === lastNameIn(expression))) return undefined;
  const zero = enumerators.find(({ value }) => constantNumber(value) === 0) ?? enumerators[0];
  return isOptions || enumerators.length < 3 || NEUTRAL_CASE.test(zero?.name ?? '') ? undefined : type.name;
}

function checkTruth(expression: Expression, context: Context): void {
  if (expression.kind === 'binary' || expression.kind === 'unary') return;
  const cast = expression.casts && typeOf(expression);
  if (cast?.category === 'boolean' && isNumberObject(expression)) return reportBox(expression, cast, context);
  if (expression.kind === 'boxed')
    return reportBox(expression, resolveType(plainTypeName('BOOL'), expression), context);
  const status = statusNameOf(expression);
  if (!status) return;
  const effect = status.endsWith('ComparisonResult')
    ? 'it is true when the values differ, in either order'
    : 'every case but the zero one counts as true, so they cannot be told apart';
  context.report({
    node: expression,
    message: `${quote(expression)} is ${quote(status)}, not a truth value: ${effect}.`,
  });
}

function checkConversion(value: Expression, type: Type | undefined, name: string, context: Context): void {
  if (!type || !isScalar(type) || ADDRESS_TYPES.has(type.name)) return;
  const isTruth = type.category === 'boolean';
  for (const arm of alternativesOf(value)) {
    if (isTruth && !isNumberObject(arm)) checkTruth(arm, context);
    const isBox = isNumberObject(arm) || isLookup(arm);
    if (isBox && !(isTruth && PRESENCE_NAME.test(name) && !isNumberObject(arm))) reportBox(arm, type, context);
  }
}

function isSuspect(value: Expression): boolean {
  return alternativesOf(value).some((arm) => isNumberObject(arm) || isLookup(arm) || statusNameOf(arm));
}

function parameterTypeOf(message: Message, index: number): Type | undefined {
  const declaration = declarationOf(message);
  const receiving = declaration?.kind === 'method' ? declaration.parameters[index] : declaration;
  if (receiving) return declaredTypeOf(receiving);
  const label = message.selector.split(':')[index] ?? '';
  if (/^(animated|setBool|setOn|numberWithBool|atomically)$|Animated$/.test(label))
    return resolveType(plainTypeName('BOOL'), message);
  const property = propertySetBy(message);
  const owner = receiverOf(message).class;
  const written = property && owner && inheritedSdkType(owner, property);
  return written ? resolveType(written, message) : undefined;
}

function checkArguments(invocation: Invocation, context: Context): void {
  for (const [index, argument] of invocation.args.entries()) {
    if (!isSuspect(argument)) continue;
    const parameter = invocation.kind === 'call' && !context.file.isCpp ? parameterFor(argument) : undefined;
    const type =
      invocation.kind === 'message' ? parameterTypeOf(invocation, index) : parameter && declaredTypeOf(parameter);
    checkConversion(argument, type ?? (argument.casts && typeOf(argument)), '', context);
  }
}

function checkOrder(comparison: Binary, context: Context): void {
  const { operator, left, right } = comparison;
  if (!COMPARISONS.has(operator) || isEqualityOperator(operator) || ![left, right].every(isNumberObject)) return;
  context.report({
    node: comparison,
    message: `${quote(operator)} orders the addresses of ${quote(left)} and ${quote(right)}, not the numbers in them. Use \`compare:\`.`,
  });
}

function checkOperands(binary: Binary, context: Context): void {
  const { operator, left, right } = binary;
  if (operator === '&&' || operator === '||') return [left, right].forEach((side) => checkTruth(side, context));
  if (!COMPARISONS.has(operator) && !ARITHMETIC.has(operator)) return;
  checkOrder(binary, context);
  for (const [box, other] of [
    [left, right],
    [right, left],
  ] as const) {
    const isNilTest = other.kind === 'number' && other.value === 0 && isEqualityOperator(operator);
    if (other.kind === 'boolean' && other.value && !isNumberObject(box)) checkTruth(box, context);
    const type = !isNilTest && isNumberObject(box) ? typeOf(other) : undefined;
    // An integer accessor would cut 0.99 down to 0 before it is ordered.
    if (type && isScalar(type)) reportBox(box, type, context, /^[<>]/.test(operator) ? 'doubleValue' : undefined);
  }
}

function checkReturn(statement: Return, context: Context): void {
  const routine = enclosingCallable(statement);
  if (!statement.value || !routine || routine.kind === 'block') return;
  checkConversion(statement.value, resolveType(routine.returns, routine), declaredNameOf(routine), context);
}

/** In `if (order) return order;` a comparator passes on the first difference. */
function checkIf(statement: If, context: Context): void {
  if (isScopeGuard(statement)) return;
  const { condition, whenTrue } = statement;
  const isOrder = localOf(condition) && typeOf(condition)?.name === 'NSComparisonResult';
  if (isOrder && findAll(whenTrue, 'return').some(({ value }) => isSameValue(value, condition))) return;
  checkTruth(condition, context);
}

export const valueAsBool: Rule = {
  id: 'value-as-bool',
  family: 'values',
  level: 'warning',
  summary: 'A boxed number or a status is used as a truth value or scalar',
  fixable: true,
  clangWarnings: ['-Wint-conversion'],
  nodes: {
    variable: (node, context) => node.value && checkConversion(node.value, declaredTypeOf(node), node.name, context),
    assignment: ({ target, value }, context) => checkConversion(value, typeOf(target), lastNameIn(target), context),
    message: checkArguments,
    call: checkArguments,
    binary: checkOperands,
    return: checkReturn,
    if: checkIf,
    ternary: ({ condition, whenTrue }, context) => whenTrue && checkTruth(condition, context),
    loop: ({ condition }, context) => condition && checkTruth(condition, context),
    unary({ operator, operand }, context) {
      if (operator === '!' && statusNameOf(operand)?.endsWith('Status')) checkTruth(operand, context);
    },
  },
};
