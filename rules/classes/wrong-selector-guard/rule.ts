import {
  alwaysLeaves,
  capitalize,
  classOf,
  declarationOf,
  enclosing,
  enclosingCallable,
  enclosingStatement,
  fileOf,
  findAll,
  guardsOf,
  inheritedSdkType,
  isNearMiss,
  isOptionalForReceiver,
  isSameValue,
  isSetterSelector,
  isSuper,
  nameOfTaker,
  protocolMember,
  quote,
  receiverOf,
  replace,
  safeFix,
  selectorIn,
  storeOf,
  typeOf,
  unsafeFix,
  type Context,
  type Expression,
  type Message,
  type Rule,
  type Test,
} from '../../../src/engine/api.js';
import { rename } from '../../edits.js';

/** The matching messages that run only when this test has passed. */
function messagesGuardedBy(test: Message, matches: (message: Message) => boolean): Message[] {
  const statement = enclosingStatement(test);
  const reachesFurther = storeOf(test) !== undefined || (statement?.kind === 'if' && alwaysLeaves(statement.whenTrue));
  const scope = reachesFurther ? statement?.parent : statement;
  const later = scope ? findAll(scope, 'message').filter(({ start }) => start >= test.end) : [];
  return later
    .filter(matches)
    .filter((message) => guardsOf(message).some(({ expression, outcome }) => outcome && expression === test));
}

function selectorSentBy(message: Message): string | undefined {
  return message.selector.startsWith('performSelector') ? selectorIn(message.args[0]) : message.selector;
}

/** A test for either of two methods leaves open which one is there. */
function asksForEither({ expression, outcome }: Test): boolean {
  if (!outcome || expression.kind !== 'binary' || expression.operator !== '||') return false;
  return new Set(findAll(expression, 'selector').map(({ selector }) => selector)).size > 1;
}

function hasOwnGuard(message: Message): boolean {
  return guardsOf(message)
    .filter((test) => !asksForEither(test))
    .some(({ expression }) =>
      findAll(expression, 'selector').some(({ selector }) => selector === selectorSentBy(message)),
    );
}

/** As in `show::` for `show:animated:`. */
function leavesOutLabels(asked: string, sent: string): boolean {
  const [written, labels] = [asked.split(':'), sent.split(':')];
  return written.length === labels.length && written.every((label, index) => label === '' || label === labels[index]);
}

/** Asking about one real API before using another is a version probe, unless the other is optional in its own right. */
function isMistakenFor(asked: string, message: Message): boolean {
  const sent = selectorSentBy(message);
  if (!sent || sent === 'respondsToSelector:' || hasOwnGuard(message)) return false;
  const { class: owner, protocols, isClass } = receiverOf(message);
  const declared = owner?.findDeclaration(asked, isClass) ?? protocolMember(protocols, asked, isClass, fileOf(message));
  // Either accessor of a property stands for both.
  if (declared?.kind === 'property' && declared === declarationOf(message)) return false;
  if (isOptionalForReceiver(message)) return true;
  const isSlip = isNearMiss(asked, sent) || leavesOutLabels(asked, sent);
  return isSlip && !declared && !(isSetterSelector(asked) && isSetterSelector(sent) && owner?.isSdk);
}

function isInStoredBlock(message: Message, test: Message): boolean {
  const body = enclosingCallable(message);
  return body?.kind === 'block' && body !== enclosingCallable(test) && !nameOfTaker(body).startsWith('dispatch_');
}

function checkSpelling(test: Message, argument: Expression, asked: string, context: Context): void {
  const guarded = messagesGuardedBy(test, ({ receiver }) => isSameValue(receiver, test.receiver));
  const isAsked = (message: Message): boolean =>
    selectorSentBy(message) === asked || `is${capitalize(message.dotName ?? '')}` === asked;
  if (guarded.some(isAsked)) return;
  // A handler that is only set up under the guard has a life of its own.
  const call = guarded.find((message) => !isInStoredBlock(message, test) && isMistakenFor(asked, message));
  const sent = call && selectorSentBy(call);
  if (!call || !sent) return;
  context.report({
    node: test,
    subject: call,
    message: `The guard asks about ${quote(asked)} but protects ${quote(sent)}, so the call is skipped when it would work, or made when it would crash.`,
    related: [{ node: call, message: 'This is the call that it guards.' }],
    fix:
      argument.kind === 'selector'
        ? unsafeFix('The call then runs whenever the receiver implements it.', replace(argument, `@selector(${sent})`))
        : undefined,
  });
}

/** Whether the first expression is `[object class]`. */
function isClassOf(expression: Expression, object: Expression): boolean {
  return expression.kind === 'message' && expression.selector === 'class' && isSameValue(expression.receiver, object);
}

function checkClassObject(test: Message, argument: Expression, asked: string, context: Context): void {
  const owner = receiverOf(test).class;
  const has = (isClassMethod: boolean): boolean =>
    owner !== undefined &&
    (owner.findDeclaration(asked, isClassMethod) ?? inheritedSdkType(owner, asked, isClassMethod)) !== undefined;
  const uses = messagesGuardedBy(test, (message) => selectorSentBy(message) === asked);
  const isSentToInstance = uses.some(
    ({ receiver }) =>
      isClassOf(test.receiver, receiver) || (typeOf(receiver)?.class && !isSameValue(receiver, test.receiver)),
  );
  const isSentToClass = uses.some((message) => receiverOf(message).isClass);
  if (has(true) || isSentToClass) return;
  if (!has(false) && !isSentToInstance) return checkSpelling(test, argument, asked, context);
  context.report({
    node: test,
    message: `A class answers \`respondsToSelector:\` for its class methods, but ${quote(asked)} is an instance method, so this is always \`NO\`.`,
    fix: unsafeFix('The guarded code then starts to run.', rename(test, 'instancesRespondToSelector')),
  });
}

function checkSuper(test: Message, asked: string, context: Context): void {
  const owner = classOf(test);
  const method = enclosing(test, 'method');
  if (!owner || !method || !owner.ownMethod(asked, method.isClassMethod)) return;
  if (owner.superclass?.findMethod(asked, method.isClassMethod)) return;
  // The guard dates from a system that lacked the method, so it no longer has anything to protect.
  const getter = isSetterSelector(asked) ? asked.charAt(3).toLowerCase() + asked.slice(4, -1) : asked;
  const isObsolete = inheritedSdkType(owner, getter, method.isClassMethod) !== undefined;
  const question = method.isClassMethod ? 'respondsToSelector' : 'instancesRespondToSelector';
  context.report({
    node: test,
    level: isObsolete ? 'note' : 'error',
    message: `\`[super respondsToSelector:]\` still asks about \`self\`, which implements ${quote(asked)}, so this is always \`YES\` and protects nothing.`,
    fix: safeFix(replace(test.receiver, `[${owner.name} superclass]`), rename(test, question)),
  });
}

function check(test: Message, context: Context): void {
  const [argument] = test.args;
  const asked = selectorIn(argument);
  if (!argument || !asked) return;
  if (isSuper(test.receiver)) checkSuper(test, asked, context);
  else if (receiverOf(test).isClass) checkClassObject(test, argument, asked, context);
  else checkSpelling(test, argument, asked, context);
}

export const wrongSelectorGuard: Rule = {
  id: 'wrong-selector-guard',
  family: 'classes',
  level: 'error',
  summary: 'A `respondsToSelector:` test does not ask about the call that it guards',
  fixable: true,
  supersedes: ['optional-method-unguarded', 'unknown-selector'],
  selectors: { 'respondsToSelector:': check },
};
