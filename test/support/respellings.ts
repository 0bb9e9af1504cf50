import { isSourcePath } from '../../src/engine/index.js';
import {
  ancestorsOf,
  declarationOf,
  enclosingCallable,
  findAll,
  isKindOf,
  isUsedAsCondition,
  isWritten,
  localOf,
  outerSpan,
  selfMemberOf,
  textOf,
  typeOf,
} from '../../src/model/index.js';
import type { Files } from './analyze.js';
import { openFile } from './model.js';

const put = (start, end, text) => ({ start, end, text });
const wrap = ({ start, end }, before, after) => [put(start, start, before), put(end, end, after)];

const written = (tree, kind) =>
  findAll(tree, kind).filter((node) => [node, ...ancestorsOf(node)].every(({ macro }) => !macro));
const isObject = (value) => ['object', 'block'].includes(typeOf(value)?.category);
const negations = (tree) => written(tree, 'unary').filter(({ operator }) => operator === '!');
const isOperand = ({ kind, outer }) => !outer && (kind === 'identifier' || kind === 'message');

/** Edits that keep the meaning of code, and its lines. */
export const RESPELLINGS = {
  'setters in brackets': (tree) =>
    written(tree, 'message')
      .filter(({ dotName, args, parent }) => dotName && args.length > 0 && parent.kind === 'expressionStatement')
      .filter((setter) => isObject(setter.receiver))
      .filter((setter) => !declarationOf(setter)?.attributes?.some(({ name }) => name === 'setter'))
      .flatMap((setter) => [
        ...wrap(setter, '[', ']'),
        put(outerSpan(setter.receiver).end, outerSpan(setter.args[0]).start, ` ${setter.selector}`),
      ]),

  'ivars behind self->': (tree) =>
    written(tree, 'identifier')
      .filter((name) => !localOf(name) && selfMemberOf(name) && enclosingCallable(name)?.kind === 'method')
      .flatMap((ivar) => wrap(ivar, 'self->', '')),

  'tests with != nil': (tree) =>
    [...written(tree, 'identifier'), ...written(tree, 'message')]
      .filter((value) => isOperand(value) && isObject(value) && isUsedAsCondition(value))
      .filter(({ parent }) => parent.kind === 'if' || parent.kind === 'binary')
      .flatMap((value) => wrap(value, '', ' != nil')),

  'tests with == nil and == NO': (tree) =>
    negations(tree)
      .filter(({ operand }) => isOperand(operand) && (isObject(operand) || typeOf(operand)?.category === 'boolean'))
      .flatMap(({ start, end, operand }) => [
        put(start, start + 1, '('),
        put(end, end, isObject(operand) ? ' == nil)' : ' == NO)'),
      ]),

  'comparisons the other way round': (tree) =>
    written(tree, 'binary')
      .filter((test) => /^[=!]=$/.test(test.operator) && findAll(test, 'binary').length === 1)
      .filter((test) => !textOf(test).includes('\n'))
      .map((test) => {
        const [left, right] = [test.left, test.right].map((side) => textOf(test, outerSpan(side)));
        return put(test.start, test.end, `${right} ${test.operator} ${left}`);
      }),

  'values in parentheses': (tree) =>
    [
      ...written(tree, 'message').flatMap(({ args }) => args),
      ...['assignment', 'return', 'variable'].flatMap((kind) =>
        written(tree, kind).flatMap(({ value }) => value ?? []),
      ),
    ]
      .filter(({ kind, macro }) => !macro && kind !== 'otherExpression')
      .flatMap((value) => wrap(outerSpan(value), '(', ')')),

  'messages for subscripts': (tree) =>
    written(tree, 'subscript')
      .filter((access) => !isWritten(access) && isKindOf(typeOf(access.object), 'NSArray', 'NSDictionary'))
      .flatMap(({ start, object, index }) => {
        const selector = isKindOf(typeOf(object), 'NSArray') ? 'objectAtIndex:' : 'objectForKey:';
        return [put(start, start, '['), put(outerSpan(object).end, outerSpan(index).start, ` ${selector}`)];
      }),
};

/** From the end, so that offsets hold. Line breaks in the replaced text stay. */
function applyEdits(text, edits) {
  return edits
    .toSorted((a, b) => b.start - a.start || b.end - a.end)
    .reduce(
      (result, edit) =>
        result.slice(0, edit.start) +
        edit.text +
        result.slice(edit.start, edit.end).replace(/[^\n]/g, '') +
        result.slice(edit.end),
      text,
    );
}

/** Undefined when the files have nothing to spell in that way. */
export function respell(files: Files, editsIn): Files | undefined {
  const changed = Object.keys(files)
    .filter(isSourcePath)
    .map((path) => [path, applyEdits(files[path], editsIn(openFile(files, path).tree))])
    .filter(([path, text]) => text !== files[path]);
  return changed.length > 0 ? { ...files, ...Object.fromEntries(changed) } : undefined;
}
