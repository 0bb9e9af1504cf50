import {
  calleeOf,
  callersOf,
  classOf,
  defineSummary,
  enclosing,
  enclosingRoutine,
  fileOf,
  findAll,
  guardsOf,
  IMPLEMENTATION_REPLACERS,
  invocationsIn,
  invocationsNamed,
  isBareSelf,
  isInDispatchOnce,
  isInitializer,
  isSameValue,
  isSingleton,
  isStatic,
  isStaticVariable,
  isTestFile,
  literalTruth,
  methodsReachedFrom,
  methodTitle,
  nameOf,
  nameOfTaker,
  nearbySubclassesOf,
  quote,
  referencesTo,
  RUNTIME_TYPES,
  selfMemberOf,
  storeOf,
  unique,
  variableOf,
  type Callable,
  type Context,
  type Expression,
  type FunctionDeclaration,
  type Invocation,
  type Method,
  type Node,
  type Rule,
  type SourceFile,
  type Test,
  type Variable,
} from '../../../src/engine/api.js';

const EXCHANGE = 'method_exchangeImplementations';
const SET_IMPLEMENTATION = 'method_setImplementation';
const LAUNCH = /^application(:(did|will)|Did|Will)FinishLaunching/;

/** A helper that swizzles whatever it is given: its callers decide how often. */
function isGeneric(routine: Callable): boolean {
  const isExchanged = (parameter: Variable): boolean =>
    referencesTo(parameter).some((use) => enclosing(use, 'call')?.name === EXCHANGE);
  return routine.parameters.some((parameter) => RUNTIME_TYPES.has(parameter.type.name) || isExchanged(parameter));
}

/** The variable that is given a method's implementation just before the call replaces that for good. */
function originalReadBefore(call: Invocation): Variable | undefined {
  const routine = nameOf(call) === SET_IMPLEMENTATION ? enclosingRoutine(call) : undefined;
  const calls = routine ? findAll(routine, 'call') : [];
  if (calls.some(({ name }) => name === 'objc_allocateClassPair')) return undefined;
  const read = calls.find(
    ({ name, args, start }) =>
      name === 'method_getImplementation' && start < call.start && isSameValue(args[0], call.args[0]),
  );
  const original = read && !runsOnce(read) ? storeOf(read)?.variable : undefined;
  const isPutBack = invocationsNamed(SET_IMPLEMENTATION, fileOf(call)).some(
    ({ args: [, value] }) => value && variableOf(value) === original,
  );
  return isPutBack ? undefined : original;
}

/** Whether it replaces an implementation and keeps the old one in a static variable, to call through. */
function savesOriginal(call: Invocation): boolean {
  if (!IMPLEMENTATION_REPLACERS.has(nameOf(call))) return false;
  const original = storeOf(call)?.variable ?? originalReadBefore(call);
  return original !== undefined && isStatic(original);
}

/** Whether it replaces an implementation with a block that captures the old one. */
function wrapsOriginal(call: Invocation): boolean {
  const original = originalReadBefore(call);
  const blocks = (original ? referencesTo(original) : []).flatMap((use) => enclosing(use, 'block') ?? []);
  return blocks.some((block) => nameOfTaker(block) === 'imp_implementationWithBlock');
}

function isSwizzle(call: Invocation): boolean {
  if (nameOf(call) === EXCHANGE || savesOriginal(call) || wrapsOriginal(call)) return true;
  if (!call.args.some(({ kind }) => kind === 'selector')) return false;
  const takesPair = call.args.filter(({ kind }) => kind === 'selector').length === 2;
  if (!takesPair && !/swizzl|swap|exchange/i.test(nameOf(call))) return false;
  const callee = calleeOf(call);
  return callee !== undefined && isGeneric(callee) && findAll(callee, 'call').some(({ name }) => name === EXCHANGE);
}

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

const runsOnce = defineSummary<Node, boolean>(true, (node, deeper) => {
  const routine = enclosingRoutine(node);
  if (!routine || runsAtLaunch(routine) || initializesSingleton(routine)) return true;
  if (isInDispatchOnce(node) || guardsOf(node).some((guard) => isClassTest(guard) || isRemembering(guard))) return true;
  return callersOf(routine).length > 0 && callersOf(routine).every(deeper);
});

function selectorsIn(routine: Node): string {
  return findAll(routine, 'selector')
    .map(({ selector }) => selector)
    .sort()
    .join();
}

/** Swapping the same pair in two places is a switch that is meant to go both ways. */
function isToggle(routine: Node, file: SourceFile): boolean {
  const exchanges = invocationsNamed(EXCHANGE, file);
  const own = exchanges.filter((call) => enclosingRoutine(call) === routine);
  const isSwappedBack = own.some((call, index) =>
    own
      .slice(0, index)
      .some((earlier) => earlier.args.every((argument) => call.args.some((other) => isSameValue(argument, other)))),
  );
  const others = exchanges.map(enclosingRoutine).filter((other) => other !== routine);
  return (
    isSwappedBack ||
    others.some((other) => other && selectorsIn(other) !== '' && selectorsIn(other) === selectorsIn(routine))
  );
}

/** Whether it is named after another of the selectors, or is the only one of a pair that its category implements. */
function isStandIn(method: Method, named: readonly string[]): boolean {
  const others = named.filter((other) => other !== method.selector);
  if (others.some((other) => method.selector.toLowerCase().endsWith(other.toLowerCase()))) return true;
  const isInCategory = Boolean(enclosing(method, 'container')?.category);
  return isInCategory && others.length === 1 && !others.some((other) => classOf(method)?.ownMethod(other));
}

/** It calls a saved implementation, or only answers with a constant in order to switch the original off. */
function dealsWithOriginal(replacement: Method): boolean {
  const [first] = replacement.body?.statements ?? [];
  if (first?.kind === 'return' && first.value && literalTruth(first.value) !== undefined) return true;
  return findAll(replacement, 'call').some(({ callee }) => isStaticVariable(callee));
}

function checkReplacements(routine: Node, context: Context): void {
  const owner = classOf(routine);
  const named = unique(findAll(routine, 'selector').map(({ selector }) => selector));
  for (const selector of named) {
    const replacement = owner?.ownMethod(selector);
    if (!replacement || fileOf(replacement) !== context.file || !isStandIn(replacement, named)) continue;
    const sent = methodsReachedFrom(replacement).flatMap(invocationsIn).map(nameOf);
    if (sent.includes(selector) || dealsWithOriginal(replacement)) continue;
    context.report({
      node: replacement,
      level: 'note',
      message: `After the swizzle, ${quote(selector)} names the original method. This replacement never sends it, so the original no longer runs.`,
    });
  }
}

/** A singleton is seldom subclassed, and then its `+initialize` runs once. */
function isInitializeOfLoneClass(routine: Method | FunctionDeclaration): boolean {
  const owner = routine.kind === 'method' && routine.selector === 'initialize' ? classOf(routine) : undefined;
  return owner !== undefined && isSingleton(owner) && nearbySubclassesOf(owner).length === 0;
}

/** A function that its own file never calls, and that the nearest `main.m` runs at launch. */
function isRunByMain(routine: Method | FunctionDeclaration): boolean {
  if (routine.kind === 'method' || callersOf(routine).length > 0) return false;
  const { project, path } = fileOf(routine);
  const main = project.file(project.paths.implementationNamed('main', path));
  const [call, ...others] = main ? invocationsNamed(routine.name, main) : [];
  return call !== undefined && others.length === 0 && runsOnce(call);
}

function harmOfRepeating(call: Invocation): string {
  if (savesOriginal(call))
    return 'the second time it saves the replacement as the original, which then calls itself forever';
  return wrapsOriginal(call)
    ? 'each time it wraps the last replacement in one more'
    : 'a second exchange swaps the methods back';
}

function check(call: Invocation, context: Context): void {
  const routine = call.args.length > 1 && isSwizzle(call) ? enclosingRoutine(call) : undefined;
  if (!routine || isGeneric(routine)) return;
  if (nameOf(call) !== SET_IMPLEMENTATION) checkReplacements(routine, context);
  if (runsOnce(call) || isToggle(routine, context.file) || invocationsIn(routine).find(isSwizzle) !== call) return;
  if (isRunByMain(routine)) return;
  const reason =
    routine.kind === 'method' && routine.selector === 'initialize'
      ? '`+initialize` runs again for each subclass'
      : 'Nothing stops this from running twice';
  context.report({
    node: call,
    level: isInitializeOfLoneClass(routine) ? 'note' : 'warning',
    message: `${reason}, and ${harmOfRepeating(call)}. Wrap it in \`dispatch_once\`.`,
  });
}

export const unsafeSwizzle: Rule = {
  id: 'unsafe-swizzle',
  family: 'classes',
  level: 'warning',
  summary: 'Swizzling can run twice and undo itself',
  fixable: false,
  appliesTo: (file) => !isTestFile(file),
  nodes: { call: check, message: check },
};
