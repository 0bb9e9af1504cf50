import type { Case, Expression, ForIn, If, Loop, Node, Variable } from '../../syntax/index.js';
import { selfMemberOf } from '../classes/members.js';
import { isDefined } from '../collections.js';
import { enclosing, isWithin, loopsAround, mentionsIn } from '../nodes.js';
import { localOf, referencesTo } from '../scopes.js';
import { typeOf } from '../types/expression-types.js';
import { isScalar } from '../types/types.js';
import { dependsOn, listedElementsOf } from '../values/containers.js';
import { isSameValue, keyOf } from '../values/places.js';
import { isSelf } from '../values/self.js';
import { alternativesOf, constantNumber, isWritten, literalTruth, originOf, valuesOf } from '../values/values.js';
import { alwaysLeaves, guardsOf, testsImpliedBy, type Test } from './conditions.js';
import { valuesProvenAt } from './nil-guards.js';
import { nullnessOf } from './nullness.js';

const MIN_CASES = 3;

function operandsOf({ expression }: Test): Expression[] {
  return mentionsIn(expression).filter((mention) => !isSelf(mention) && (localOf(mention) ?? selfMemberOf(mention)));
}

/** The tests on the way to `node` that are not also on the way to `other`. */
function ownGuardsOf(node: Node, other: Node): Test[] {
  const shared = new Set(guardsOf(other).map(({ expression }) => expression));
  return guardsOf(node).filter(({ expression }) => !shared.has(expression));
}

/** Whether the use and an assignment stand under conditions about the same thing, which may imply each other. */
function isCorrelated(use: Expression, value: Expression): boolean {
  const operands = new Set(ownGuardsOf(value, use).flatMap(operandsOf).map(keyOf));
  return ownGuardsOf(use, value)
    .flatMap(operandsOf)
    .some((operand) => operands.has(keyOf(operand)));
}

/** Whether the use is guarded by the outcome of work that was done with the value, or only when it was there. */
function followsSuccess(use: Expression, local: Variable): boolean {
  const flags = guardsOf(use)
    .filter(({ expression, outcome }) => outcome || isScalar(typeOf(expression)))
    .map(({ expression }) => localOf(expression))
    .filter(isDefined);
  return flags
    .filter((flag) => flag !== local)
    .flatMap(valuesOf)
    .some((outcome) =>
      [outcome, ...ownGuardsOf(outcome, use).map(({ expression }) => expression)].some((part) => dependsOn(part, use)),
    );
}

/** The links of an `else if` chain; none when it ends in a plain `else`. */
function linksOfChain(link: If): If[] {
  if (link.parent?.kind === 'if' && link.parent.whenFalse === link) return linksOfChain(link.parent);
  const links: If[] = [];
  let next: Node | undefined = link;
  for (; next?.kind === 'if'; next = next.whenFalse) links.push(next);
  return next ? [] : links;
}

/** A long chain is taken to cover all cases, as a switch is. A short one does when it takes apart an `||` on the way. */
function isExhaustive(links: readonly If[]): boolean {
  if (links.length >= MIN_CASES) return true;
  const failed = links.flatMap(({ condition }) => testsImpliedBy(condition, false));
  const hasFailed = ({ expression, outcome }: Test): boolean =>
    failed.some((test) => test.outcome === outcome && isSameValue(test.expression, expression));
  return (links[0] ? guardsOf(links[0]) : []).some(
    ({ expression, outcome }) => expression.kind === 'binary' && testsImpliedBy(expression, !outcome).every(hasFailed),
  );
}

/** By an `else if` chain that covers all cases, and whose every arm sets the variable or leaves. */
function isSetByCases(values: readonly Expression[]): boolean {
  const isHandled = (arm: Node): boolean =>
    values.some((value) => isWithin(value, arm)) || (arm.kind === 'compound' && alwaysLeaves(arm));
  return values
    .map((value) => enclosing(value, 'if'))
    .filter(isDefined)
    .map(linksOfChain)
    .some((links) => links.every(({ whenTrue }) => isHandled(whenTrue)) && isExhaustive(links));
}

/** A `default` that only breaks, beside cases that each set the variable, is there for the compiler. */
function isSetBySwitch(values: readonly Expression[]): boolean {
  const body = values[0] && enclosing(values[0], 'switch')?.body;
  const statements = body?.statements ?? [];
  // Of several labels in a row, the last stands for all.
  const labels = statements.flatMap((node, index) =>
    node.kind === 'case' && statements[index + 1]?.kind !== 'case' ? node : [],
  );
  const isHandled = ({ value, start }: Case, index: number): boolean =>
    !value || values.some((given) => start < given.start && given.start < (labels[index + 1]?.start ?? body?.end ?? 0));
  return labels.length > MIN_CASES && labels.every(isHandled);
}

/** As in `if (i == 1)` under `for (int i = 1; …)`. */
function isFirstRound({ expression, outcome }: Test, { setup: [counter] }: Loop): boolean {
  if (counter?.kind !== 'variable' || !counter.value) return false;
  if (localOf(expression) === counter) return !outcome && literalTruth(counter.value) === false;
  if (!outcome || expression.kind !== 'binary') return false;
  return (
    expression.operator === '==' && localOf(expression.left) === counter && isSameValue(expression.right, counter.value)
  );
}

function isCountedBefore({ collection }: ForIn): boolean {
  return valuesProvenAt(collection).some(
    (proven) => proven.kind === 'message' && proven.selector === 'count' && isSameValue(proven.receiver, collection),
  );
}

/** A loop over a literal or a collection that was found to have elements, or between two constants. */
function isSureToRun(loop: Loop | ForIn): boolean {
  if (loop.kind === 'forIn') return listedElementsOf(originOf(loop.collection)).length > 0 || isCountedBefore(loop);
  const [counter] = loop.setup;
  const limit = loop.condition?.kind === 'binary' ? loop.condition.right : undefined;
  return counter?.kind === 'variable' && [counter.value, limit].every((end) => constantNumber(end) !== undefined);
}

/** In every round of a loop that is sure to run, or as in `if (!best || …)`. */
function isSetInEveryRound(use: Expression, value: Expression): boolean {
  const [loop] = loopsAround(value);
  if (!loop || isWithin(use, loop) || ownGuardsOf(loop, use).length > 0) return false;
  return isSureToRun(loop) && ownGuardsOf(value, loop.body).every(({ expression }) => dependsOn(expression, use));
}

/** By a loop that runs until it has the value, or that makes it in its first round. */
function isFilledByLoop(use: Expression, value: Expression): boolean {
  const loop = enclosing(value, 'loop');
  if (!loop || isWithin(use, loop)) return false;
  return loop.form !== 'for' || guardsOf(value).some((test) => isFirstRound(test, loop));
}

/** The nil belongs to another local, of which this one is a copy. */
function isCopiedOnUnlikelyPath(use: Expression, evidence: Node): boolean {
  const source = alternativesOf(originOf(use)).find(
    (value) => value.end <= use.start && localOf(value) && nullnessOf(value).evidence === evidence,
  );
  return source !== undefined && isUnlikelyPath(source, evidence);
}

/** Whether the path on which a local is nil, because of `evidence`, is likely to be one that never runs. */
export function isUnlikelyPath(use: Expression, evidence: Node): boolean {
  const local = localOf(use);
  if (!local) return false;
  if (followsSuccess(use, local)) return true;
  const given = valuesOf(local).flatMap(alternativesOf);
  if (evidence !== local && !given.some((value) => value === evidence)) return isCopiedOnUnlikelyPath(use, evidence);
  const values = given.filter(({ kind, start }) => kind !== 'nil' && start < use.start);
  return (
    referencesTo(local).some((mention) => mention.parent?.kind === 'unary' && isWritten(mention)) ||
    values.some((value) => isFilledByLoop(use, value) || isSetInEveryRound(use, value) || isCorrelated(use, value)) ||
    isSetByCases(values) ||
    isSetBySwitch(values)
  );
}
