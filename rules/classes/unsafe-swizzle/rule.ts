import {
  calleeOf,
  enclosing,
  enclosingRoutine,
  fileOf,
  findAll,
  IMPLEMENTATION_REPLACERS,
  invocationsIn,
  invocationsNamed,
  isSameValue,
  isStatic,
  isTestFile,
  nameOf,
  nameOfTaker,
  referencesTo,
  RUNTIME_TYPES,
  storeOf,
  variableOf,
  type Callable,
  type Context,
  type Invocation,
  type Node,
  type Rule,
  type SourceFile,
  type Variable,
} from '../../../src/engine/api.js';
import { isInitializeOfLoneClass, isRunByMain, runsOnce } from './once.js';
import { checkReplacements } from './replacements.js';

const EXCHANGE = 'method_exchangeImplementations';
const SET_IMPLEMENTATION = 'method_setImplementation';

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
