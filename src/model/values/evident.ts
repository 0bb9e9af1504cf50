// What a value is by its spelling alone, as status and error variables are given theirs.
import type { Expression } from '../../syntax/index.js';
import { selfMemberOf } from '../classes/members.js';
import { variableOf } from '../scopes.js';
import { FAILURE_STATUS, ZERO_STATUS } from '../sdk/errors.js';
import { literalTruth } from './values.js';

const ERROR_MAKER = /(^e|E)rrorWith/;

/** Of a literal, a status that means success, or `NSNotFound`. */
export function evidentNumber(expression: Expression): number | undefined {
  if (expression.kind === 'number') return expression.value;
  if (expression.kind !== 'identifier') return undefined;
  if (expression.name === 'NSNotFound') return Infinity;
  return ZERO_STATUS.has(expression.name) ? 0 : undefined;
}

function isNewError(expression: Expression): boolean {
  if (expression.kind === 'call') return ERROR_MAKER.test(expression.name ?? '');
  if (expression.kind !== 'message') return false;
  const { receiver, selector } = expression;
  if (selector === 'new') return receiver.kind === 'identifier' && receiver.name === 'NSError';
  return selector === 'initWithDomain:code:userInfo:' || ERROR_MAKER.test(selector);
}

/** Like `literalTruth`, and also for a status code and for an error that is made on the spot. */
export function evidentTruth(expression: Expression): boolean | undefined {
  if (expression.kind === 'unary' && expression.operator === '-') return literalTruth(expression.operand);
  if (expression.kind !== 'identifier') return isNewError(expression) || literalTruth(expression);
  if (ZERO_STATUS.has(expression.name)) return false;
  return FAILURE_STATUS.test(expression.name) && !variableOf(expression) && !selfMemberOf(expression)
    ? true
    : undefined;
}

/** A literal, a `const` variable, or a name out of sight that is spelled like a constant. */
export function isConstant(value: Expression): boolean {
  if (value.kind === 'unary') return value.operator === '-' && isConstant(value.operand);
  if (value.kind !== 'identifier') return value.kind === 'boxed' || literalTruth(value) !== undefined;
  const variable = variableOf(value);
  return variable ? variable.type.isConst : !selfMemberOf(value) && /^k?[A-Z]/.test(value.name);
}
