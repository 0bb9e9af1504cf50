import {
  aliasesOf,
  areRelated,
  argumentFor,
  blockPassedTo,
  calleeOf,
  callersOf,
  callsAround,
  classOf,
  constantNumber,
  enclosing,
  findDirect,
  firstDefined,
  forNames,
  isBareSelf,
  isKindOf,
  isSelf,
  isSelfPermanent,
  isSentTo,
  isSentToSelf,
  isSlotOfSelf,
  isSuper,
  isTeardown,
  isWithin,
  likelyLastsAsLongAsApp,
  localOf,
  mayBeSameObject,
  mayHaveUnseenCallers,
  messageSentTo,
  originOf,
  parameterFor,
  performedNameOf,
  quote,
  referencesTo,
  runsOnlyInDealloc,
  selfMemberOf,
  storeOf,
  strongSelfUsesIn,
  takerOf,
  TIMER_FACTORIES,
  typeOf,
  useOfBlock,
  type Block,
  type Context,
  type Expression,
  type Invocation,
  type Message,
  type Rule,
} from '../../../src/engine/api.js';
import { weakSelfFix } from '../weak-self-fix.js';

const STOPS_TIMER = /invalidate|^removeFromRunLoop:|^makeObjectsPerformSelector:|stop|cancel|kill|destroy/i;

/** Whether the call may stop this timer: only one that is plainly about another member does not. */
function mayStop(call: Invocation, timer: Message): boolean {
  const isDirect =
    call.kind === 'message' && /^(invalidate$|removeFromRunLoop:|makeObjects)/.test(performedNameOf(call));
  const subjects = !isDirect ? call.args : call.receiver.kind === 'array' ? call.receiver.elements : [call.receiver];
  return subjects.some((subject) => {
    if (mayBeSameObject(subject, timer)) return true;
    if (!isDirect || isSelf(subject) || isSuper(subject)) return false;
    const isOtherMember = aliasesOf(subject).some(isSlotOfSelf);
    const type = typeOf(subject);
    const isElsewhere = !aliasesOf(timer).some((alias) => storeOf(alias)?.member) && isKindOf(type, 'NSArray', 'NSSet');
    return isElsewhere || (!isOtherMember && (!type?.class || isKindOf(type, 'NSTimer', 'CADisplayLink')));
  });
}

/** Returned or given to another object, the timer is that one's to stop. */
function isHandedOut(timer: Message): boolean {
  return aliasesOf(timer).some((alias) => {
    const method = alias.parent?.kind === 'return' && !selfMemberOf(alias) ? enclosing(alias, 'method') : undefined;
    const setter = storeOf(alias)?.setter;
    if (!method) return setter && !isSentToSelf(setter);
    return (
      mayHaveUnseenCallers(method) || callersOf(method).some((call) => !areRelated(classOf(call), classOf(method)))
    );
  });
}

/** Self in what the timer is given: as it is, in a literal of user info, or as the target of an invocation. */
function selfIn(argument: Expression): Expression | undefined {
  const origin = originOf(argument);
  if (origin.kind === 'array' || origin.kind === 'dictionary')
    return findDirect(origin, 'identifier').find((name) => name.parent === origin && isSelf(name));
  if (!isKindOf(typeOf(argument), 'NSInvocation')) return isSelf(argument) ? argument : undefined;
  const messages = aliasesOf(argument).map(messageSentTo);
  return messages.find((message) => message?.selector === 'setTarget:')?.args.find(isSelf);
}

function check(timer: Message, context: Context, repeats = argumentFor(timer, 'repeats')): void {
  const isDisplayLink = timer.selector.startsWith('displayLink');
  if (!isDisplayLink && !constantNumber(repeats)) return;
  if (!isSentTo(timer, 'NSTimer', 'CADisplayLink', 'UIScreen', 'NSView', 'NSWindow', 'NSScreen')) return;
  const block = blockPassedTo(timer);
  const target = firstDefined(timer.args, selfIn);
  const holdsSelf = block ? strongSelfUsesIn(block).length > 0 : target && !enclosing(timer, 'method')?.isClassMethod;
  if (!holdsSelf || isSelfPermanent(timer) || isHandedOut(timer)) return;
  const stops = callsAround(timer, STOPS_TIMER).filter((call) => mayStop(call, timer));
  if (stops.some((call) => isTeardown(call, timer))) return;

  const inDealloc = stops.find((call) => runsOnlyInDealloc(call));
  const how = block
    ? 'through its block'
    : isBareSelf(target)
      ? 'strongly'
      : 'strongly, even when given a weak variable,';
  const end = inDealloc
    ? '`dealloc`, which would invalidate it, can never run'
    : stops.length > 0
      ? 'it is invalidated only to be replaced, or in `dealloc`'
      : 'nothing invalidates it';
  context.report({
    node: timer,
    subject: block,
    level: likelyLastsAsLongAsApp(classOf(timer)) ? 'note' : 'error',
    message: `This ${isDisplayLink ? 'display link' : 'repeating timer'} holds \`self\` ${how} and ${end}. The ${quote(classOf(timer)?.name ?? 'object')} is never freed and keeps being called.`,
    related: stops.slice(0, 2).map((node) => ({ node, message: 'This does not end the cycle.' })),
    fix: block && inDealloc && weakSelfFix(block),
  });
}

/** A project's category on `NSTimer` that gives the block to the timer which it returns. */
function checkCategory(block: Block, context: Context): void {
  const timer = takerOf(block);
  if (timer?.kind !== 'message' || TIMER_FACTORIES.has(timer.selector) || !isSentTo(timer, 'NSTimer')) return;
  const [method, parameter] = [calleeOf(timer), parameterFor(useOfBlock(block))];
  if (!method || !parameter) return;
  const factory = findDirect(method, 'message').find(({ selector }) => TIMER_FACTORIES.has(selector));
  if (!factory || !referencesTo(parameter).some((use) => isWithin(use, factory))) return;
  const repeats = argumentFor(factory, 'repeats');
  const index = method.parameters.findIndex((other) => other === localOf(repeats));
  check(timer, context, timer.args[index] ?? repeats);
}

export const timerRetainCycle: Rule = {
  id: 'timer-retain-cycle',
  family: 'ownership',
  level: 'error',
  summary: 'A repeating timer holds self and is not invalidated before `dealloc`',
  fixable: true,
  supersedes: ['block-retain-cycle', 'weak-self-bypassed'],
  nodes: { block: checkCategory },
  selectors: forNames(TIMER_FACTORIES, check),
};
