import {
  accessesTo,
  allArgumentsFor,
  enclosing,
  enclosingActivation,
  enclosingCallable,
  enclosingRoutine,
  fileOf,
  findAll,
  groupBy,
  isAssertion,
  isExportedToScript,
  isGlobalName,
  isKindOf,
  isLookedAt,
  isResultUnused,
  isSameValue,
  isTested,
  isWithin,
  isWritten,
  keyOf,
  lastNameIn,
  localOf,
  memberAccessesIn,
  nilCauseOf,
  nullnessOf,
  originOf,
  perNode,
  propertyReadBy,
  quote,
  receiverOf,
  referencesTo,
  roleOf,
  takerOf,
  timingOf,
  typeOf,
  valuesProvenAt,
  type Call,
  type Context,
  type Edit,
  type Expression,
  type NilCause,
  type Node,
  type PropertyInfo,
  type Rule,
} from '../../../src/engine/api.js';
import { guardAll, guardWith } from '../../edits.js';
import { isOfChosenObject, isRequiredByConvention, mayBeUnset } from './conventions.js';
import { lateValueOf } from './late-values.js';

const PROMISE_NAME = /^_?(resolve|reject)(r|er)?$/;
const PROMISE_TYPE = /^RCTPromise(Resolve|Reject)Block$/;

type Reason = Omit<NilCause, 'isCertain'>;

function isPromiseCallback(block: Expression): boolean {
  const type = typeOf(block);
  const typeNames = type ? [type.name, ...type.aliases] : [];
  return PROMISE_NAME.test(lastNameIn(block)) || typeNames.some((name) => PROMISE_TYPE.test(name));
}

/** The method that sets the property is also the one that registers the calling method as an action. */
function isSetOnRegistration(block: Expression, { owner, name }: PropertyInfo): boolean {
  const action = enclosing(block, 'method')?.selector;
  return accessesTo(owner, name).some(
    ({ isWrite, method }) => isWrite && findAll(method, 'selector').some(({ selector }) => selector === action),
  );
}

function isSetEarlierInMethod(block: Expression, { name }: PropertyInfo): boolean {
  const method = enclosing(block, 'method');
  return (method ? memberAccessesIn(method) : []).some(
    ({ member, value, node }) => member.name === name && value && value.kind !== 'nil' && node.start < block.start,
  );
}

/** A test of a property that stands outside the block, which runs later, in which the property is called. */
function staleTestOf(block: Expression): Node | undefined {
  const hop = enclosingCallable(block);
  if (hop?.kind !== 'block' || localOf(block)) return undefined;
  const tests = valuesProvenAt(block).filter((tested) => isSameValue(tested, block));
  if (tests.length === 0 || tests.some((test) => isAssertion(test.parent))) return undefined;
  const activation = enclosingActivation(block);
  if (activation?.kind !== 'block' || tests.some((test) => isWithin(test, activation))) return undefined;
  return timingOf(activation) === 'later' && mayBeUnset(propertyReadBy(block)) ? tests[0] : undefined;
}

/** A test before a handler is given to a view asks whether the feature is on, and no work is under way in between. */
function isInViewHandler(block: Expression): boolean {
  const activation = enclosingActivation(block);
  const taker = activation?.kind === 'block' ? takerOf(activation) : undefined;
  return (
    taker?.kind === 'message' && !receiverOf(taker).isClass && isKindOf(typeOf(taker.receiver), 'UIView', 'NSView')
  );
}

function testElsewhere(block: Expression): Node | undefined {
  const parameter = localOf(block);
  if (!parameter || roleOf(parameter) !== 'parameter') return undefined;
  const references = referencesTo(parameter);
  return references.some(isWritten) ? undefined : references.find(isTested);
}

/** A parameter of a private method, to which every caller passes a block literal. */
function getsOnlyLiterals(block: Expression): boolean {
  const parameter = localOf(block);
  return (parameter && allArgumentsFor(parameter))?.every((value) => value?.kind === 'block') ?? false;
}

/** React Native makes a block for each callback of a method that it exports. */
function isBridgeCallback(block: Expression): boolean {
  const method = localOf(block)?.parent;
  return method?.kind === 'method' && isExportedToScript(method);
}

function reasonFor(block: Expression): Reason | undefined {
  const { state } = nullnessOf(block);
  if (state === 'nonnil') {
    const test = staleTestOf(block);
    const message = 'This test runs earlier; the property can be cleared in between.';
    return test && { node: test, message, isDoubtful: isInViewHandler(block) };
  }
  const cause = nilCauseOf(block);
  if (cause) return cause;
  if (state !== 'unknown' || isLookedAt(block)) return undefined;
  const test = testElsewhere(block);
  if (test)
    return {
      node: test,
      message: 'This test allows for nil.',
      isDoubtful: getsOnlyLiterals(block) || isBridgeCallback(block),
    };
  const late = lateValueOf(block);
  if (late) return { node: late, message: 'It is nil until this has run.' };
  const property = propertyReadBy(originOf(block));
  if (!mayBeUnset(property) || isLookedAt(originOf(block))) return undefined;
  if (isSetEarlierInMethod(block, property) || isSetOnRegistration(block, property)) return undefined;
  const isDoubtful = isOfChosenObject(originOf(block)) || isRequiredByConvention(originOf(block), property);
  return { node: property.node, message: 'Nothing makes sure that this property is set.', isDoubtful };
}

function guard(call: Call): (Edit | undefined)[] {
  const isPlain = call.callee.kind !== 'message' || call.callee.args.length === 0;
  return guardWith(isPlain && isResultUnused(call) ? call.parent : undefined, call.callee);
}

const reasonToReport = perNode((call: Call): Reason | undefined => {
  const block = call.callee;
  if (isGlobalName(block)) return undefined;
  const category = typeOf(block)?.category;
  const mayBeBlock = category === 'block' || (category === 'unknown' && !fileOf(call).isCpp);
  return mayBeBlock && !isPromiseCallback(block) ? reasonFor(block) : undefined;
});

function isDoubtfulCall(call: Call): boolean {
  return reasonToReport(call)?.isDoubtful ?? false;
}

function oversightOf(call: Call): string | Call {
  const key = keyOf(call.callee);
  return key ? `${key} ${isDoubtfulCall(call)}` : call;
}

/**
 * A method's calls of one block are one oversight. A doubtful call must not speak for the others, and one in a macro's
 * body is not reported.
 */
const riskyCallsIn = perNode((routine: Node): Map<string | Call, Call[]> => {
  const calls = findAll(routine, 'call').filter((call) => !call.macro && reasonToReport(call));
  return groupBy(calls, oversightOf);
});

function check(call: Call, context: Context): void {
  const reason = reasonToReport(call);
  const calls = reason && riskyCallsIn(enclosingRoutine(call) ?? call).get(oversightOf(call));
  if (calls?.[0] !== call || !reason) return;
  context.report({
    node: call,
    level: reason.isDoubtful ? 'note' : undefined,
    message: `${quote(call.callee)} can be nil here, and calling a nil block crashes.`,
    related: [
      { node: reason.node, message: reason.message },
      ...calls.slice(1).map((node) => ({ node, message: 'It is called here too.' })),
    ],
    fix: guardAll(calls, guard),
  });
}

export const nilBlockCall: Rule = {
  id: 'nil-block-call',
  family: 'values',
  level: 'warning',
  summary: 'A block that may be nil is called',
  fixable: true,
  nodes: { call: check },
};
