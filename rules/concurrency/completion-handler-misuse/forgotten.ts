import {
  classOf,
  declaredTypeOf,
  enclosing,
  explorePaths,
  guardsOf,
  isConstant,
  isFailingAssertion,
  isSameValue,
  isScalar,
  isSelf,
  isSentToSelf,
  isWithin,
  lastNameIn,
  localOf,
  loopsAround,
  nameOf,
  namesMentionedIn,
  outdatedTokenIn,
  type Call,
  type Callable,
  type Exit,
  type Expression,
  type If,
  type Node,
  type Test,
  type Variable,
} from '../../../src/engine/api.js';

const GIVING_UP = /cancel|stop|abort|invalidate|stale|closed|disposed|destroyed/i;
const ABOUT_OUTCOME = /error|^err$|success|succeeded|fail|granted|status/i;
const COMPARISON = /^(==|[<>]=?)$/;
const PROGRAMMING_ERROR = /^RCTLogError$|Fatal/;

export interface Duty {
  handlers: readonly Variable[];
  /** The calls of the handlers, or the other uses that count as an answer. */
  answers: readonly Node[];
  /** Even the case that an `if` leaves unwritten needs an answer. */
  isStrict?: boolean;
}

export interface Omission {
  exit: Exit;
  /** The test at which the path turned away from an answer. */
  turn: Expression | undefined;
}

/**
 * `unexplained` has passed no test of how the work went, so running off the end may be a case that cannot occur. An
 * expression is the test since which an answer is owed.
 */
type Debt = 'unexplained' | 'paid' | Expression;

function wholeCondition(part: Expression): Expression {
  const { parent } = part;
  return parent?.kind === 'binary' || parent?.kind === 'unary' ? wholeCondition(parent) : part;
}

/** `!self.isValid`, in a class whose objects can be invalidated. */
function showsInvalidation({ expression, outcome }: Test): boolean {
  if (outcome || !/^_?(is)?valid$/i.test(lastNameIn(expression))) return false;
  const isOwn = expression.kind === 'message' ? isSentToSelf(expression) : !localOf(expression);
  return isOwn && classOf(expression)?.findMethod('invalidate') !== undefined;
}

/** No answer is owed to a nil handler, for a cancelled or replaced request, or when the owner has gone. */
function excuses(test: Test, handlers: readonly Variable[]): boolean {
  const variable = localOf(test.expression);
  if (!test.outcome && (isSelf(test.expression) || (variable && handlers.includes(variable)))) return true;
  if (outdatedTokenIn(test) || showsInvalidation(test)) return true;
  return namesMentionedIn(wholeCondition(test.expression)).some((name) => GIVING_UP.test(name));
}

/** A callback gets a result or an error, so a test for a missing result after one for the error is only defensive. */
function isDefensive({ expression, outcome }: Test, body: Callable): boolean {
  if (outcome || localOf(expression)?.parent !== body) return false;
  return guardsOf(expression).some(
    (guard) => !guard.outcome && /^err(or)?$/.test(localOf(guard.expression)?.name ?? ''),
  );
}

/** A test of what a callback was given, of an object that the body has just asked for, or of an error. */
function isAboutOutcome({ expression }: Test, body: Callable): boolean {
  const local = localOf(expression);
  if (local && !isWithin(local, body)) return false;
  const isResult = local && (local.parent === body ? body.kind === 'block' : !isScalar(declaredTypeOf(local)));
  return isResult === true || namesMentionedIn(expression).some((name) => ABOUT_OUTCOME.test(name));
}

/** The `if` that makes the test, when it holds an answer. */
function branchAnswering({ expression }: Test, answers: readonly Node[]): If | undefined {
  const branch = wholeCondition(expression).parent;
  return branch?.kind === 'if' && answers.some((answer) => isWithin(answer, branch)) ? branch : undefined;
}

/** With a plain `else`, the author has thought of both cases and answered in one. */
function choosesBetweenWrittenBranches(test: Test, answers: readonly Node[]): boolean {
  const otherwise = branchAnswering(test, answers)?.whenFalse;
  return otherwise !== undefined && otherwise.kind !== 'if';
}

/** What a condition compares, as the `state` in `state == A || state == B`. */
function subjectComparedBy(condition: Expression): Expression | undefined {
  if (condition.kind !== 'binary') return undefined;
  const { operator, left, right } = condition;
  if (COMPARISON.test(operator)) return isConstant(left) ? right : left;
  if (operator !== '||') return undefined;
  const subject = subjectComparedBy(left);
  return isSameValue(subject, subjectComparedBy(right)) ? subject : undefined;
}

/**
 * Whether the test leads to a case that is left unwritten and may not exist: past the end of an `else if` chain that
 * compares one subject, or on a system too old to run the code.
 */
function mayBeImpossible({ expression, outcome }: Test): boolean {
  const branch = wholeCondition(expression).parent;
  if (outcome || branch?.kind !== 'if') return false;
  const { condition, whenFalse, parent } = branch;
  if (whenFalse && (whenFalse.kind !== 'compound' || whenFalse.statements.length > 0)) return false;
  if (condition.kind === 'unevaluated') return condition.operator === '@available';
  if (parent?.kind !== 'if' || parent.whenFalse !== branch) return false;
  const subject = subjectComparedBy(condition);
  return subject !== undefined && isSameValue(subject, subjectComparedBy(parent.condition));
}

/** A failed assertion, or React Native's red box: the caller is at fault, and is told so in another way. */
function reportsProgrammingError(call: Call): boolean {
  return PROGRAMMING_ERROR.test(call.macro ?? nameOf(call)) || isFailingAssertion(call);
}

/** The ways out of the body that some path takes without an answer. */
export function omissionsIn(body: Callable, { handlers, answers, isStrict }: Duty): Omission[] {
  const pays = (node: Node): boolean => {
    if (node.kind === 'block') return answers.some((answer) => isWithin(answer, node));
    return answers.includes(node) || (node.kind === 'call' && reportsProgrammingError(node));
  };
  const ends = explorePaths<Debt>(body, {
    initial: 'unexplained',
    step: (debt, node) => (pays(node) ? 'paid' : debt),
    assume: (debt, test) => {
      if (debt === 'paid' || excuses(test, handlers)) return 'paid';
      if (mayBeImpossible(test)) return 'unexplained';
      if (isStrict) return branchAnswering(test, answers) ? test.expression : debt;
      if (isDefensive(test, body)) return 'unexplained';
      return isAboutOutcome(test, body) || choosesBetweenWrittenBranches(test, answers)
        ? test.expression
        : 'unexplained';
    },
  });
  // A loop or switch that answers is taken to do so for some element or case.
  const mayAnswer = answers.some((answer) =>
    [...loopsAround(answer), enclosing(answer, 'switch')].some((outer) => outer && isWithin(outer, body)),
  );
  return (ends ?? []).flatMap(({ state, exit }) => {
    const turn = typeof state === 'string' ? undefined : state;
    const isSilentReturn = state !== 'paid' && exit.node.kind === 'return' && !exit.node.value;
    return (exit.kind === 'end' ? turn && !mayAnswer : isSilentReturn) ? [{ exit, turn }] : [];
  });
}
