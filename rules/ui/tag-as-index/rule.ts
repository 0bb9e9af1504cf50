import {
  enclosingRoutine,
  findAll,
  isEqualityOperator,
  isKindOf,
  isTestFile,
  lastNameIn,
  localOf,
  nameSet,
  originOf,
  quote,
  receiverOf,
  typeOf,
  type Context,
  type Expression,
  type Message,
  type Rule,
} from '../../../src/engine/api.js';

const POSITIONS = nameSet('row item section');

function isIndexPath(expression: Expression): boolean {
  const type = typeOf(expression);
  return type ? isKindOf(type, 'NSIndexPath') : /indexPath/i.test(lastNameIn(expression));
}

/** A row number, possibly with an offset or packed together with its section. */
function isPosition(expression: Expression, depth = 3): boolean {
  const value = originOf(expression);
  if (value.kind === 'message') return POSITIONS.has(value.selector) && isIndexPath(value.receiver);
  if (value.kind === 'identifier') return value.name === 'row' && localOf(value)?.parent?.kind === 'method';
  if (value.kind !== 'binary' || !['+', '-', '*', '|', '<<'].includes(value.operator)) return false;
  return depth > 0 && [value.left, value.right].some((side) => isPosition(side, depth - 1));
}

/** `cell.tag == indexPath.row` in a callback asks whether the cell was reused, and looks up no row. */
function isReuseCheck(setter: Message): boolean {
  const isTag = (side: Expression): boolean =>
    side.kind === 'message' && side.selector === 'tag' && lastNameIn(side.receiver) === lastNameIn(setter.receiver);
  return findAll(enclosingRoutine(setter) ?? setter, 'binary').some(
    ({ operator, left, right }) =>
      isEqualityOperator(operator) && [left, right].some(isTag) && [left, right].some((side) => isPosition(side)),
  );
}

function check(setter: Message, context: Context): void {
  const [value] = setter.args;
  if (!value || !isPosition(value) || isReuseCheck(setter)) return;
  const owner = receiverOf(setter).class;
  if (owner?.hasKnownLineage && !owner.isKindOf('UIView', 'NSView')) return;
  context.report({
    node: setter,
    message: `The tag of ${quote(setter.receiver)} keeps ${quote(value)} as it is now. Once rows are inserted, deleted or moved, it points at another row.`,
  });
}

export const tagAsIndex: Rule = {
  id: 'tag-as-index',
  family: 'ui',
  level: 'note',
  summary: "A row index is stored in a view's tag",
  fixable: false,
  appliesTo: (file) => !isTestFile(file),
  selectors: { 'setTag:': check },
};
