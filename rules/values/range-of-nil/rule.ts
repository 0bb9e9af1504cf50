import {
  accessesTo,
  classOf,
  comesFromNonNil,
  DERIVES_STRING,
  enclosingRoutine,
  fileOf,
  findAll,
  guardsOf,
  insertAfter,
  insertAt,
  insertBefore,
  isEqualityOperator,
  isKnownNonNil,
  isSameValue,
  isTestFile,
  keyOf,
  localOf,
  nilCauseOf,
  nullnessOf,
  originOf,
  quote,
  roleOf,
  selfMemberOf,
  statementsOf,
  testsImpliedBy,
  textOf,
  unsafeFix,
  valuesOf,
  type Binary,
  type Context,
  type Expression,
  type Fix,
  type Message,
  type Node,
  type Rule,
  type Test,
} from '../../../src/engine/api.js';

function isNotFound(expression: Expression): boolean {
  return expression.kind === 'identifier' && expression.name === 'NSNotFound';
}

/** The search behind `[text rangeOf…].location`, also when a local holds the range. */
function searchBehind(expression: Expression): Message | undefined {
  const location = originOf(expression);
  if (location.kind !== 'message' || location.selector !== 'location') return undefined;
  const search = originOf(location.receiver);
  return search.kind === 'message' && search.selector.startsWith('rangeOf') ? search : undefined;
}

function fixFor(comparison: Binary, { receiver }: Message): Fix | undefined {
  const isPlainName =
    receiver.kind === 'identifier' || (receiver.kind === 'message' && receiver.dotName && keyOf(receiver));
  if (!isPlainName) return undefined;
  const guard = comparison.operator === '!=' ? `${textOf(receiver)} && ` : `!${textOf(receiver)} || `;
  const { parent } = comparison;
  const needsParentheses = parent?.kind === 'binary' && !guard.includes(parent.operator) && !comparison.parentheses;
  const check = 'A nil string then counts as not containing the text.';
  if (!needsParentheses) return unsafeFix(check, insertAt(comparison.start, guard));
  return unsafeFix(check, insertBefore(comparison, `(${guard}`), insertAfter(comparison, ')'));
}

function searchComparedBy({ operator, left, right }: Binary): Message | undefined {
  if (!isEqualityOperator(operator) || !(isNotFound(left) || isNotFound(right))) return undefined;
  return searchBehind(isNotFound(left) ? right : left);
}

/** A string that is derived from another is nil when that one is. */
function rootOf(text: Expression): Expression {
  const isDerived = text.kind === 'message' && DERIVES_STRING.test(text.selector);
  return isDerived && nullnessOf(text).state !== 'nonnil' ? rootOf(text.receiver) : text;
}

/** What must hold for the test method around the node to pass. */
function assertedAround(node: Node): Test[] {
  const method = isTestFile(fileOf(node)) ? enclosingRoutine(node) : undefined;
  return (method ? findAll(method, 'call') : []).flatMap(({ name = '', args: [condition] }) =>
    condition && /^XCTAssert(True|False)?$/.test(name) ? testsImpliedBy(condition, name !== 'XCTAssertFalse') : [],
  );
}

/** A search in nil never answers `NSNotFound`, so past one that did, or in a test that demands one, the string is there. */
function reliesOnMiss(comparison: Binary, text: Expression): boolean {
  return [...guardsOf(comparison), ...assertedAround(comparison)].some(({ expression, outcome }) => {
    if (expression.kind !== 'binary' || (expression.operator === '==') !== outcome) return false;
    const search = searchComparedBy(expression);
    return search !== undefined && isSameValue(originOf(search.receiver), originOf(text));
  });
}

/** The range of a nil string is empty, so a test of its length in the same condition tells the two apart. */
function hasLengthTest(comparison: Binary, search: Message): boolean {
  const { parent } = comparison;
  return (parent?.kind === 'binary' ? findAll(parent, 'message') : []).some(
    ({ selector, receiver }) =>
      selector === 'length' &&
      [search, search.receiver].some((tested) => isSameValue(originOf(receiver), originOf(tested))),
  );
}

/** The class gives the member a value wherever it finds it nil. */
function hasFallback(text: Expression): boolean {
  const [owner, member] = [classOf(text), selfMemberOf(text)];
  return (owner && member ? accessesTo(owner, member.name) : []).some(
    ({ node, value }) =>
      value &&
      nullnessOf(value).state === 'nonnil' &&
      guardsOf(node).some(({ expression, outcome }) => !outcome && isSameValue(expression, text)),
  );
}

/** A false match only sends messages to locals that are nil whenever the text is. */
function matchesInVain({ parent: branch, operator }: Binary, text: Expression): boolean {
  if (branch?.kind !== 'if' || operator !== '!=' || branch.whenFalse) return false;
  const statements = statementsOf(branch.whenTrue);
  return (
    statements.length > 0 &&
    statements.every((statement) => {
      const action = statement.kind === 'expressionStatement' ? statement.expression : undefined;
      const receiver = action?.kind === 'message' ? localOf(action.receiver) : undefined;
      const values =
        receiver && roleOf(receiver) === 'local' ? valuesOf(receiver).filter(({ kind }) => kind !== 'nil') : [];
      return values.length > 0 && values.every((value) => isKnownNonNil(text, value));
    })
  );
}

function check(comparison: Binary, context: Context): void {
  const search = searchComparedBy(comparison);
  if (!search) return;
  const text = rootOf(search.receiver);
  if (comesFromNonNil(text, comparison) || reliesOnMiss(comparison, text) || hasLengthTest(comparison, search)) return;
  if (matchesInVain(comparison, text)) return;
  const cause = nilCauseOf(text);
  if (!cause && !context.shows('note')) return;

  context.report({
    node: comparison,
    level: cause && !cause.isDoubtful && !hasFallback(text) ? 'warning' : 'note',
    message: `When ${quote(search.receiver)} is nil, ${quote(search.selector)} returns location 0 rather than \`NSNotFound\`, so this test reads as a match.`,
    related: cause ? [{ node: cause.node, message: cause.message }] : [],
    fix: fixFor(comparison, search),
  });
}

export const rangeOfNil: Rule = {
  id: 'range-of-nil',
  family: 'values',
  level: 'warning',
  summary: 'A search in a nil string reads as a match',
  fixable: true,
  nodes: { binary: check },
};
