import {
  accessesTo,
  aliasesOf,
  argumentFor,
  BLOCK_OBSERVATION,
  blockPassedTo,
  callersOf,
  callsAround,
  chainFromSelfTo,
  classOf,
  declaredWith,
  enclosing,
  enclosingCallable,
  fileOf,
  insertAt,
  isInDispatchOnce,
  isResultUnused,
  isSelf,
  isSelfPermanent,
  isSlotOfSelf,
  isTeardown,
  isWithin,
  isWritten,
  likelyLastsAsLongAsApp,
  mayBeSameObject,
  mayHaveUnseenCallers,
  quote,
  referencesTo,
  roleOf,
  runsOnlyInDealloc,
  storeOf,
  strongSelfUsesIn,
  unsafeFix,
  valuesOf,
  type Block,
  type Context,
  type Invocation,
  type Level,
  type Message,
  type Report,
  type Rule,
} from '../../../src/engine/api.js';
import { describeSelfUse, firstWritten } from '../chains.js';
import { weakSelfFix } from '../weak-self-fix.js';

const REMOVAL = /removeObserver/i;

function isMeantToLast(registration: Message): boolean {
  return (
    isInDispatchOnce(registration) ||
    enclosing(registration, 'method')?.isClassMethod !== false ||
    isSelfPermanent(registration)
  );
}

/** Thrown away, or put where nothing ever reads it. */
function isTokenDropped(registration: Message): boolean {
  if (isResultUnused(registration)) return true;
  const helper = registration.parent?.kind === 'return' ? enclosingCallable(registration) : undefined;
  if (helper?.kind === 'method') return !mayHaveUnseenCallers(helper) && callersOf(helper).every(isResultUnused);
  const { variable, member } = storeOf(registration) ?? {};
  if (variable) return roleOf(variable) === 'local' && referencesTo(variable).every(isWritten);
  const owner = classOf(registration);
  const isPrivate = member && fileOf(member.declaration) === fileOf(registration);
  return Boolean(owner && isPrivate && accessesTo(owner, member.name).every(({ isWrite }) => isWrite));
}

/** Whether the call may remove this token: only `self` and another member plainly are not it. */
function mayRemove({ args: [observer] }: Invocation, token: Message): boolean {
  if (!observer || isSelf(observer)) return false;
  return mayBeSameObject(observer, token) || !aliasesOf(observer).some(isSlotOfSelf);
}

function isKeptBySelf(token: Message): boolean {
  const slots = aliasesOf(token).flatMap((alias) => storeOf(alias)?.target ?? storeOf(alias)?.setter ?? []);
  return slots.some(isSlotOfSelf) || chainFromSelfTo(token, () => true) !== undefined;
}

/** The block itself or, when a helper does the registering, one of its callers' blocks that holds self. */
function blockOf(registration: Message): Block | undefined {
  const argument = argumentFor(registration, 'usingBlock');
  const given = (argument ? aliasesOf(argument) : []).filter((alias) => alias.kind === 'block');
  return blockPassedTo(registration) ?? given.find((block) => strongSelfUsesIn(block).length > 0);
}

function levelOf(registration: Message): Level {
  return likelyLastsAsLongAsApp(classOf(registration)) ? 'note' : 'warning';
}

/** A block copies a plain local when it is made, which is before the call returns the token. */
function reportEarlyCapture(registration: Message): Report | undefined {
  const [token, block] = [storeOf(registration)?.variable, blockPassedTo(registration)];
  if (!token || !block || roleOf(token) !== 'local' || token.type.qualifiers.includes('__block')) return undefined;
  const use = referencesTo(token).find((reference) => isWithin(reference, block));
  if (!use || valuesOf(token).some((value) => value !== registration && value.kind !== 'nil')) return undefined;
  const isEditable = !token.macro && declaredWith(token).length === 1;
  return {
    node: registration,
    subject: block,
    message: `${quote(token.name)} is not \`__block\`, so the block copies it before it holds the token and cannot remove this observer.`,
    related: [{ node: use, message: 'This is never the token.' }],
    fix: unsafeFix(
      `Set ${quote(token.name)} to nil after the removal, so that the block does not keep its own token.`,
      isEditable ? insertAt(token.start, '__block ') : undefined,
    ),
  };
}

function check(registration: Message, context: Context): void {
  const earlyCapture = reportEarlyCapture(registration);
  if (earlyCapture) return context.report(earlyCapture);
  if (isMeantToLast(registration)) return;
  const block = blockOf(registration);
  const use = block && firstWritten(strongSelfUsesIn(block));
  if (isTokenDropped(registration)) {
    const harm = use
      ? 'The block keeps running, and keeps `self` alive'
      : 'The block keeps running after `self` is gone';
    return context.report({
      node: registration,
      subject: block,
      level: levelOf(registration),
      message: `The token that \`addObserverForName:\` returns is never used, so this observer is never removed. ${harm}.`,
    });
  }
  if (!block || !use || !isKeptBySelf(registration)) return;
  const removals = callsAround(registration, REMOVAL).filter((call) => mayRemove(call, registration));
  if (removals.some((call) => isTeardown(call, registration))) return;

  const late = removals.find((call) => runsOnlyInDealloc(call));
  context.report({
    node: registration,
    subject: block,
    level: levelOf(registration),
    message: `The notification center keeps this block, which uses ${describeSelfUse(use)}, ${late ? 'so the `dealloc` that would remove the observer never runs' : 'and nothing removes the observer for good, so `self` is never freed'}.`,
    related: [
      { node: use, message: 'This holds self.' },
      ...(late ? [{ node: late, message: 'This is never reached.' }] : []),
    ],
    fix: late && weakSelfFix(block),
  });
}

export const notificationBlockLeak: Rule = {
  id: 'notification-block-leak',
  family: 'ownership',
  level: 'warning',
  summary: 'A block-based notification observer is never removed',
  fixable: true,
  supersedes: ['block-retain-cycle', 'weak-self-bypassed'],
  selectors: { [BLOCK_OBSERVATION]: check },
};
