import {
  callersOf,
  constantNumber,
  constantString,
  elementAccessAt,
  enclosingRoutine,
  fileOf,
  findAll,
  hasSomeElement,
  insertionsAt,
  invocationsNamed,
  isArray,
  isExpression,
  isLookedAt,
  isSameValue,
  isTestFile,
  isWithin,
  isWritten,
  listedElementsOf,
  mayBeEmpty,
  originOf,
  outerSpan,
  quote,
  replace,
  textOf,
  unsafeFix,
  type Context,
  type Expression,
  type Invocation,
  type Message,
  type Node,
  type Rule,
  type Subscript,
} from '../../../src/engine/api.js';

const PATTERN_TAKERS = ['regularExpressionWithPattern:options:error:', 'initWithPattern:options:error:'];

/** There nil raises an exception too. */
function goesIntoCollection(element: Subscript | Message): boolean {
  const { parent } = element;
  if (!parent || !isExpression(parent)) return false;
  return listedElementsOf(parent).includes(element) || insertionsAt(parent).some(({ value }) => value === element);
}

/** An empty array then raises at the later index, whatever is done about the first. */
function readsFurther(collection: Expression): boolean {
  const routine = enclosingRoutine(collection) ?? collection;
  return [...findAll(routine, 'subscript'), ...findAll(routine, 'message')]
    .map(elementAccessAt)
    .some((access) => isSameValue(access?.collection, collection) && (constantNumber(access?.index) ?? 0) > 0);
}

function checkFirst(node: Subscript | Message, context: Context): void {
  const access = elementAccessAt(node);
  if (access?.index.kind !== 'number' || access.index.value !== 0 || isWritten(node)) return;
  const { collection } = access;
  if ((node.kind === 'subscript' && !isArray(collection)) || !mayBeEmpty(collection)) return;
  if (hasSomeElement(collection)) return;
  context.report({
    node,
    message: `Nothing shows that ${quote(collection)} has an element, and index 0 of an empty array raises an exception.`,
    fix:
      isArray(collection) && !goesIntoCollection(node) && !readsFurther(collection)
        ? unsafeFix(
            'An empty array then gives nil.',
            replace(node, `[${textOf(collection, outerSpan(collection))} firstObject]`),
          )
        : undefined,
  });
}

/** A choice or an optional part matters only when it has a capturing group in it. */
function mayOmitGroup(pattern: string): boolean {
  const simpler = pattern.replace(/\(\?[:=!][^()]*\)/g, 'x').replace(/\([^()]+\)/g, '()');
  return /\)([?*]|\{0)|\|/.test(simpler);
}

/** Whether the routine, or a helper that it calls, makes the pattern, with no group that a match can leave out. */
function hasOnlyRequiredGroups(routine: Node): boolean {
  const isUsedHere = (creation: Invocation): boolean => {
    const maker = enclosingRoutine(creation);
    return maker === routine || (maker !== undefined && callersOf(maker).some((call) => isWithin(call, routine)));
  };
  const patterns = PATTERN_TAKERS.flatMap((selector) => invocationsNamed(selector, fileOf(routine)))
    .filter(isUsedHere)
    .map(({ args }) => constantString(args[0])?.replace(/\\.|\[[^\]]*\]/g, 'x'));
  return patterns.length > 0 && patterns.every((pattern) => pattern !== undefined && !mayOmitGroup(pattern));
}

function checkGroup(message: Message, context: Context): void {
  const [range] = message.args;
  const group = range && originOf(range);
  const routine = enclosingRoutine(message);
  if (!range || !routine || group?.kind !== 'message' || !/^range(AtIndex|WithName):$/.test(group.selector)) return;
  if (constantNumber(group.args[0]) === 0 || isLookedAt(range) || hasOnlyRequiredGroups(routine)) return;
  context.report({
    node: message,
    message: `If the group took no part in the match, ${quote(group)} is at \`NSNotFound\` and \`substringWithRange:\` raises an exception.`,
  });
}

export const uncheckedElement: Rule = {
  id: 'unchecked-element',
  family: 'values',
  level: 'note',
  summary: 'A first element or a matched group is taken for granted',
  fixable: true,
  appliesTo: (file) => !isTestFile(file),
  nodes: { subscript: checkFirst },
  selectors: { 'objectAtIndex:': checkFirst, 'substringWithRange:': checkGroup },
};
