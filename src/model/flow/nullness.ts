import type { Call, Callable, Expression, Message, Node, Return } from '../../syntax/index.js';
import { calleeOf } from '../calls/callees.js';
import { isInvocation, isSentToSelf, nameOf } from '../calls/invocations.js';
import { selfMemberOf } from '../classes/members.js';
import { append, cached, nameSet } from '../collections.js';
import { enclosing, enclosingCallable, findAll, findDirect, isExpression } from '../nodes.js';
import { fileOf, perNode } from '../project/source-file.js';
import { isStatic, localOf, roleOf, variableOf } from '../scopes.js';
import { neverReturnsNil, SYSTEM_CALLBACK } from '../sdk/nonnull.js';
import { familyOf } from '../selectors.js';
import { visibleSymbols } from '../symbols.js';
import { declarationOf, receiverOf } from '../types/expression-types.js';
import { declaredNullability } from '../types/nullability.js';
import { keyOf, keyWrittenBy } from '../values/places.js';
import { isBareSelf } from '../values/self.js';
import { storeAt } from '../values/stores.js';
import { constantNumber, constantString } from '../values/values.js';
import { isFailingAssertion } from './assertions.js';
import { guardsOf, orderingOf, testsImpliedBy, type Test } from './conditions.js';
import { extentOf } from './extents.js';
import { flowGraphOf } from './graph.js';
import { explorePaths } from './paths.js';

export interface Nullness {
  /** `nil`: on every path. `sometimesNil`: on some path that the code shows. `nullable`: the project declares that it may be. */
  state: 'nonnil' | 'nil' | 'sometimesNil' | 'nullable' | 'unknown';
  /** The nil literal, the variable without a value, the test that found it nil, or the nullable declaration. */
  evidence?: Node;
}

const NONNIL: Nullness = { state: 'nonnil' };
const UNKNOWN: Nullness = { state: 'unknown' };
const NEVER_NIL_KINDS = nameSet('string number boxed array dictionary block selector');
/** Helpers and macros whose name says that they do not return. */
const GIVES_UP = /(^|_)(raise|throw|fatal|abort)|Raise|Throw(?!s)|Fatal|^XCTSkip$/;
const SEVERITY: readonly Nullness['state'][] = ['sometimesNil', 'nil', 'nullable', 'unknown', 'nonnil'];

// The same evidence always gives the same object, so that paths with equal states merge.
const nilBecauseOf = perNode((evidence: Node): Nullness => ({ state: 'nil', evidence }));
const sometimesNilBecauseOf = perNode((evidence: Node): Nullness => ({ state: 'sometimesNil', evidence }));
const nullableBecauseOf = perNode((evidence: Node): Nullness => ({ state: 'nullable', evidence }));

function join(values: readonly Nullness[]): Nullness {
  const worst = SEVERITY.map((state) => values.find((value) => value.state === state)).find(Boolean) ?? UNKNOWN;
  const isMixed = worst.state === 'nil' && values.some(({ state }) => state !== 'nil');
  return isMixed && worst.evidence ? sometimesNilBecauseOf(worst.evidence) : worst;
}

function isSystemHandler(node: Node): boolean {
  const method = node.kind === 'variable' && node.type.name === '^' ? node.parent : undefined;
  return method?.kind === 'method' && SYSTEM_CALLBACK.test(method.selector);
}

function fromDeclaration(node: Node | undefined): Nullness {
  if (node?.kind !== 'variable' && node?.kind !== 'property' && node?.kind !== 'method') return UNKNOWN;
  const nullability = declaredNullability(node);
  if (nullability === 'nullable') return nullableBecauseOf(node);
  return nullability === 'nonnull' || isSystemHandler(node) ? NONNIL : UNKNOWN;
}

/** A nil that a helper gives as an answer, rather than because it was given nil, has run out of cases or gives up. */
export const nilReturnedBy = perNode((helper: Callable): Expression | undefined => {
  const isAboutArgument = ({ expression }: Test): boolean =>
    findAll(expression, 'identifier').some((name) => localOf(name)?.parent === helper);
  const returns = findDirect(helper, 'return');
  const isAnswer = (statement: Return): boolean => {
    const previous = helper.body?.statements.at(-2);
    if (statement.parent === helper.body && (previous?.kind === 'forIn' || previous?.kind === 'loop')) return true;
    const siblings = statement.parent?.kind === 'compound' ? statement.parent.statements : [];
    if (siblings.some((other) => other.kind === 'expressionStatement' && givesUp(other.expression))) return false;
    const guards = guardsOf(statement);
    return guards.length > 0 && !guards.some(isAboutArgument) && !enclosing(statement, 'switch');
  };
  return returns.find((statement) => statement.value?.kind === 'nil' && isAnswer(statement))?.value;
});

/** A class method that does nothing but return what an initializer gives. */
function forwardsToInitializer(factory: Callable | undefined): boolean {
  const [first] = factory?.body?.statements ?? [];
  const result = first?.kind === 'return' ? first.value : undefined;
  const made = result?.kind === 'message' && result.selector === 'autorelease' ? result.receiver : result;
  return made?.kind === 'message' && familyOf(made.selector) === 'init';
}

function ofMessage(message: Message): Nullness {
  if (message.selector === 'copy' || message.selector === 'mutableCopy') return nullnessOf(message.receiver);
  const isFactory = receiverOf(message).isClass || familyOf(message.selector) === 'init';
  if (isFactory && neverReturnsNil(message.selector)) return NONNIL;
  const declaration = declarationOf(message);
  // An initializer is nullable because it can fail in theory.
  if (!declaration || familyOf(message.selector) === 'init') return UNKNOWN;
  const declared = fromDeclaration(declaration);
  if (isFactory && declared.state === 'nullable' && forwardsToInitializer(calleeOf(message))) return UNKNOWN;
  const helper = declared === UNKNOWN && declaration.kind === 'method' && isSentToSelf(message) && calleeOf(message);
  const nil = helper && fileOf(helper) === fileOf(message) ? nilReturnedBy(helper) : undefined;
  return nil ? sometimesNilBecauseOf(nil) : declared;
}

function ofCall(call: Call): Nullness {
  const symbols = call.name && !localOf(call.callee) ? visibleSymbols(call.name, fileOf(call)) : [];
  const declaration = symbols.find((symbol) => symbol.kind === 'function' && symbol.returns.nullability === 'nullable');
  return declaration ? nullableBecauseOf(declaration) : UNKNOWN;
}

/** What the expression and its declaration say, before any test or assignment. */
function withoutFlow(expression: Expression): Nullness {
  if (expression.kind === 'message') return ofMessage(expression);
  if (expression.kind === 'call') return ofCall(expression);
  const variable = variableOf(expression);
  if (variable && isStatic(variable)) return constantString(expression) === undefined ? UNKNOWN : NONNIL;
  if (variable) return roleOf(variable) === 'parameter' ? fromDeclaration(variable) : UNKNOWN;
  return isBareSelf(expression) ? NONNIL : fromDeclaration(selfMemberOf(expression)?.declaration);
}

function compareZero(operator: string, limit: number): boolean | undefined {
  return { '>': 0 > limit, '>=': 0 >= limit, '<': 0 < limit, '<=': 0 <= limit, '==': limit === 0, '!=': limit !== 0 }[
    operator
  ];
}

function isSize(expression: Expression): boolean {
  return expression.kind === 'message' && /^(count|length)$/.test(expression.selector);
}

/** The values that cannot be nil once a test has passed: `name.length > 0` vouches for `name`. */
export function provenNonNil({ expression, outcome }: Test): Expression[] {
  if (expression.kind === 'binary') {
    const ordering = orderingOf({ expression, outcome });
    if (ordering?.isStrict && isSize(ordering.greater))
      return provenNonNil({ expression: ordering.greater, outcome: true });
    const limit = constantNumber(expression.right);
    const outcomeOnNil = limit === undefined ? undefined : compareZero(expression.operator, limit);
    return outcomeOnNil === !outcome ? provenNonNil({ expression: expression.left, outcome: true }) : [];
  }
  if (!outcome) return [];
  if (expression.kind === 'assignment') return [expression.target];
  if (expression.kind === 'subscript') return [expression, ...provenNonNil({ expression: expression.object, outcome })];
  if (expression.kind !== 'message') return [expression];
  const compared = expression.selector.startsWith('isEqual') ? expression.args : [];
  return [expression, ...compared, ...provenNonNil({ expression: expression.receiver, outcome })];
}

function afterTest(state: Nullness, test: Test, key: string): Nullness | undefined {
  const tests = testsImpliedBy(test.expression, test.outcome);
  const found = tests.find(({ expression }) => keyOf(expression) === key);
  if (found && !found.outcome)
    return state.state === 'nil' || state === NONNIL ? state : nilBecauseOf(found.expression);
  if (tests.flatMap(provenNonNil).some((expression) => keyOf(expression) === key))
    return state.state === 'nil' ? undefined : NONNIL;
  // A helper such as `isBlank(name)` may be a guard, either way round.
  const isJudged = tests.some(
    ({ expression }) => isInvocation(expression) && expression.args.some((argument) => keyOf(argument) === key),
  );
  return isJudged && state !== NONNIL ? UNKNOWN : state;
}

/** What follows a failed assertion, or a helper that raises, is not meant to run. */
function givesUp(node: Node): boolean {
  return isInvocation(node) && (GIVES_UP.test(nameOf(node)) || isFailingAssertion(node));
}

/** Code out of sight may give a member its value, though hardly the getter of another property. */
function mayFillIn(message: Message, key: string): boolean {
  if (keyOf(message) === key || (message.args.length === 0 && selfMemberOf(message))) return false;
  return isSentToSelf(message) || key.includes(keyOf(message.receiver) ?? key);
}

function afterStep(state: Nullness, node: Node, subject: Expression, key: string): Nullness {
  const local = localOf(subject);
  const written = keyWrittenBy(node);
  if (written && key.includes(written)) {
    if (written !== key) return withoutFlow(subject);
    if (node.kind === 'forIn') return NONNIL;
    if (local && (local.type.ownership === 'weak' || (node === local && isStatic(local)))) return UNKNOWN;
    const value = storeAt(node)?.value;
    return value ? nullnessOf(value) : node.kind === 'variable' && !node.type.isArray ? nilBecauseOf(node) : UNKNOWN;
  }
  if (state.state !== 'nil' && state.state !== 'sometimesNil') return state;
  if (node.kind === 'forIn' && keyOf(node.collection) === key) return NONNIL;
  if (givesUp(node)) return UNKNOWN;
  if (!local) return node.kind === 'message' && mayFillIn(node, key) ? UNKNOWN : state;
  return local.type.qualifiers.includes('__block') && isInvocation(node) ? UNKNOWN : state;
}

/** The keys that a body tests or writes: for any other, the paths have nothing to add. */
const keysAffectedIn = perNode((callable: Callable): string => {
  const graph = flowGraphOf(callable);
  const keys = new Set<string | undefined>();
  for (const { steps, edges } of graph?.blocks ?? []) {
    for (const step of steps) keys.add(keyWrittenBy(step));
    for (const { test } of edges) {
      if (test?.outcome)
        for (const outcome of [true, false])
          for (const { expression } of testsImpliedBy(test.expression, outcome)) keys.add(keyOf(expression));
    }
  }
  return [...keys].join(' ');
});

const statesByKey = perNode<Callable, Map<string, Map<Node, Nullness[]>>>(() => new Map());

/** The states in which paths reach each mention of the subject, and each block, in one body. */
function statesIn(callable: Callable, subject: Expression, key: string): Map<Node, Nullness[]> {
  return cached(statesByKey(callable), key, () => {
    const states = new Map<Node, Nullness[]>();
    // A value that depends on itself, as in `a = [a copy]`, finds no states and is unknown.
    statesByKey(callable).set(key, new Map());
    const step = (state: Nullness, node: Node): Nullness => {
      if (node.kind === 'block' || (isExpression(node) && keyOf(node) === key)) append(states, node, state);
      return afterStep(state, node, subject, key);
    };
    const initial = onEntering(callable, subject, key);
    const ends = explorePaths(callable, {
      initial,
      step,
      assume: (state, test) => afterTest(state, test, key),
      // What a block has captured can be lost before the block first mentions it.
      extent: () => (initial === withoutFlow(subject) ? extentOf(key, callable) : undefined),
      horizon: () => extentOf(key, callable)?.end ?? Infinity,
    });
    return ends ? states : new Map();
  });
}

function onEntering(callable: Callable, subject: Expression, key: string): Nullness {
  const local = localOf(subject);
  if (callable.kind !== 'block' || local?.parent === callable) return withoutFlow(subject);
  const captured = stateAt(callable, subject, key);
  const isCopied = local && !isStatic(local) && !local.type.qualifiers.includes('__block');
  return isCopied || captured.state === 'nonnil' || captured.state === 'nullable' ? captured : UNKNOWN;
}

function stateAt(node: Node, subject: Expression, key: string): Nullness {
  const callable = enclosingCallable(node);
  if (!callable) return withoutFlow(subject);
  if (!keysAffectedIn(callable).includes(key)) return onEntering(callable, subject, key);
  return join(statesIn(callable, subject, key).get(node) ?? []);
}

/** Whether the value can be nil where it stands, after the tests and assignments on the paths that lead there. */
export function nullnessOf(expression: Expression): Nullness {
  if (expression.casts?.[0]?.type.nullability === 'nonnull') return NONNIL;
  if (expression.kind === 'nil') return nilBecauseOf(expression);
  if (NEVER_NIL_KINDS.has(expression.kind)) return NONNIL;
  if (expression.kind === 'assignment') return nullnessOf(expression.value);
  if (expression.kind === 'unary' && expression.operator === '&') return NONNIL;
  if (expression.kind === 'ternary') {
    return join([expression.whenTrue ? nullnessOf(expression.whenTrue) : NONNIL, nullnessOf(expression.whenFalse)]);
  }
  const key = keyOf(expression);
  return key ? stateAt(expression, expression, key) : withoutFlow(expression);
}
