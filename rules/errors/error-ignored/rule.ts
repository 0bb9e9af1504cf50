import {
  argumentFor,
  blockPassedTo,
  enclosing,
  errorFilledBy,
  forNames,
  isResultUnused,
  isSameValue,
  isTested,
  isTestFile,
  isWritten,
  literalTruth,
  localAddressedBy,
  quote,
  readsAfter,
  receiverOf,
  referencesTo,
  RESPONSE_PARAMETERS,
  roleOf,
  SDK_FAILABLE_SELECTORS,
  storeOf,
  typeOf,
  type Context,
  type Message,
  type Node,
  type Rule,
  type Variable,
} from '../../../src/engine/api.js';

const CLEAN_UP =
  /^(remove|delete|trash|close|cancel|stop|unlink|clear|purge|clean|unregister|dealloc|tearDown|invalidate)/;

function isUnread(variable: Variable | undefined, after: Node): boolean {
  return variable !== undefined && !referencesTo(variable).some((name) => name.start >= after.end && !isWritten(name));
}

function isDeactivation({ selector, args: [isActive] }: Message): boolean {
  return selector.startsWith('setActive:') && isActive !== undefined && literalTruth(isActive) === false;
}

/** By its name or its method's, or because it resets a session that the next statement gives up. */
function isCleanUp(message: Message): boolean {
  if ([message.selector, enclosing(message, 'method')?.selector].some((name) => CLEAN_UP.test(name ?? ''))) return true;
  const next = enclosing(message, 'compound')?.statements.find(({ start }) => start >= message.end);
  return [message, next?.kind === 'expressionStatement' ? next.expression : undefined].some(
    (step) =>
      step?.kind === 'message' &&
      isDeactivation(step) &&
      (step === message || isSameValue(step.receiver, message.receiver)),
  );
}

/** A value that comes back through a pointer shows the failure too. */
function isOutputTested(message: Message): boolean {
  return message.args.slice(0, -1).some((argument) => {
    const output = localAddressedBy(argument);
    return output !== undefined && readsAfter(output, message).some(isTested);
  });
}

function checkCall(message: Message, context: Context): void {
  const error = errorFilledBy(message);
  const isDeclined =
    message.args.at(-1)?.kind === 'nil' &&
    (/(:e|AndReturnE)rror:$/.test(message.selector) || message.selector === 'save:');
  if (!isDeclined && !isUnread(error, message)) return;
  const result = storeOf(message)?.variable;
  const isResultUnread = isResultUnused(message)
    ? !message.casts
    : result && roleOf(result) === 'local' && isUnread(result, message);
  // A void method that is given no error is a callback that reports success.
  const isCallback =
    isDeclined &&
    (typeOf(message)?.name === 'void' || !(receiverOf(message).class ?? SDK_FAILABLE_SELECTORS.has(message.selector)));
  if (!isResultUnread || isCallback || isCleanUp(message) || isOutputTested(message)) return;
  context.report({
    node: message,
    message: `Neither the result nor the error of ${quote(message.selector)} is read, so a failure goes unnoticed.`,
  });
}

function reportStatus(request: Message, context: Context): void {
  context.report({
    node: request,
    message: `The response of ${quote(request.selector)} is never looked at. An HTTP error such as 404 or 500 sets no \`NSError\`, so its body is taken for the real one.`,
  });
}

function checkHandler(request: Message, context: Context): void {
  const handler = blockPassedTo(request);
  const index = RESPONSE_PARAMETERS.get(request.selector) ?? 0;
  const [response, body] = [handler?.parameters[index], handler?.parameters[1 - index]];
  if (response && body && referencesTo(response).length === 0 && referencesTo(body).length > 0)
    reportStatus(request, context);
}

function checkSynchronousRequest(request: Message, context: Context): void {
  const response = argumentFor(request, 'returningResponse');
  if (!isResultUnused(request) && (response?.kind === 'nil' || isUnread(localAddressedBy(response), request)))
    reportStatus(request, context);
}

export const errorIgnored: Rule = {
  id: 'error-ignored',
  family: 'errors',
  level: 'note',
  summary: 'A failure or an HTTP status goes unread',
  fixable: false,
  appliesTo: (file) => !isTestFile(file),
  nodes: { message: checkCall },
  selectors: {
    ...forNames(RESPONSE_PARAMETERS.keys(), checkHandler),
    'sendSynchronousRequest:returningResponse:error:': checkSynchronousRequest,
  },
};
