import type { Block, Callable, Expression, Message, Node, Statement, Variable } from '../../syntax/index.js';
import { calleeOf } from '../calls/callees.js';
import { callersOf } from '../calls/callers.js';
import { isInvocation, labelOfArgument, type Invocation } from '../calls/invocations.js';
import { isLogging } from '../calls/logging.js';
import { classOf } from '../classes/classes.js';
import { selfMemberOf } from '../classes/members.js';
import {
  ancestorsOf,
  enclosing,
  enclosingRoutine,
  enclosingStatement,
  findAll,
  findDirect,
  isWithin,
  statementsOf,
} from '../nodes.js';
import { isTestFile } from '../project/file-kinds.js';
import { fileOf } from '../project/source-file.js';
import { localOf, referencesTo } from '../scopes.js';
import { declaredNullability } from '../types/nullability.js';
import { dependsOn, examines } from '../values/containers.js';
import { errorFilledBy } from '../values/failures.js';
import { isSameValue } from '../values/places.js';
import { isSelf } from '../values/self.js';
import { resultsOf } from '../values/value-flow.js';
import { isWritten, originOf } from '../values/values.js';
import { isAlwaysSet, isSetByEarlierCall, propertyReadBy } from './always-set.js';
import { guardsOf, testsImpliedBy, type Test } from './conditions.js';
import { isIdleAnnotation } from './idle-annotations.js';
import { valuesProvenAt } from './nil-guards.js';
import { nullnessOf } from './nullness.js';
import { isUnlikelyPath } from './unlikely-paths.js';

/** Nothing, `{}`, `do {} while (0)` or `((void)0)`. */
const EMPTY_MACRO = /^(do|while|void|0|[\s(){};])*$/;

/** Why a value can be nil, ready to be a finding's related location. */
export interface NilCause {
  node: Node;
  message: string;
  /** It is nil on every path. */
  isCertain: boolean;
  /** The evidence is weak, such as an annotation that nothing relies on. */
  isDoubtful?: boolean;
}

/** Whether a condition on the way looks at the value, in a manner that the paths may not understand. */
export function isLookedAt(value: Expression): boolean {
  return guardsOf(value).some(({ expression }) => examines(expression, value));
}

/** Whether the value is a local's copy of something that a condition on the way has found to be there. */
function isSourceTested(value: Expression): boolean {
  const origin = originOf(value);
  const source = origin.kind === 'message' && origin.selector === 'copy' ? origin.receiver : origin;
  return source !== value && valuesProvenAt(value).some((tested) => isSameValue(tested, source));
}

/** Parameters often go together: no error means that there is a result. */
function isGuardedBySibling(use: Expression, parameter: Variable): boolean {
  return guardsOf(use)
    .flatMap(({ expression }) => findAll(expression, 'identifier').map(localOf))
    .some((local) => local !== parameter && local?.parent === parameter.parent);
}

/** In `if (error) NSLog(@"%@", error);`, which goes on as if nothing had happened. */
function isOnlyLoggedAt(mention: Expression): boolean {
  const logsOnly = (branch: Statement): boolean =>
    statementsOf(branch).every((step) => step.kind === 'expressionStatement' && isLogging(step.expression));
  return ancestorsOf(mention).some(
    (outer) => isLogging(outer) || (outer.kind === 'if' && !outer.whenFalse && logsOnly(outer.whenTrue)),
  );
}

/** A callback has countless ways to tell success from failure, so any condition, or any use of another parameter, may be one. */
export function mayKnowOutcome(use: Expression, parameter: Variable, block: Block): boolean {
  const conditions = [enclosing(use, 'switch'), ...guardsOf(use).map(({ expression }) => expression)];
  if (conditions.some((condition) => condition && isWithin(condition, block))) return true;
  const { start } = enclosingStatement(use) ?? use;
  const mentions = block.parameters.filter((other) => other !== parameter).flatMap(referencesTo);
  return mentions.some((mention) => mention.end <= start && !isOnlyLoggedAt(mention));
}

export function isNilOnSomePath(value: Expression): boolean {
  const { state, evidence } = nullnessOf(value);
  return state === 'nil' || (state === 'sometimesNil' && evidence !== undefined && !isUnlikelyPath(value, evidence));
}

/** A lazy getter of self that has a path on which it makes nothing. */
function nilFromGetter(use: Expression): NilCause | undefined {
  const getter = use.kind === 'message' ? selfMemberOf(use)?.property?.customGetter : undefined;
  if (!getter || fileOf(getter) !== fileOf(use) || isLookedAt(use)) return undefined;
  const result = findDirect(getter, 'return').find(
    ({ value }) => value && selfMemberOf(value) && isNilOnSomePath(value),
  );
  return result && { node: result, message: 'The getter can get here without a value.', isCertain: false };
}

/** A caller's nil, also when another routine has passed it on untested. */
function nilFromCaller(use: Expression, hops = 1): NilCause | undefined {
  const parameter = localOf(use);
  const routine = enclosingRoutine(use);
  if (!routine || parameter?.parent !== routine || declaredNullability(parameter) === 'nonnull') return undefined;
  const index = routine.parameters.indexOf(parameter);
  const isPassedOn = (value: Expression): boolean =>
    hops > 0 && nilFromCaller(value, hops - 1) !== undefined && nullnessOf(value).state !== 'nonnil';
  const argument = callersOf(routine)
    .map(({ args }) => args[index])
    .find((value) => value && (isNilOnSomePath(value) || isPassedOn(value)));
  if (!argument || referencesTo(parameter).some(isWritten)) return undefined;
  if (isLookedAt(use) || isGuardedBySibling(use, parameter)) return undefined;
  return { node: argument, message: 'This caller can pass nil.', isCertain: false };
}

function describeEvidence(evidence: Node): string {
  if (evidence.kind === 'nil') return 'The nil comes from here.';
  return evidence.kind === 'variable' ? 'It starts as nil, and not every path sets it.' : 'This test allows for nil.';
}

/** The state of an object often says which of its properties are set, and an earlier `if` may have put it right. */
function isStateExamined(value: Expression, object: Expression): boolean {
  const routine = enclosingRoutine(value);
  const earlier = (routine ? findAll(routine, 'if') : []).filter(({ end }) => end <= value.start);
  const repairs = earlier.filter((statement) =>
    findAll(statement, 'assignment').some(({ target }) => isSameValue(target, object)),
  );
  const tests = [...guardsOf(value), ...repairs.flatMap(({ condition }) => testsImpliedBy(condition, false))];
  return tests.some(({ expression }) => !isSameValue(expression, object) && dependsOn(expression, object));
}

/** Whether the use has passed the tests that rule out each `return nil` of the callee. */
export function excludesNilResults(value: Expression, callee: Callable): boolean {
  const passed = guardsOf(value);
  const isRuledOut = ({ expression, outcome }: Test): boolean =>
    passed.some((test) => test.outcome !== outcome && isSameValue(test.expression, expression));
  const results = findDirect(callee, 'return').filter((statement) => statement.value?.kind === 'nil');
  return results.length > 0 && results.every((statement) => guardsOf(statement).some(isRuledOut));
}

/** A protocol that restates a property of the SDK class that adopts it tells no more than the SDK does. */
function isRestatedByProtocol(value: Expression, declaration: Node): boolean {
  if (declaration.kind !== 'property' || enclosing(declaration, 'container')?.form !== 'protocol') return false;
  const owner = value.kind === 'message' && isSelf(value.receiver) ? classOf(value) : undefined;
  const syntheses = owner?.implementation ? findAll(owner.implementation, 'synthesize') : [];
  const isOwn =
    owner?.findMethod(declaration.name, false) ?? syntheses.find(({ property }) => property === declaration.name);
  return owner !== undefined && !isOwn;
}

/** Its `_Nullable` is the SDK's own, copied by code completion; the elements that it is given are never nil. */
function isPredicate({ parent }: Node): boolean {
  return parent?.kind === 'message' && parent.selector === 'predicateWithBlock:';
}

function isVouchedForInBlock(use: Expression, parameter: Variable): boolean {
  const block = parameter.parent;
  if (block?.kind !== 'block') return false;
  const isOutcome = block.parameters.some((other) => other !== parameter && other.type.name === 'NSError');
  return isPredicate(block) || (isOutcome ? mayKnowOutcome(use, parameter, block) : isGuardedBySibling(use, parameter));
}

/** A function of its arguments is usually nullable for the sake of an empty argument. */
function isConverter(declaration: Node): boolean {
  return declaration.kind === 'function' && declaration.parameters.length > 0;
}

/** A lookup is nullable for the sake of callers that give it no default. */
function isGivenDefault({ args }: Message): boolean {
  return args.some(
    (argument) =>
      /(default|fallback)(Value|Object|String)?$/i.test(labelOfArgument(argument)) &&
      ['nonnil', 'unknown'].includes(nullnessOf(argument).state),
  );
}

/** No error means that there is a result. */
function isErrorRuledOut(use: Expression, source: Message): boolean {
  const error = errorFilledBy(source);
  return (
    error !== undefined &&
    guardsOf(use).some(
      ({ expression, outcome }) => !outcome && expression.start >= source.end && localOf(expression) === error,
    )
  );
}

/** The callee gives nil only when it is given nil, and here it is not. May read the callee's file. */
function isNilOnlyForNil(invocation: Invocation): boolean {
  const given = invocation.args.map((argument) => nullnessOf(argument).state === 'nonnil');
  const callee = given.includes(true) ? calleeOf(invocation) : undefined;
  if (!callee) return false;
  const present = callee.parameters.filter(
    (parameter, index) => given[index] && !referencesTo(parameter).some(isWritten),
  );
  const isImpossible = ({ expression, outcome }: Test): boolean =>
    outcome && expression.kind === 'binary' && expression.operator === '||'
      ? [expression.left, expression.right].every((side) => testsImpliedBy(side, true).some(isImpossible))
      : !outcome && present.some((parameter) => parameter === localOf(expression));
  const doubtful = resultsOf(callee).filter((result) => nullnessOf(result).state !== 'nonnil');
  return doubtful.length > 0 && doubtful.every((result) => guardsOf(result).some(isImpossible));
}

/** Whether something speaks against taking a nullable declaration, or another sign of nil, at its word here. */
export function isVouchedFor(value: Expression, declaration: Node, origin = originOf(value)): boolean {
  if (isLookedAt(value) || isSourceTested(value) || isTestFile(fileOf(value))) return true;
  if (declaration.kind === 'variable') return isVouchedForInBlock(value, declaration);
  if (origin.kind === 'message' && (isGivenDefault(origin) || isErrorRuledOut(value, origin))) return true;
  if (origin.kind === 'message' && !isSelf(origin.receiver) && isStateExamined(value, origin.receiver)) return true;
  if (isRestatedByProtocol(origin, declaration) || isSetByEarlierCall(origin)) return true;
  const getter = selfMemberOf(origin)?.property?.customGetter;
  if (getter && excludesNilResults(value, getter)) return true;
  const property = propertyReadBy(origin);
  return property ? isAlwaysSet(property) : isInvocation(origin) && isNilOnlyForNil(origin);
}

/** In an argument of a macro that some builds define as nothing, such as one that logs. */
function mayBeCompiledOut(value: Expression): boolean {
  const names = ancestorsOf(value).flatMap(({ macro }) => macro ?? []);
  return (names.length > 0 ? fileOf(value).visibleFiles : []).some(({ macros }) =>
    macros.some(({ name, parameters, body }) => parameters && names.includes(name) && EMPTY_MACRO.test(body)),
  );
}

function causeInSight(value: Expression): NilCause | undefined {
  const { state, evidence } = nullnessOf(value);
  if (state === 'nonnil') return undefined;
  if (state === 'unknown' || !evidence) return nilFromCaller(value) ?? nilFromGetter(value);
  if (state === 'nullable') {
    if (isVouchedFor(value, evidence)) return undefined;
    const isDoubtful = isIdleAnnotation(value, evidence) || isConverter(evidence);
    return {
      node: evidence,
      message: 'This is nullable, by its declaration here or in an interface.',
      isCertain: false,
      isDoubtful,
    };
  }
  if (state === 'sometimesNil' && isUnlikelyPath(value, evidence)) return undefined;
  return { node: evidence, message: describeEvidence(evidence), isCertain: state === 'nil' };
}

/** What the code shows of a way for the value to be nil: a path, a declaration, or a caller in the same file. */
export function nilCauseOf(value: Expression): NilCause | undefined {
  const cause = causeInSight(value);
  return cause && mayBeCompiledOut(value) ? { ...cause, isDoubtful: true } : cause;
}
