import type { Call, Compound, Expression, Node, Statement, Variable } from '../../syntax/index.js';
import { ancestorsOf, enclosingStatement, findAll } from '../nodes.js';
import { perNode } from '../project/source-file.js';
import { localOf } from '../scopes.js';
import { evidentTruth } from '../values/evident.js';
import { literalTruth, onlyValueOf } from '../values/values.js';
import { neverReturns } from './no-return.js';

/** An expression known to be true or false. `x != nil`, `!x` and `x == NO` are all tests of `x`. */
export interface Test {
  expression: Expression;
  outcome: boolean;
}

interface Ordering {
  lesser: Expression;
  greater: Expression;
  /** The two cannot be equal. */
  isStrict: boolean;
}

const ASSERTION =
  /^(NSC?(Parameter)?Assert\d?|assert|\w*(Assert|ASSERT)(Param|Parameter|True|NotNil|NotNull|ion)?\d?)$/;
/** A macro or helper that raises unless its argument is zero. */
const STATUS_CHECK = /^(Throw|Fail)(If)?(OS)?(Err|Error|Status)_?$/;
const MAX_FLAG_HOPS = 2;

/** `NSAssert`, `NSParameterAssert`, `assert` and project macros named like them. */
export function isAssertion(node: Node | undefined): node is Call {
  return node?.kind === 'call' && ASSERTION.test(node.name ?? '');
}

/** Whether control never goes on to the next statement. */
export function alwaysLeaves(statement: Statement | undefined): boolean {
  switch (statement?.kind) {
    case 'return':
    case 'throw':
    case 'break':
    case 'continue':
    case 'goto':
      return true;
    case 'expressionStatement':
      return neverReturns(statement.expression);
    case 'compound':
      return alwaysLeaves(statement.statements.at(-1));
    case 'synchronized':
    case 'autoreleasePool':
      return alwaysLeaves(statement.body);
    case 'if':
      return alwaysLeaves(statement.whenTrue) && alwaysLeaves(statement.whenFalse);
    case 'alternatives':
      return statement.isExhaustive && statement.branches.every(alwaysLeaves);
    default:
      return false;
  }
}

/** `==` or `!=`. */
export function isEqualityOperator(operator: string): boolean {
  return operator === '==' || operator === '!=';
}

/** Strips negations and comparisons with nil, zero, `NO` and `YES`. */
export function simplifyTest(expression: Expression, outcome: boolean): Test {
  if (expression.kind === 'unary' && expression.operator === '!') return simplifyTest(expression.operand, !outcome);
  if (expression.kind === 'call' && expression.name === '__builtin_expect' && expression.args[0]) {
    return simplifyTest(expression.args[0], outcome);
  }
  if (expression.kind !== 'binary' || !isEqualityOperator(expression.operator)) return { expression, outcome };
  const isEqual = (expression.operator === '==') === outcome;
  for (const [subject, literal] of [
    [expression.left, expression.right],
    [expression.right, expression.left],
  ] as const) {
    const truth = literalTruth(literal);
    if (truth === false || literal.kind === 'boolean') return simplifyTest(subject, isEqual === truth);
  }
  return { expression, outcome };
}

/** What a comparison with `<`, `>`, `<=` or `>=` has shown, whichever way round it is written. */
export function orderingOf({ expression, outcome }: Test): Ordering | undefined {
  if (expression.kind !== 'binary' || !/^[<>]=?$/.test(expression.operator)) return undefined;
  const { left, right, operator } = expression;
  const [lesser, greater] = operator.startsWith('<') === outcome ? [left, right] : [right, left];
  return { lesser, greater, isStrict: operator.endsWith('=') !== outcome };
}

/** All that follows from a condition having this outcome, also through a flag that holds a condition. */
export function testsImpliedBy(condition: Expression, outcome: boolean, flagHops = MAX_FLAG_HOPS): Test[] {
  const test = simplifyTest(condition, outcome);
  const { expression } = test;
  if (expression.kind === 'binary' && expression.operator === (test.outcome ? '&&' : '||')) {
    return [expression.left, expression.right].flatMap((side) => testsImpliedBy(side, test.outcome, flagHops));
  }
  if (expression.kind === 'assignment' && expression.operator === '=') {
    return [expression.target, expression.value].flatMap((side) => testsImpliedBy(side, test.outcome, flagHops));
  }
  const flag = flagHops > 0 ? localOf(expression) : undefined;
  const meaning = flag && meaningOf(flag, test.outcome);
  return meaning ? [test, ...testsImpliedBy(meaning.expression, meaning.outcome, flagHops - 1)] : [test];
}

function isFlag({ type }: Variable): boolean {
  return type.name === 'BOOL' || type.name === 'bool';
}

/** What a local's truth says of its one value: a condition, a bridged pointer, or a choice with an arm that is ruled out. */
function meaningOf(flag: Variable, outcome: boolean): Test | undefined {
  const isBoolean = isFlag(flag);
  const isBridged = flag.value?.kind === 'identifier' && flag.value.casts?.[0]?.bridge !== undefined;
  const value = isBoolean || isBridged || flag.value?.kind === 'ternary' ? onlyValueOf(flag) : undefined;
  if (isBoolean || value?.kind !== 'ternary') return value && { expression: value, outcome };
  if (evidentTruth(value.whenFalse) === !outcome) return { expression: value.condition, outcome: true };
  const isFirstRuledOut = value.whenTrue && evidentTruth(value.whenTrue) === !outcome;
  return isFirstRuledOut ? { expression: value.condition, outcome: false } : undefined;
}

/** The condition that a `BOOL` was given, when only declarations stand between that and the statement that tests it. */
export function conditionBehind(use: Expression): Expression | undefined {
  const flag = localOf(use);
  if (flag?.parent?.kind !== 'compound' || !flag.value || !isFlag(flag) || flag.storage) return undefined;
  const test = enclosingStatement(use);
  if (
    test?.parent !== flag.parent ||
    test.start <= flag.start ||
    test.kind === 'loop' ||
    onlyValueOf(flag) !== flag.value
  )
    return undefined;
  const { statements } = flag.parent;
  const between = statements.slice(statements.indexOf(flag), statements.indexOf(test));
  return between.every(({ kind }) => kind === 'variable') ? flag.value : undefined;
}

/** The condition, and those that its flags stand for. */
export function withConditionsBehind(condition: Expression): Expression[] {
  return [condition, ...findAll(condition, 'identifier').flatMap((name) => conditionBehind(name) ?? [])];
}

/** What holds for the statements after this one, because the other way leaves or is asserted not to happen. */
function testsAfter(statement: Statement): Test[] {
  if (statement.kind === 'expressionStatement' && statement.expression.kind === 'call') {
    const { name = '', args } = statement.expression;
    const isAsserted = ASSERTION.test(name);
    return args[0] && (isAsserted || STATUS_CHECK.test(name)) ? testsImpliedBy(args[0], isAsserted) : [];
  }
  if (statement.kind === 'compound' && statement.macro) return statement.statements.flatMap(testsAfter);
  if (statement.kind !== 'if') return [];
  if (alwaysLeaves(statement.whenTrue)) {
    return [
      ...testsImpliedBy(statement.condition, false),
      ...(statement.whenFalse ? testsAfter(statement.whenFalse) : []),
    ];
  }
  return alwaysLeaves(statement.whenFalse) ? testsImpliedBy(statement.condition, true) : [];
}

/** The tests that a body's statements establish, and for each statement the range of them that holds before it. */
const earlyExitsIn = perNode(({ statements }: Compound) => {
  const tests: Test[] = [];
  const ranges = new Map<Node, [number, number]>();
  let first = 0;
  for (const statement of statements) {
    if (statement.kind === 'case' || statement.kind === 'label') first = tests.length;
    ranges.set(statement, [first, tests.length]);
    tests.push(...testsAfter(statement));
  }
  return { tests, ranges };
});

function testsOnEntering(child: Node, parent: Node): Test[] {
  switch (parent.kind) {
    case 'if':
    case 'ternary':
      return child === parent.condition ? [] : testsImpliedBy(parent.condition, child === parent.whenTrue);
    case 'loop':
      return parent.condition && parent.form !== 'do' && child === parent.body
        ? testsImpliedBy(parent.condition, true)
        : [];
    case 'binary': {
      const isLogical = parent.operator === '&&' || parent.operator === '||';
      return isLogical && child === parent.right ? testsImpliedBy(parent.left, parent.operator === '&&') : [];
    }
    case 'compound': {
      const { tests, ranges } = earlyExitsIn(parent);
      return tests.slice(...(ranges.get(child) ?? [0, 0]));
    }
    default:
      return [];
  }
}

/**
 * The tests that were passed on the way to a node, innermost first: enclosing conditions, `&&` and `||`, earlier early
 * exits and assertions, also outside the blocks around it. Later assignments are not taken into account.
 */
export function guardsOf(node: Node): Test[] {
  const chain = [node, ...ancestorsOf(node)];
  return chain.flatMap((child) => (child.parent ? testsOnEntering(child, child.parent) : []));
}

/** Whether the expression is used for its truth: as a condition, under `!`, `&&` or `||`, or in an assertion. */
export function isUsedAsCondition(expression: Expression): boolean {
  const { parent } = expression;
  if (parent?.kind === 'if' || parent?.kind === 'loop' || parent?.kind === 'ternary')
    return parent.condition === expression;
  if (parent?.kind === 'unary') return parent.operator === '!';
  if (parent?.kind === 'binary') return parent.operator === '&&' || parent.operator === '||';
  return isAssertion(parent) && parent.args[0] === expression;
}

/** Whether the expression is tested for nil or zero, in any spelling. */
export function isTested(expression: Expression): boolean {
  const { parent } = expression;
  if (parent?.kind === 'assignment' && parent.target === expression) return isTested(parent);
  return (
    isUsedAsCondition(expression) || (parent?.kind === 'binary' && simplifyTest(parent, true).expression !== parent)
  );
}
