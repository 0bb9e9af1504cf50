import {
  ancestorsOf,
  calleeOf,
  collectionChangedBy,
  declaredTypeOf,
  directInvocationsIn,
  enclosingCallable,
  fileOf,
  findAll,
  findDirect,
  indentationOf,
  indentUnitOf,
  invocationsIn,
  isDefined,
  isSameValue,
  isWithin,
  isWritten,
  localOf,
  lockOperationAt,
  mentionsIn,
  nameOf,
  nameOfTaker,
  referencesTo,
  replace,
  textOf,
  unsafeFix,
  type Fix,
  type Identifier,
  type Node,
  type Span,
  type Statement,
} from '../../../src/engine/api.js';

const MAX_LINES = 10;
const LOADS_DATA = /WithContentsOf|^sendSynchronousRequest:/;
const STARTS_WORK = /^(dispatch_(group_)?async|addOperationWithBlock:|detachNewThreadWithBlock:)$/;
const OPENS_CONTEXT = /^UIGraphics(Begin|Push)/;
const CLOSES_CONTEXT = /^UIGraphics(End|Pop)/;
const JUMPS = ['return', 'break', 'continue', 'goto', 'label', 'case', 'alternatives'] as const;

/** The run of sibling statements that holds all the nodes. */
function statementsHolding(nodes: readonly Node[]): Statement[] {
  const [first, last] = [nodes[0], nodes.at(-1)];
  if (!first || !last) return [];
  const body = ancestorsOf(first).find((outer) => outer.kind === 'compound' && isWithin(last, outer));
  // ARC forbids the jump to a later `case` past a block that captures something.
  if (body?.kind !== 'compound' || body.parent?.kind === 'switch') return [];
  return body.statements.filter(({ start, end }) => end > first.start && start <= last.start);
}

/** Whether the statement means the same inside a block that runs later, and takes no other work to the main thread. */
function canMove(statement: Statement, moved: Span, work: readonly Node[]): boolean {
  const isMoved = ({ start }: Node): boolean => moved.start <= start && start < moved.end;
  const isCapturable = (identifier: Identifier): boolean => {
    const variable = localOf(identifier);
    if (!variable) return true;
    if (isMoved(variable)) return referencesTo(variable).every(isMoved);
    const isChanged = referencesTo(variable).some((use) => isWritten(use) && use.start >= moved.start);
    return !isChanged && !['pointer', 'cf'].includes(declaredTypeOf(variable).category);
  };
  return (
    !invocationsIn(statement).some((call) => LOADS_DATA.test(nameOf(call))) &&
    JUMPS.every((kind) => findDirect(statement, kind).length === 0) &&
    findDirect(statement, 'expressionStatement').every((line) => work.some((node) => isWithin(node, line))) &&
    findDirect(statement, 'variable').every((variable) => referencesTo(variable).every(isMoved)) &&
    findAll(statement, 'identifier').every(isCapturable)
  );
}

/** A graphics context is current on its own thread only. */
function mayDrawInContext(statement: Statement): boolean {
  const calls = findDirect(enclosingCallable(statement) ?? statement, 'call');
  const [opening, closing] = [
    calls.find((call) => OPENS_CONTEXT.test(nameOf(call))),
    calls.findLast((call) => CLOSES_CONTEXT.test(nameOf(call))),
  ];
  return opening !== undefined && opening.start < statement.start && statement.start < (closing?.end ?? Infinity);
}

/** What the statement reads would be read later: outside its lock, or after the code below it has changed that. */
function readsTooLate(statement: Statement): boolean {
  const callable = enclosingCallable(statement);
  if (!callable || findDirect(callable, 'synchronized').some((section) => isWithin(statement, section))) return true;
  const reads = mentionsIn(statement);
  const later = directInvocationsIn(callable).filter(({ start }) => start >= statement.end);
  const changed = later.flatMap((call) => collectionChangedBy(call) ?? []);
  return (
    later.map(lockOperationAt).find(isDefined)?.action === 'release' ||
    changed.some((collection) => reads.some((read) => isSameValue(read, collection)))
  );
}

/** A block was sent to the background for the sake of some slow call. With none left there, it is among those moved. */
function takesSlowWorkAlong(first: Statement, moved: Span): boolean {
  const block = enclosingCallable(first);
  if (block?.kind !== 'block' || !STARTS_WORK.test(nameOfTaker(block))) return false;
  const isMoved = ({ start }: Node): boolean => moved.start <= start && start < moved.end;
  const staying = directInvocationsIn(block).filter((call) => !isMoved(call) && !nameOf(call).startsWith('dispatch_'));
  return staying.length === 0 && invocationsIn(block).some((call) => isMoved(call) && calleeOf(call)?.body);
}

/** A comment after the statement, on its line, belongs to it. */
function endWithComment(statement: Statement): number {
  const comment = fileOf(statement).tree.comments.find(({ start }) => start >= statement.end);
  const gap = comment && textOf(statement, { start: statement.end, end: comment.start });
  return comment && gap?.trim() === '' && !gap.includes('\n') ? comment.end : statement.end;
}

/** Wraps the statements that do the work in a dispatch to the main queue. */
export function hopToMain(work: readonly Node[]): Fix | undefined {
  const statements = statementsHolding(work);
  const [first, last] = [statements[0], statements.at(-1)];
  if (!first || !last || statements.some(({ macro }) => macro) || mayDrawInContext(first)) return undefined;
  const moved = { start: first.start, end: endWithComment(last) };
  const lines = textOf(first, moved).split(/\r?\n/);
  if (lines.length > MAX_LINES || !statements.every((statement) => canMove(statement, moved, work))) return undefined;
  if (statements.some(readsTooLate) || takesSlowWorkAlong(first, moved)) return undefined;

  const [indentation, unit] = [indentationOf(first), indentUnitOf(first)];
  const body = lines.map((line, index) => (index === 0 ? indentation + unit + line : line && unit + line)).join('\n');
  return unsafeFix(
    'The wrapped code then runs later, so nothing after it may rely on it.',
    replace(moved, `dispatch_async(dispatch_get_main_queue(), ^{\n${body}\n${indentation}});`),
  );
}
