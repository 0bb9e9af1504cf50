import type { Call, Expression, Node, Variable } from '../../syntax/index.js';
import { nameOf } from '../calls/invocations.js';
import { guardsOf, isEqualityOperator, withConditionsBehind, type Test } from '../flow/conditions.js';
import { provenNonNil } from '../flow/nullness.js';
import { ancestorsOf, findAll, isWithin } from '../nodes.js';
import { localOf, referencesTo } from '../scopes.js';
import { sdkReturnsTrueOnSuccess, SUCCESS_CODE } from '../sdk/resources.js';
import { isBareSelf } from '../values/self.js';
import { storeOf } from '../values/stores.js';
import { constantNumber, isWritten, valuesOf } from '../values/values.js';
import { localAddressedBy } from './origins.js';

function isStatusOf(call: Call, expression: Expression): boolean {
  if (expression.kind === 'assignment') return expression.value === call;
  const local = localOf(expression);
  return expression === call || (local !== undefined && local === storeOf(call)?.variable);
}

/** Whether the expression looks at the call's result, directly or through the local that holds it. */
export function readsStatusOf(call: Call, expression: Expression): boolean {
  return isWithin(call, expression) || findAll(expression, 'identifier').some((name) => isStatusOf(call, name));
}

/** Whether this mention takes the status where no test shows what becomes of it: into a `switch` or another variable. */
export function hidesStatusOf(call: Call, expression: Expression): boolean {
  if (!isStatusOf(call, expression) || expression.kind === 'assignment') return false;
  const { parent } = expression;
  return parent?.kind === 'switch' || (parent?.kind === 'binary' && storeOf(parent) !== undefined);
}

/** Whether the call can still have filled in its out-parameter once this test of its status has passed. */
export function allowsSuccess(call: Call, { expression, outcome }: Test): boolean {
  if (isStatusOf(call, expression)) return outcome === sdkReturnsTrueOnSuccess(nameOf(call));
  if (expression.kind !== 'binary') return false;
  const { operator, left, right } = expression;
  const code = isStatusOf(call, left) ? right : left;
  if (operator === '<' || operator === '>=') return constantNumber(code) === 0 && outcome === (operator === '>=');
  if (!isEqualityOperator(operator)) return false;
  const isEqual = (operator === '==') === outcome;
  return isEqual === (code.kind === 'identifier' && SUCCESS_CODE.test(code.name));
}

/** Whether the node is in a branch on the call's result, where a release may be the clean-up after a failed handover. */
export function isInBranchOn(call: Call, node: Node): boolean {
  return ancestorsOf(node)
    .flatMap((ancestor) => (ancestor.kind === 'if' ? withConditionsBehind(ancestor.condition) : []))
    .some((condition) => readsStatusOf(call, condition));
}

/** Whether the test finds an error that this call, and no later one, has filled in. Its result is then NULL. */
export function provesError(call: Call, test: Test): boolean {
  const error = localAddressedBy(call.args.at(-1));
  if (!error?.type.name.includes('Error') || !provenNonNil(test).some((value) => localOf(value) === error))
    return false;
  return !referencesTo(error).some(
    (name) => name.start >= call.end && name.end <= test.expression.end && isWritten(name),
  );
}

/** Self, or a local that a plain `init` or `new` has filled: code tests these for nil, but they never are. */
export function isFreshObject(expression: Expression): boolean {
  const local = localOf(expression);
  if (!local) return isBareSelf(expression);
  const [value, ...others] = valuesOf(local).filter(({ kind }) => kind !== 'nil');
  const isPlainlyMade = value?.kind === 'message' && (value.selector === 'init' || value.selector === 'new');
  return (
    isPlainlyMade &&
    others.length === 0 &&
    guardsOf(value).every((guard) => guardsOf(expression).some((other) => other.expression === guard.expression))
  );
}

/** The runtime's `…copy…List` functions return NULL for an empty list. */
export function provesEmpty(call: Call, { expression, outcome }: Test): boolean {
  const count: Variable | undefined = localAddressedBy(call.args.at(-1));
  return (
    count !== undefined && provenNonNil({ expression, outcome: !outcome }).some((value) => localOf(value) === count)
  );
}
