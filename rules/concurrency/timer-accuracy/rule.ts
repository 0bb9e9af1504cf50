import {
  argumentFor,
  classOf,
  constantNumber,
  constantQuotient,
  defineEffect,
  enclosingRoutine,
  findAll,
  findDirect,
  forNames,
  isSelf,
  isSentTo,
  isSentToSelf,
  lastNameIn,
  nameOf,
  nameSet,
  quote,
  touchesInterface,
  wordsOfName,
  type Callable,
  type Context,
  type Expression,
  type Message,
  type Node,
  type Rule,
} from '../../../src/engine/api.js';

/** An upload does this in passing. */
const SHOWS_NETWORK_USE = 'setNetworkActivityIndicatorVisible:';
const FINEST_INTERVAL = 0.05;
const CLOCK_WORDS = nameSet('elapsed seconds milliseconds time duration remaining countdown');

function handlerOf(timer: Message): Callable | undefined {
  const [block, selector] = [argumentFor(timer, 'block'), argumentFor(timer, 'selector')];
  if (block?.kind === 'block') return block;
  const isOwn = selector?.kind === 'selector' && isSelf(argumentFor(timer, 'target'));
  return isOwn ? classOf(timer)?.findMethod(selector.selector) : undefined;
}

/** A step such as `elapsed += 0.1` or `seconds++`, which takes each tick to be on time. */
function tickCountIn(handler: Callable): Node | undefined {
  const isClock = (place: Expression): boolean => wordsOfName(lastNameIn(place)).some((word) => CLOCK_WORDS.has(word));
  return (
    findDirect(handler, 'assignment').find(
      ({ operator, target, value }) =>
        /^[+-]=$/.test(operator) &&
        isClock(target) &&
        (constantQuotient(value) !== undefined || lastNameIn(value) === 'timeInterval'),
    ) ?? findDirect(handler, 'unary').find(({ operator, operand }) => operator.length === 2 && isClock(operand))
  );
}

function isInCommonModes(timer: Message): boolean {
  return findAll(enclosingRoutine(timer) ?? timer, 'identifier').some(({ name }) =>
    /CommonModes$|TrackingRunLoopMode$/.test(name),
  );
}

const interfaceWorkIn = defineEffect(touchesInterface, (call) => call.kind === 'message' && isSentToSelf(call));

/** A timer that scrolls a view, as in a carousel, should rest while the user drags. */
function scrolls(handler: Callable): boolean {
  return findAll(handler, 'message').some(({ selector }) => /^(scroll(Rect)?To[A-Z]|setContentOffset:)/.test(selector));
}

function check(timer: Message, context: Context): void {
  if (!isSentTo(timer, 'NSTimer') || constantNumber(argumentFor(timer, 'repeats')) !== 1 || isInCommonModes(timer))
    return;
  const interval = constantQuotient(timer.args[0]);
  const handler = handlerOf(timer);
  const count = handler && tickCountIn(handler);
  const work = handler && interfaceWorkIn(handler).find(({ action }) => nameOf(action) !== SHOWS_NETWORK_USE);
  if (count) {
    const message = `${quote(count)} counts the timer's ticks as time, but ticks come late or are skipped, so the count drifts.`;
    context.report({ node: timer, message, related: [{ node: count, message: 'Time is counted here.' }] });
  } else if (interval !== undefined && interval > 0 && interval < FINEST_INTERVAL) {
    context.report({
      node: timer,
      message: `An \`NSTimer\` cannot hold an interval of ${quote(timer.args[0] ?? timer)} seconds: it fires only when the run loop is free.`,
    });
  } else if (work && timer.selector.startsWith('scheduled') && !scrolls(handler)) {
    const message =
      'This timer updates the interface but runs in the default mode only, so it stops while the user scrolls.';
    context.report({
      node: timer,
      message,
      related: [{ node: work.action, message: 'It updates the interface here.' }],
    });
  }
}

export const timerAccuracy: Rule = {
  id: 'timer-accuracy',
  family: 'concurrency',
  level: 'note',
  summary: 'A timer is used as a clock, or stops during scrolling',
  fixable: false,
  selectors: forNames(
    ['scheduledTimerWithTimeInterval:', 'timerWithTimeInterval:'].flatMap((start) => [
      `${start}target:selector:userInfo:repeats:`,
      `${start}repeats:block:`,
    ]),
    check,
  ),
};
