import { placeOfRest, readExpression, readOptionalExpression } from '../expressions/expressions.js';
import { takeBeforeColon } from '../expressions/lists.js';
import { makeCompound } from '../make.js';
import type { Cursor } from '../tokens/cursor.js';
import { place, spanOf, type Place } from '../tokens/token.js';
import type { Expression, ForIn, Statement } from '../tree.js';
import { readParameter } from '../types/declarators.js';
import { readLocalDeclaration } from './locals.js';
import { readBody, readStatements } from './statements.js';

/** C++ may declare variables in a condition. They go before the statement, in a compound that limits their scope. */
export function readCondition(header: Cursor): { setup: Statement[]; condition: Expression } {
  if (!header.file.isCpp) return { setup: [], condition: readExpression(header) };
  const setup = header.contains(';') ? readStatements(header.until(';')) : [];
  header.accept(';');
  const declared = header.contains('=') ? readLocalDeclaration(header.fork()) : undefined;
  const variable = declared?.at(-1);
  if (variable?.kind !== 'variable') return { setup, condition: readExpression(header) };
  const condition: Expression = {
    kind: 'identifier',
    ...placeOfRest(header),
    ...variable.nameSpan,
    name: variable.name,
  };
  return { setup: [...setup, variable], condition };
}

export function withSetup(setup: Statement[], statement: Statement, at: Place): Statement {
  return setup.length > 0 ? makeCompound([...setup, statement], at) : statement;
}

export function readWhileLoop(cursor: Cursor): Statement {
  const first = cursor.next();
  const { setup, condition } = readCondition(cursor.enter());
  const body = readBody(cursor);
  // A variable that the condition declares is set anew on each turn, so its first value says nothing.
  const test: Expression =
    setup.length > 0
      ? { kind: 'otherExpression', ...place(first), ...spanOf(condition.outer ?? condition), parts: [condition] }
      : condition;
  return { kind: 'loop', ...cursor.placeFrom(first), form: 'while', setup, condition: test, step: undefined, body };
}

export function readDoLoop(cursor: Cursor): Statement {
  const first = cursor.next();
  const start = cursor.index;
  const body = readBody(cursor);
  const bodyRange = cursor.since(start);
  const hasCondition = cursor.is('while') && cursor.opens('(', 1);
  if (hasCondition) cursor.next();
  const condition = readExpression(hasCondition ? cursor.enter() : cursor.since(cursor.index));
  cursor.accept(';');
  const isMacroWrapper = first.origin && isFalse(condition) && !hasOwnJump(bodyRange);
  if (isMacroWrapper) return body;
  return { kind: 'loop', ...cursor.placeFrom(first), form: 'do', setup: [], condition, step: undefined, body };
}

function isFalse(condition: Expression): boolean {
  return (condition.kind === 'number' || condition.kind === 'boolean') && !condition.value;
}

function hasOwnJump(body: Cursor): boolean {
  return body.rest().some(({ text, origin }) => origin && (text === 'break' || text === 'continue'));
}

export function readForLoop(cursor: Cursor): Statement {
  const first = cursor.next();
  const header = cursor.enter();
  if (!header.contains(';')) {
    const element = header.contains('in') ? header.until('in') : takeBeforeColon(header);
    header.next();
    const parts = { element: readElement(element), collection: readExpression(header), body: readBody(cursor) };
    return { kind: 'forIn', ...cursor.placeFrom(first), ...parts };
  }
  const setup = readStatements(header.until(';'));
  header.next();
  const condition = readOptionalExpression(header.until(';'));
  header.next();
  const step = readOptionalExpression(header);
  const body = readBody(cursor);
  return { kind: 'loop', ...cursor.placeFrom(first), form: 'for', setup, condition, step, body };
}

function readElement(element: Cursor): ForIn['element'] {
  const rest = element.fork();
  const variable = readParameter(rest);
  const isDeclared = variable && rest.atEnd() && (variable.name !== '' || variable.type.name === 'auto');
  return isDeclared ? variable : readExpression(element);
}
