import {
  ancestorsOf,
  callersOf,
  classOf,
  constantString,
  declaredTypeOf,
  enclosing,
  exitsAvoiding,
  findAll,
  invocationsIn,
  invocationTaking,
  isLogging,
  isSelf,
  isTested,
  isWithin,
  labelOfArgument,
  localOf,
  mayHaveUnseenCallers,
  nameOf,
  namesMentionedIn,
  owesSystemAnswer,
  quote,
  referencesTo,
  takerOf,
  type Call,
  type Callable,
  type Context,
  type Exit,
  type FunctionDeclaration,
  type Invocation,
  type Method,
  type Node,
  type Rule,
  type Variable,
} from '../../../src/engine/api.js';
import { omissionsIn, type Duty, type Omission } from './forgotten.js';
import { bodiesAround, callsOf, handoversOf, leadsTo, reportsFailure, roleOfHandler, runsOnce } from './handlers.js';
import { checkBothOutcomes, checkRepeated } from './repeated.js';

const DECLINING = /\b(Not \w+ing|[sS]kipp(ed|ing)|[iI]gnoring)\b/;
const FAILURE_LABEL = /^(on)?(fail(ure|ed)?|error)(Block|Handler|Callback)?$/i;

/** A routine that goes on by calling itself without a handler needs a silent way out for those calls. */
function recursesWithoutHandler(body: Callable, handlers: readonly Variable[]): boolean {
  if (body.kind === 'block') return false;
  return callersOf(body).some(
    (call) =>
      isWithin(call, body) && handlers.every((handler) => call.args[body.parameters.indexOf(handler)]?.kind === 'nil'),
  );
}

function tellsUser(call: Invocation): boolean {
  return /^show\w*(Error|Hud|HUD|Tip|Toast|Alert)/.test(nameOf(call));
}

/** A branch that tells the user of the failure itself has usually left the caller out on purpose. */
function showsFailure({ kind, node }: Exit): boolean {
  const branch = kind === 'return' && node.parent?.parent?.kind === 'if' ? node.parent : undefined;
  return branch !== undefined && invocationsIn(branch).some(tellsUser);
}

/** A private method logs that it declines, or that its object's state rules the work out. Its callers know of that. */
function isLoggedRefusal({ kind, node }: Exit): boolean {
  const [branch, method] = [node.parent, enclosing(node, 'method')];
  if (kind !== 'return' || branch?.kind !== 'compound' || branch.parent?.kind !== 'if' || !method) return false;
  const isAboutState = findAll(branch.parent.condition, 'identifier').every((name) => isSelf(name) || !localOf(name));
  const logs = invocationsIn(branch).filter(isLogging);
  const declines = logs.some(({ args }) => DECLINING.test(constantString(args[0]) ?? ''));
  return (declines || (isAboutState && logs.length > 0)) && !mayHaveUnseenCallers(method);
}

function looksDeliberate({ exit }: Omission): boolean {
  return showsFailure(exit) || isLoggedRefusal(exit);
}

/** The code after a block may answer in its place, as after a wait for a semaphore. */
function isAnsweredAfter(body: Callable, calls: readonly Call[]): boolean {
  return [body, ...ancestorsOf(body)]
    .flatMap((outer) => (outer.kind === 'block' ? (takerOf(outer) ?? []) : []))
    .some((request) => calls.some((call) => call.start >= request.end && leadsTo(request, call)));
}

function reportOmission(body: Callable, duty: Duty, context: Context): void {
  const omissions = omissionsIn(body, duty);
  const omission = omissions.find((each) => !looksDeliberate(each)) ?? omissions[0];
  const sibling = duty.answers.find((answer) => isWithin(answer, body));
  if (!omission || !sibling || recursesWithoutHandler(body, duty.handlers)) return;
  const { exit, turn } = omission;
  const names = duty.handlers.map(({ name }) => quote(name)).join(' or ');
  const path = exit.kind === 'return' ? 'This returns' : 'A path reaches the end of this body';
  context.report({
    node: exit.kind === 'return' ? exit.node : body,
    level: looksDeliberate(omission) ? 'note' : 'warning',
    message: `${path} without calling ${names}, which other paths call, so the caller never gets its answer.`,
    related: [
      ...(turn && exit.kind === 'end' ? [{ node: turn, message: 'One outcome of this test leads to no answer.' }] : []),
      { node: sibling, message: 'Another path answers here.' },
    ],
  });
}

/** A path that hands a handler on has done its part, and a block need not answer when other code has the handler too. */
function checkForgotten(handlers: readonly Variable[], handovers: readonly Node[], context: Context): void {
  const calls = handlers.flatMap(callsOf);
  const answers = [...calls, ...handovers];
  for (const body of bodiesAround(calls).filter(runsOnce)) {
    const isSystemCall = body.kind === 'method' && owesSystemAnswer(body.selector);
    if (isSystemCall || !handovers.every((use) => isWithin(use, body)) || isAnsweredAfter(body, calls)) continue;
    reportOmission(body, { handlers, answers }, context);
  }
}

/** Flutter gives one handler to all its plugins, and only the one that the event is meant for may answer. */
function sharesSystemHandler(method: Method): boolean {
  return (
    /^(userNotificationCenter|application):/.test(method.selector) && !!classOf(method)?.conformsTo('FlutterPlugin')
  );
}

/** A method that is empty or only logs is a placeholder, and one that never returns is abstract. */
function checkIgnored(method: Method, handler: Variable, context: Context): void {
  const doesWork = findAll(method, 'expressionStatement').some(({ expression }) => !isLogging(expression));
  if (!doesWork || method.isClassMethod || !exitsAvoiding(method, () => false)?.length) return;
  context.report({
    node: handler,
    message: `${quote(handler.name)} is never called, so the system never gets the answer that it waits for.`,
  });
}

/** Every path has to call the system's handler, or leave that to other code. */
function checkSystemHandler(method: Method, context: Context): void {
  const handler = method.parameters.at(-1);
  if (!handler || sharesSystemHandler(method)) return;
  const uses = referencesTo(handler);
  const answers = uses.filter((use) => !isTested(use));
  if (uses.length === 0) checkIgnored(method, handler, context);
  else reportOmission(method, { handlers: [handler], answers, isStrict: true }, context);
}

/** A handler that takes an error is called in the block for success, and not in the one for failure beside it. */
function checkFailureBlock(handler: Variable, handlers: readonly Variable[], context: Context): void {
  if (!declaredTypeOf(handler).block?.parameters.some(({ name }) => name === 'NSError')) return;
  const [calls, allCalls] = [callsOf(handler), handlers.flatMap(callsOf)];
  for (const success of bodiesAround(calls).filter((body) => body.kind === 'block')) {
    const request = invocationTaking(success);
    const failure = request?.args.find((argument) => FAILURE_LABEL.test(labelOfArgument(argument)));
    if (failure?.kind !== 'block' || allCalls.some((call) => isWithin(call, failure))) continue;
    const answer = calls.find((call) => isWithin(call, success));
    if (!answer || isAnsweredAfter(success, allCalls)) continue;
    context.report({
      node: failure,
      level: invocationsIn(failure).some(tellsUser) ? 'note' : 'warning',
      message: `This block does not call ${quote(handler.name)}, so when the work fails the caller never gets its answer.`,
      related: [{ node: answer, message: 'It is called here on success.' }],
    });
  }
}

/** A plain callback that only ever delivers a result has no way to say that there is none. */
function isAlwaysDue(handler: Variable): boolean {
  const role = roleOfHandler(handler);
  if (role !== 'callback') return role === 'completion';
  const calls = callsOf(handler);
  const tellsOutcome = (call: Call): boolean =>
    reportsFailure(call) ||
    findAll(call, 'nil').length > 0 ||
    namesMentionedIn(call).some((name) => /error|^null$/i.test(name));
  const isOnlyForFailure = calls.every(reportsFailure) && calls.length + handoversOf(handler).length === 1;
  return calls.some(tellsOutcome) && !isOnlyForFailure;
}

function check(routine: Method | FunctionDeclaration, context: Context): void {
  if (!routine.body) return;
  if (routine.kind === 'method' && owesSystemAnswer(routine.selector)) checkSystemHandler(routine, context);
  if (findAll(routine, 'call').length === 0) return;
  const candidates = routine.parameters.filter(roleOfHandler);
  const handlers = candidates.filter((candidate) => callsOf(candidate).length > 0);
  for (const handler of handlers) checkRepeated(handler, context);
  checkBothOutcomes(handlers, context);
  const due = handlers.filter(isAlwaysDue);
  if (handlers.length < 2 && due.length === 0) return;
  const handovers = candidates.flatMap(handoversOf);
  checkForgotten(handlers, handovers, context);
  for (const handler of handovers.length === 0 ? due : []) checkFailureBlock(handler, handlers, context);
}

export const completionHandlerMisuse: Rule = {
  id: 'completion-handler-misuse',
  family: 'concurrency',
  level: 'warning',
  summary: 'A completion handler is called twice, or not at all',
  fixable: false,
  clangWarnings: ['-Wcompletion-handler'],
  nodes: { method: check, function: check },
};
