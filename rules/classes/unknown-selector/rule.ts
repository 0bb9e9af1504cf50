import {
  arityOf,
  BASES_WITH_HANDLERS,
  carrierOf,
  classOf,
  containersOf,
  declarationIn,
  declaredTypeOf,
  enclosing,
  enclosingRoutine,
  fileOf,
  findAll,
  forwardsMessages,
  guardsOf,
  implementsSelector,
  invocationTaking,
  isImplementedBySubclass,
  isKindOf,
  isNearMiss,
  isSameValue,
  isSdkTargetMethod,
  isSelf,
  mayInheritFromSdk,
  mentions,
  nameOf,
  nameSet,
  namesMentionedIn,
  originOf,
  PLAIN_BASES,
  quote,
  readsOfResult,
  replace,
  sdkBaseOf,
  SENDER_CLASSES,
  showsAllMethods,
  unsafeFix,
  type ClassInfo,
  type Context,
  type Expression,
  type Invocation,
  type Message,
  type Method,
  type Rule,
  type SelectorLiteral,
  type Test,
} from '../../../src/engine/api.js';

const SELECTOR_LABEL = /(^action|Action|^selector|Selector(On\w+|InBackground)?)$/;
const TARGET_LABEL = /(target|observer)$/i;
const FOREVER = nameSet('distantFuture DBL_MAX FLT_MAX CGFLOAT_MAX HUGE_VAL INFINITY');
const CALLS_BACK = nameSet('UIImageWriteToSavedPhotosAlbum UISaveVideoAtPathToSavedPhotosAlbum');
const HANDLER_NAME = /^on[A-Z]|(Tapped|Clicked|Pressed|Fired):?$/;
const UNDOES = /^(remove|cancel)/;

/** The target that the same method gives to the control whose action this message sets. */
function targetSetBeside(setAction: Message): Expression | undefined {
  const targets = findAll(enclosingRoutine(setAction) ?? setAction, 'message').filter(
    ({ selector, receiver }) => selector === 'setTarget:' && isSameValue(receiver, setAction.receiver),
  );
  return targets.length === 1 ? targets[0]?.args[0] : undefined;
}

/** The object that will get the selector, in target-action, timer, notification and perform calls. */
function targetOf(argument: Expression): Expression | undefined {
  const message = invocationTaking(argument);
  if (message?.kind === 'call') return CALLS_BACK.has(nameOf(message)) ? message.args[1] : undefined;
  if (!message || UNDOES.test(message.selector)) return undefined;
  if (/^set(Double)?Action:$/.test(message.selector)) return targetSetBeside(message);
  const labels = message.selector.split(':');
  const index = message.args.indexOf(argument);
  if (!SELECTOR_LABEL.test(labels[index] ?? '')) return undefined;
  const target = message.args[labels.findIndex((label) => TARGET_LABEL.test(label))];
  return target ?? (index === 0 && message.selector.startsWith('performSelector') ? message.receiver : undefined);
}

/** A category on a superclass works without being imported. */
function mayComeFromCategory(owner: ClassInfo, selector: string): boolean {
  const { project } = owner.viewer;
  const paths = owner.lineage.flatMap(({ name }) => project.paths.categoryFilesNamed(name));
  const [word = ''] = selector.split(':');
  return paths.some((path) => {
    const file = project.file(path);
    return file && mentions(file, word) && containersOf(file).some((part) => declarationIn(part, selector, false));
  });
}

/** A private method that nothing names was written to be this target, whatever else the class may have. */
function isOrphan(method: Method, owner: ClassInfo): boolean {
  const { selector, isClassMethod } = method;
  const { tree } = fileOf(method);
  const isNamed = [...findAll(tree, 'selector'), ...findAll(tree, 'message')].some((use) => use.selector === selector);
  // AppKit's responders have many actions of nearly one name, and an override of one is named nowhere.
  if (isNamed || !owner.hasKnownLineage || owner.isKindOf('NSResponder')) return false;
  return (
    owner.ownDeclaration(selector, isClassMethod) === method &&
    !owner.superclass?.findDeclaration(selector, isClassMethod)
  );
}

function isKnownTo(owner: ClassInfo, selector: string, isClassMethod: boolean): boolean {
  if (owner.findDeclaration(selector, isClassMethod) || implementsSelector(owner, selector, isClassMethod)) return true;
  const lineage = owner.lineage.map(({ name }) => name);
  return isSdkTargetMethod(lineage, selector) || owner.isSdk || forwardsMessages(owner);
}

function asksFirst({ expression }: Test): boolean {
  return expression.kind === 'message' && expression.selector === 'respondsToSelector:';
}

/** A timer for the distant future only keeps a run loop from ending. */
function neverFires(use: Expression): boolean {
  const [time] = invocationTaking(use)?.args ?? [];
  return time !== undefined && namesMentionedIn(originOf(time)).some((name) => FOREVER.has(name));
}

/** The call that aims the selector at self. */
function callAiming(literal: SelectorLiteral): Invocation | undefined {
  const value = carrierOf(literal);
  const argument = readsOfResult(value).find(
    (use) =>
      isSelf(targetOf(use)) &&
      originOf(use) === value &&
      ![...guardsOf(literal), ...guardsOf(use)].some(asksFirst) &&
      !neverFires(use),
  );
  return argument && invocationTaking(argument);
}

function isPerform(call: Invocation): boolean {
  return nameOf(call).startsWith('performSelector');
}

/**
 * The SDK's methods cannot all be listed, so it takes a sign that the class was to have this one itself. Any inherited
 * method can be performed, but few can serve as a callback.
 */
function isMeantAsOwn(selector: string, call: Invocation, owner: ClassInfo): boolean {
  if (PLAIN_BASES.has(sdkBaseOf(owner)?.name ?? '') || HANDLER_NAME.test(selector)) return true;
  return !isPerform(call) && !owner.isKindOf(...BASES_WITH_HANDLERS);
}

/** Whether the call passes what the method takes: the objects given to a perform, else the sender. */
function suits({ parameters }: Method, call: Invocation): boolean {
  const types = parameters.map(declaredTypeOf);
  if (!isPerform(call))
    return types.length < 2 && types.every((type) => type.name === 'id' || isKindOf(type, ...SENDER_CLASSES));
  const objects = nameOf(call)
    .split(':')
    .filter((label) => label === 'withObject');
  return types.length <= objects.length && types.every(({ category }) => category === 'object');
}

function check(literal: SelectorLiteral, context: Context): void {
  const call = callAiming(literal);
  const method = call && enclosing(literal, 'method');
  const owner = method && classOf(method);
  const { selector } = literal;
  if (!method || !owner || isKnownTo(owner, selector, method.isClassMethod)) return;
  const meant = owner.methods.find(
    (other) => other.isClassMethod === method.isClassMethod && isNearMiss(other.selector, selector),
  );
  const differsInColons = meant?.selector.replaceAll(':', '') === selector.replaceAll(':', '');
  const mayInherit = !differsInColons && mayInheritFromSdk(owner, selector, method.isClassMethod);
  if ((mayInherit || !showsAllMethods(owner)) && !(meant && !isPerform(call) && isOrphan(meant, owner))) return;
  if (!meant && !isMeantAsOwn(selector, call, owner)) return;
  if (mayComeFromCategory(owner, selector) || isImplementedBySubclass(owner, selector, method.isClassMethod)) return;

  context.report({
    node: literal,
    message: `${quote(owner.name)} has no method ${quote(selector)}, so this raises "unrecognized selector" when it fires.${meant ? ` Did you mean ${quote(meant.selector)}?` : ''}`,
    related: meant ? [{ node: meant, message: 'This method has nearly that name.' }] : [],
    fix:
      meant && (meant.parameters.length === arityOf(selector) || suits(meant, call))
        ? unsafeFix(
            'Its parameters must suit what the caller passes.',
            replace(literal, `@selector(${meant.selector})`),
          )
        : undefined,
  });
}

export const unknownSelector: Rule = {
  id: 'unknown-selector',
  family: 'classes',
  level: 'error',
  summary: 'A `@selector` aimed at self names a method that the class lacks',
  fixable: true,
  clangWarnings: ['-Wundeclared-selector', '-Wselector'],
  nodes: { selector: check },
};
