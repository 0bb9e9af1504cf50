import {
  callersOf,
  constantString,
  declaredNameOf,
  enclosing,
  enclosingCallable,
  enclosingRoutine,
  entryAround,
  familyOf,
  findAll,
  firstDefined,
  forNames,
  guardsOf,
  holdsObject,
  invocationsIn,
  isDebugOnly,
  isLocalHost,
  isResultUnused,
  isSameValue,
  isSelf,
  isTestFile,
  labelOfArgument,
  lastNameIn,
  literalTruth,
  localOf,
  memberAccessesIn,
  nameOf,
  originOf,
  quote,
  readsOfResult,
  referencesTo,
  regionsAround,
  resultsOf,
  selfMemberOf,
  simplifyTest,
  takerOf,
  TRUST_INITIALIZERS,
  TRUST_KEYS,
  TRUST_SETTERS,
  typeOf,
  unboxed,
  type Context,
  type Expression,
  type Identifier,
  type Invocation,
  type Message,
  type Method,
  type Node,
  type Rule,
  type SourceFile,
  type Test,
} from '../../../src/engine/api.js';

const EXAMINES_TRUST = /evaluate|^SecTrust(Get|Copy)(?!Exceptions)|pinn(ed|ing)|valid|verif|certificate|trusted|check/i;
const CHALLENGE_KIND = /^(authenticationMethod|previousFailureCount|serverTrust|respondsToSelector:)$/;
const OPT_IN_NAME =
  /allow_?(any|all)|invalid_?(ssl|cert)|insecure|untrusted|self_?signed|(disable|skip|ignore)\w*(ssl|tls|cert|valid)|trust_?all/i;

/** A nil test of the completion handler, of the new credential, or of a member that is about to be created. */
function isNilCheck({ expression, outcome }: Test): boolean {
  const local = localOf(expression);
  if (local) return outcome && (typeOf(expression)?.category === 'block' || local.type.name === 'NSURLCredential');
  if (outcome) return false;
  const member = selfMemberOf(expression);
  const method = enclosing(expression, 'method');
  if (!member || !method || !holdsObject(member)) return false;
  return memberAccessesIn(method).some((access) => access.member === member && access.isWrite);
}

/** A test of what is being asked, or of a fixed remote host, as opposed to a decision to trust. */
function decidesNothing(test: Test): boolean {
  const { expression } = test;
  if (isNilCheck(test)) return true;
  if (expression.kind === 'binary' && ['&&', '||'].includes(expression.operator)) {
    return [expression.left, expression.right].every((side) => decidesNothing(simplifyTest(side, true)));
  }
  const origin = originOf(expression);
  if (isSelf(origin) || (origin.kind === 'message' && familyOf(origin.selector) === 'init')) return true;
  const comparesText = origin.kind === 'message' && /^(isEqual|hasSuffix)/.test(origin.selector);
  const operands =
    origin.kind === 'binary'
      ? [origin.left, origin.right]
      : comparesText
        ? [origin.receiver, ...origin.args]
        : [origin];
  const names = operands.map((operand) => lastNameIn(originOf(operand)));
  const host = names.includes('host') ? firstDefined(operands, constantString) : undefined;
  return host === undefined ? names.some((name) => CHALLENGE_KIND.test(name)) : !isLocalHost(host);
}

/** Whether release builds get here with no option, evaluation or answer from the user in the way. */
function isUnconditional(node: Node): boolean {
  const routine = enclosingRoutine(node);
  if (isDebugOnly(node) || regionsAround(node).some(({ condition }) => OPT_IN_NAME.test(condition))) return false;
  if (routine && OPT_IN_NAME.test(declaredNameOf(routine))) return false;
  return !enclosing(node, 'switch') && guardsOf(node).every(decidesNothing);
}

function isReached(node: Node): boolean {
  const routine = enclosingRoutine(node);
  const callers = routine ? callersOf(routine) : [];
  return isUnconditional(node) && (callers.length === 0 || callers.some(isUnconditional));
}

/** An evaluation counts only when something reads its verdict. */
function examinesTrust(invocation: Invocation): boolean {
  const name = nameOf(invocation);
  if (!EXAMINES_TRUST.test(name)) return false;
  if (!/^SecTrustEvaluate(WithError)?$/.test(name) || !isResultUnused(invocation)) return true;
  const verdict = invocation.args[1];
  const variable = verdict?.kind === 'unary' ? localOf(verdict.operand) : undefined;
  return variable !== undefined && referencesTo(variable).length > 1;
}

/** Elsewhere, as in an alert's action, the user has been asked. */
function answersChallengeAtOnce(node: Node): boolean {
  const callable = enclosingCallable(node);
  if (!callable) return false;
  if (callable.parameters.some(({ type }) => /^(NSURLAuthenticationChallenge|SecTrustRef)$/.test(type.name)))
    return true;
  const taker = callable.kind === 'block' ? takerOf(callable) : undefined;
  return taker !== undefined && nameOf(taker).startsWith('dispatch_') && answersChallengeAtOnce(taker);
}

function checkCredential(credential: Message, context: Context): void {
  const routine = enclosingRoutine(credential);
  if (!routine || !answersChallengeAtOnce(credential) || !isReached(credential)) return;
  if (invocationsIn(routine).some(examinesTrust)) return;
  const dispositions = findAll(routine, 'identifier').filter(({ name }) =>
    name.startsWith('NSURLSessionAuthChallenge'),
  );
  if (
    dispositions.length > 0 &&
    !dispositions.some((use) => use.name.endsWith('UseCredential') && isUnconditional(use))
  )
    return;
  const [, ...reads] = readsOfResult(credential);
  if (reads.length > 0 && !reads.some(isUnconditional)) return;
  context.report({
    node: credential,
    message: `${quote(credential.selector)} accepts the server's certificate, and nothing has evaluated it. Anyone on the network can pose as the server.`,
  });
}

/** Pinning replaces the system's check of the chain. */
function pinsCertificates(file: SourceFile): boolean {
  return [...findAll(file.tree, 'identifier'), ...findAll(file.tree, 'message')].some((node) =>
    /PinningMode(Certificate|PublicKey)$|^SecTrustEvaluate|PinnedCertificates:$/.test(lastNameIn(node)),
  );
}

function reportSwitch(node: Node, name: string, context: Context): void {
  if (!isReached(node) || pinsCertificates(context.file)) return;
  context.report({
    node,
    message: `${quote(name)} switches off certificate validation here, also in release builds. Anyone on the network can pose as the server.`,
  });
}

function truthOf(value: Expression): boolean | undefined {
  const name = lastNameIn(value);
  return name.startsWith('kCFBoolean') ? name === 'kCFBooleanTrue' : literalTruth(originOf(unboxed(value)));
}

function switchesOff({ selector, args: [value] }: Message): boolean {
  return value !== undefined && TRUST_SETTERS.has(selector) && truthOf(value) === TRUST_SETTERS.get(selector);
}

/** Several switches on one object in a row make one finding. */
function checkSetter(setter: Message, context: Context): void {
  if (!switchesOff(setter)) return;
  const first = findAll(enclosing(setter, 'compound') ?? setter, 'message').find(
    (other) => switchesOff(other) && isSameValue(other.receiver, setter.receiver) && isUnconditional(other),
  );
  if (!first || first === setter) reportSwitch(setter, setter.dotName ?? setter.selector, context);
}

function checkInitializer(initializer: Message, context: Context): void {
  const value = initializer.args.at(-1);
  if (value && truthOf(value)) reportSwitch(initializer, labelOfArgument(value), context);
}

function checkKey(key: Identifier, context: Context): void {
  const value = TRUST_KEYS.has(key.name) ? entryAround(key)?.value : undefined;
  if (value && truthOf(value) === TRUST_KEYS.get(key.name)) reportSwitch(key, key.name, context);
}

function checkOverride(method: Method, context: Context): void {
  if (method.selector !== 'allowsAnyHTTPSCertificateForHost:') return;
  const [result, ...others] = resultsOf(method);
  if (result && others.length === 0 && literalTruth(result)) reportSwitch(method, method.selector, context);
}

export const tlsValidationDisabled: Rule = {
  id: 'tls-validation-disabled',
  family: 'security',
  level: 'error',
  summary: "A server's certificate is accepted without being checked",
  fixable: false,
  appliesTo: (file) => !isTestFile(file),
  selectors: {
    ...forNames(['credentialForTrust:', 'initWithTrust:'], checkCredential),
    ...forNames(TRUST_SETTERS.keys(), checkSetter),
    ...forNames(TRUST_INITIALIZERS, checkInitializer),
  },
  nodes: { identifier: checkKey, method: checkOverride },
};
