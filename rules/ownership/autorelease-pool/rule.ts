import {
  ancestorsOf,
  argumentFor,
  BULKY_RESULT,
  classNameIn,
  classOf,
  constantNumber,
  directInvocationsIn,
  enclosing,
  fileOf,
  findAll,
  forNames,
  isSelf,
  isSentTo,
  isWithin,
  loopsAround,
  messageSentTo,
  methodsReachedFrom,
  methodTitle,
  nameOf,
  originOf,
  quote,
  referencesTo,
  simplifyTest,
  statementsOf,
  storeOf,
  symbolsNamed,
  usesArc,
  type Call,
  type Callable,
  type Context,
  type Expression,
  type ForIn,
  type Loop,
  type Message,
  type Node,
  type Rule,
} from '../../../src/engine/api.js';
import { modernizeFix, wrapFix } from './fixes.js';

const MAX_SHORT_LOOP = 16;

function createsPool(message: Message): boolean {
  return (
    (message.selector === 'alloc' || message.selector === 'new') &&
    classNameIn(message.receiver) === 'NSAutoreleasePool'
  );
}

function hasPool(root: Node): boolean {
  return findAll(root, 'autoreleasePool').length > 0 || findAll(root, 'message').some(createsPool);
}

function checkPoolObject(message: Message, context: Context): void {
  if (!createsPool(message)) return;
  const creation = messageSentTo(message) ?? message;
  const store = storeOf(creation);
  context.report({
    node: creation,
    message:
      '`NSAutoreleasePool` must be drained by hand on every way out and does not compile under ARC. Use `@autoreleasepool`.',
    fix: modernizeFix(store?.node === store?.variable ? store?.variable : undefined),
  });
}

function checkEntryPoint(entry: Callable | undefined, context: Context, start?: Node): void {
  if (!entry?.body || fileOf(entry) !== context.file || findAll(entry, 'message').length === 0) return;
  if ((entry.kind === 'method' ? methodsReachedFrom(entry) : [entry]).some(hasPool)) return;
  const name = entry.kind === 'block' ? 'This block' : quote(entry.kind === 'method' ? methodTitle(entry) : entry.name);
  context.report({
    node: entry,
    message: `${name} starts a thread with no \`@autoreleasepool\`, so what it autoreleases piles up until the thread ends.`,
    related: start ? [{ node: start, message: 'The thread is made here.' }] : [],
    fix: wrapFix(entry.body),
  });
}

function checkThread(message: Message, context: Context): void {
  const isInitializerCall = message.selector.startsWith('init');
  if (isInitializerCall && !isSentTo(message, 'NSThread')) return;
  const entry = message.args.map(originOf).find(({ kind }) => kind === 'selector' || kind === 'block');
  if (entry?.kind === 'block') return checkEntryPoint(entry, context);
  const target = argumentFor(message, 'toTarget') ?? argumentFor(message, 'initWithTarget') ?? message.receiver;
  if (entry?.kind !== 'selector' || !isSelf(target)) return;
  checkEntryPoint(
    classOf(message)?.ownMethod(entry.selector, enclosing(message, 'method')?.isClassMethod),
    context,
    message,
  );
}

function checkPosixThread(call: Call, context: Context): void {
  const argument = call.args[2];
  const name = argument?.kind === 'unary' ? argument.operand : argument;
  const symbols = name?.kind === 'identifier' ? symbolsNamed(name.name, context.file) : [];
  checkEntryPoint(
    symbols.filter((symbol) => symbol.kind === 'function').find(({ body }) => body),
    context,
    call,
  );
}

function isShort(loop: Loop | ForIn): boolean {
  if (loop.kind === 'forIn') return originOf(loop.collection).kind === 'array';
  return (
    loop.condition?.kind === 'binary' &&
    (constantNumber(loop.condition.right) ?? Infinity) <= MAX_SHORT_LOOP &&
    loop.condition.operator.startsWith('<')
  );
}

/** In a branch that leaves the loop, as when a search has found its item. */
function isInLastRound(load: Node, loop: Loop | ForIn): boolean {
  return ancestorsOf(load).some((branch) => {
    if (branch.kind !== 'compound' || !isWithin(branch, loop) || findAll(branch, 'continue').length > 0) return false;
    const last = branch.statements.at(-1);
    return (
      last?.kind === 'return' || (last?.kind === 'break' && enclosing(last, 'switch') === enclosing(loop, 'switch'))
    );
  });
}

/** In a search that returns the first result, the earlier rounds have loaded nothing. */
function endsSearch(load: Expression, loop: Loop | ForIn): boolean {
  const result = storeOf(load)?.variable;
  return (result ? referencesTo(result) : []).some((use) => {
    const branch = enclosing(use, 'if');
    if (!branch || !isWithin(branch, loop)) return false;
    const { expression, outcome } = simplifyTest(branch.condition, true);
    return outcome && expression === use && statementsOf(branch.whenTrue).at(-1)?.kind === 'return';
  });
}

function checkLoop(loop: Loop | ForIn, context: Context): void {
  const load = directInvocationsIn(loop.body).find(
    (invocation) =>
      BULKY_RESULT.test(nameOf(invocation)) && !isInLastRound(invocation, loop) && !endsSearch(invocation, loop),
  );
  const innermost = load && loopsAround(load)[0];
  if (!load || innermost !== loop || isShort(loop) || hasPool(loop.body)) return;
  context.report({
    node: loop,
    message: `Each round autoreleases the result of ${quote(nameOf(load))}, and with no \`@autoreleasepool\` in the loop they all stay in memory until it ends.`,
    related: [{ node: load, message: 'This result is autoreleased.' }],
    fix: usesArc(context.file) ? wrapFix(loop.body) : undefined,
  });
}

export const autoreleasePool: Rule = {
  id: 'autorelease-pool',
  family: 'ownership',
  level: 'note',
  summary: 'A thread or a heavy loop has no `@autoreleasepool`',
  fixable: true,
  nodes: {
    loop: checkLoop,
    forIn: checkLoop,
    method(method, context) {
      if (method.selector === 'main' && classOf(method)?.isKindOf('NSThread')) checkEntryPoint(method, context);
    },
  },
  selectors: {
    ...forNames(['alloc', 'new'], checkPoolObject),
    ...forNames(
      [
        'performSelectorInBackground:withObject:',
        'detachNewThreadSelector:toTarget:withObject:',
        'detachNewThreadWithBlock:',
        'initWithTarget:selector:object:',
        'initWithBlock:',
      ],
      checkThread,
    ),
  },
  functions: { pthread_create: checkPosixThread },
};
