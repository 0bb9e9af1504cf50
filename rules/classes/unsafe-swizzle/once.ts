import {
  callersOf,
  classOf,
  defineSummary,
  enclosing,
  enclosingRoutine,
  fileOf,
  findAll,
  guardsOf,
  invocationsNamed,
  isBareSelf,
  isInDispatchOnce,
  isInitializer,
  isSingleton,
  isStatic,
  methodTitle,
  nearbySubclassesOf,
  selfMemberOf,
  variableOf,
  type Expression,
  type FunctionDeclaration,
  type Method,
  type Node,
  type Test,
} from '../../../src/engine/api.js';

const LAUNCH = /^application(:(did|will)|Did|Will)FinishLaunching/;

/** A test such as `self == [Tracker class]`, which keeps subclasses out of `+initialize`. */
function isClassTest({ expression }: Test): boolean {
  const isComparison = expression.kind === 'binary' || expression.kind === 'message';
  const isInInitialize = enclosing(expression, 'method')?.selector === 'initialize';
  return isComparison && isInInitialize && findAll(expression, 'identifier').some(isBareSelf);
}

/** A test of any state that can remember the first time. */
function isRemembering({ expression }: Test): boolean {
  // What a runtime call such as `class_addMethod` answers only picks the way to swizzle.
  if (expression.kind === 'call' && expression.name === 'class_addMethod') return false;
  const asksSelf = findAll(expression, 'message').some(({ receiver }) => isBareSelf(receiver));
  return asksSelf || findAll(expression, 'identifier').some(isLastingState);
}

function isLastingState(use: Expression): boolean {
  const variable = variableOf(use);
  return (
    selfMemberOf(use) !== undefined || (variable !== undefined && (isStatic(variable) || /swizzl/i.test(variable.name)))
  );
}

function runsAtLaunch(routine: Method | FunctionDeclaration): boolean {
  if (routine.kind === 'method') return methodTitle(routine) === '+load' || LAUNCH.test(routine.selector);
  return routine.name === 'main' || routine.annotations.includes('constructor');
}

function initializesSingleton(routine: Method | FunctionDeclaration): boolean {
  const owner = routine.kind === 'method' && isInitializer(routine) ? classOf(routine) : undefined;
  return owner !== undefined && isSingleton(owner);
}

export const runsOnce = defineSummary<Node, boolean>(true, (node, deeper) => {
  const routine = enclosingRoutine(node);
  if (!routine || runsAtLaunch(routine) || initializesSingleton(routine)) return true;
  if (isInDispatchOnce(node) || guardsOf(node).some((guard) => isClassTest(guard) || isRemembering(guard))) return true;
  return callersOf(routine).length > 0 && callersOf(routine).every(deeper);
});

/** A singleton is seldom subclassed, and then its `+initialize` runs once. */
export function isInitializeOfLoneClass(routine: Method | FunctionDeclaration): boolean {
  const owner = routine.kind === 'method' && routine.selector === 'initialize' ? classOf(routine) : undefined;
  return owner !== undefined && isSingleton(owner) && nearbySubclassesOf(owner).length === 0;
}

/** A function that its own file never calls, and that the nearest `main.m` runs at launch. */
export function isRunByMain(routine: Method | FunctionDeclaration): boolean {
  if (routine.kind === 'method' || callersOf(routine).length > 0) return false;
  const { project, path } = fileOf(routine);
  const main = project.file(project.paths.implementationNamed('main', path));
  const [call, ...others] = main ? invocationsNamed(routine.name, main) : [];
  return call !== undefined && others.length === 0 && runsOnce(call);
}
