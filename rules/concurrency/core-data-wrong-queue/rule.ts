import {
  CORE_DATA_QUEUE_SAFE,
  enclosingCallable,
  enclosingRoutine,
  entriesIn,
  invocationsRunBy,
  isKindOf,
  isSameValue,
  isWithin,
  isWritten,
  lastNameIn,
  localOf,
  messageSentTo,
  nameOf,
  originOf,
  parameterFor,
  queueDenotedBy,
  quote,
  referencesTo,
  roleOf,
  rootSourcesOf,
  selfMemberOf,
  takerOf,
  typeOf,
  variableOf,
  type Block,
  type Context,
  type Expression,
  type Invocation,
  type Queue,
  type Rule,
  type SyntaxTree,
} from '../../../src/engine/api.js';

const PERFORMS = /^performBlock(AndWait)?:$/;

function isContext(expression: Expression): boolean {
  return isKindOf(typeOf(expression), 'NSManagedObjectContext');
}

/** The context that fetched or inserted an object. */
function contextOwning(object: Expression, hops = 4): Expression | undefined {
  const variable = localOf(object);
  const source = variable?.parent?.kind === 'forIn' ? variable.parent.collection : originOf(object);
  if (hops === 0) return undefined;
  if (source.kind === 'subscript') return contextOwning(source.object, hops - 1);
  if (source.kind !== 'message') return source === object ? undefined : contextOwning(source, hops - 1);
  return (
    [source.receiver, ...source.args].find(isContext) ??
    (/^(first|last)Object$|^objectAtIndex:$/.test(source.selector)
      ? contextOwning(source.receiver, hops - 1)
      : undefined)
  );
}

function comesFromOutside(expression: Expression, block: Block): boolean {
  const variable = variableOf(expression);
  if (!variable) return selfMemberOf(expression) !== undefined || lastNameIn(expression) === 'viewContext';
  if (variable.parent?.kind === 'forIn' && isWithin(variable, block))
    return comesFromOutside(variable.parent.collection, block);
  const writes = referencesTo(variable).filter(isWritten);
  return !isWithin(variable, block) && !writes.some((write) => isWithin(write, block));
}

function areDifferentQueues(a: Queue | undefined, b: Queue | undefined): boolean {
  if (!a || !b) return false;
  return a.isMain !== b.isMain || (a.identity !== undefined && b.identity !== undefined && a.identity !== b.identity);
}

/** An old-style context, made with plain `init`, belongs to whichever queue its owner keeps it on. */
function isConfinedByHand(context: Expression): boolean {
  return rootSourcesOf(context).some(
    (source) =>
      source.kind === 'message' &&
      (/^(init|new)$/.test(source.selector) ||
        source.args.some((type) => lastNameIn(type) === 'NSConfinementConcurrencyType')),
  );
}

function isForeign(use: Expression, block: Block, queue: Queue): boolean {
  const owner = isContext(use) ? use : contextOwning(use);
  const taker = takerOf(block);
  const performer = taker?.kind === 'message' && PERFORMS.test(taker.selector) ? taker.receiver : undefined;
  if (performer && isSameValue(owner, performer)) return false;
  if (owner && queueDenotedBy(owner))
    return performer || queue.isMain ? areDifferentQueues(queueDenotedBy(owner), queue) : true;
  if (!performer) return !queue.isMain && !(owner && queue.isSerial && isConfinedByHand(owner));
  // A context made in this very method cannot own an object that was passed in.
  const parameter = localOf(use);
  const isFresh =
    enclosingRoutine(originOf(performer)) === enclosingRoutine(block) &&
    /^(newBackgroundContext|initWithConcurrencyType:)$/.test(lastNameIn(originOf(performer)));
  return (
    isFresh &&
    !owner &&
    parameter !== undefined &&
    roleOf(parameter) === 'parameter' &&
    parameter.parent?.kind !== 'block'
  );
}

function isManaged(expression: Expression): boolean {
  return isKindOf(typeOf(expression), 'NSManagedObject', 'NSManagedObjectContext');
}

function isUsedAtOnce(argument: Expression): boolean {
  const parameter = parameterFor(argument);
  return (parameter ? referencesTo(parameter) : []).some((reference) => {
    const message = enclosingCallable(reference) === parameter?.parent ? messageSentTo(reference) : undefined;
    return message !== undefined && !CORE_DATA_QUEUE_SAFE.has(message.selector);
  });
}

/** The managed objects and contexts that an invocation works on, itself or in the helper that it calls. */
function usesIn(invocation: Invocation): Expression[] {
  if (CORE_DATA_QUEUE_SAFE.has(nameOf(invocation))) return [];
  const inserts = /^(insertNewObjectForEntityForName|initWithContext|initWithEntity):/.test(nameOf(invocation));
  const passed = invocation.args.filter((argument) => isManaged(argument) && (inserts || isUsedAtOnce(argument)));
  return invocation.kind === 'message' && isManaged(invocation.receiver) ? [invocation.receiver, ...passed] : passed;
}

function check(_: SyntaxTree, context: Context): void {
  for (const { callable: block, queue, chain } of entriesIn(context.file)) {
    if (block.kind !== 'block') continue;
    const use = invocationsRunBy(block)
      .flatMap(usesIn)
      .find((each) => comesFromOutside(each, block) && isForeign(each, block, queue));
    if (!use) continue;
    const advice = isContext(use) ? 'Use its `performBlock:`' : 'Pass its `objectID` instead';
    context.report({
      node: use.parent ?? use,
      message: `${quote(use)} is used outside the queue of its context, which can crash or corrupt data. ${advice}.`,
      related: [...chain],
    });
  }
}

export const coreDataWrongQueue: Rule = {
  id: 'core-data-wrong-queue',
  family: 'concurrency',
  level: 'warning',
  summary: 'A managed object or context is used on another queue',
  fixable: false,
  nodes: { file: check },
};
