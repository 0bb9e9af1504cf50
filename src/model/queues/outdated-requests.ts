import type { Expression, Variable } from '../../syntax/index.js';
import { selfMemberOf } from '../classes/members.js';
import { firstDefined } from '../collections.js';
import { isEqualityOperator, type Test } from '../flow/conditions.js';
import { localOf } from '../scopes.js';

function sidesOf(comparison: Expression): readonly Expression[] {
  if (comparison.kind === 'binary')
    return isEqualityOperator(comparison.operator) ? [comparison.left, comparison.right] : [];
  const isEquality = comparison.kind === 'message' && comparison.selector.startsWith('isEqual');
  return isEquality ? [comparison.receiver, ...comparison.args] : [];
}

/** The `token` of a test such as `token != self.token`, which shows that a newer request has replaced this one. */
export function outdatedTokenIn({ expression, outcome }: Test): Variable | undefined {
  const sides = sidesOf(expression);
  const differs = outcome === (expression.kind === 'binary' && expression.operator === '!=');
  return differs && sides.some(selfMemberOf) ? firstDefined(sides, localOf) : undefined;
}
