import {
  callOf,
  classOf,
  enclosing,
  enclosingCallable,
  findAll,
  insertLinesAfter,
  isBareSelf,
  isResultUnused,
  isSameValue,
  isSelf,
  isSelfPermanent,
  isSentToSelf,
  isTested,
  isWeakVariable,
  isWithin,
  localOf,
  nameOf,
  nullnessOf,
  onlyValueOf,
  ownershipOf,
  parameterFor,
  perNode,
  quote,
  referencesTo,
  runsSynchronously,
  selfMemberOf,
  strongifyAt,
  strongSelfUsesIn,
  takerOf,
  textOf,
  unsafeFix,
  useOfBlock,
  valuesProvenAt,
  type Arrow,
  type Block,
  type Context,
  type Expression,
  type Node,
  type Rule,
  type Statement,
  type Variable,
} from '../../../src/engine/api.js';
import { answersDialog } from '../dialogs.js';
import { canReturnFrom } from '../weak-self-fix.js';

function comesFromWeak(variable: Variable): boolean {
  const value = onlyValueOf(variable);
  const [source, member] = [localOf(value), selfMemberOf(value)];
  if (member) return ownershipOf(member) === 'weak';
  // A weak variable of the same body was made from an object that is still alive.
  return source !== undefined && isWeakVariable(source) && enclosingCallable(source) !== enclosingCallable(variable);
}

/** The statement that made the object of `object->ivar` from a weak reference. */
function strongCopyBehind({ object }: Arrow): Statement | undefined {
  const local = localOf(object);
  if (local) return comesFromWeak(local) ? local : undefined;
  const strongify = isBareSelf(object) ? strongifyAt(object) : undefined;
  // Another macro may hold a test of its own.
  return strongify && findAll(strongify, 'call')[0]?.name === '@strongify' ? strongify : undefined;
}

const NAMES_GUARD = /nil|null|guard|return/i;

/** A macro such as `RETURN_IF_NIL(strongSelf)`, whose definition is out of sight. */
function followsGuardMacro(object: Expression, copy: Statement): boolean {
  return findAll(copy.parent ?? copy, 'call').some(
    (call) =>
      NAMES_GUARD.test(call.name ?? '') &&
      isResultUnused(call) &&
      call.end <= object.start &&
      isWithin(object, enclosing(call, 'compound') ?? call) &&
      call.args.some((argument) => isSameValue(argument, object)),
  );
}

function isGuarded({ object }: Arrow, copy: Statement): boolean {
  const source = copy.kind === 'variable' ? copy.value : undefined;
  const isObject = (value: Expression): boolean =>
    isSameValue(value, object) || isSameValue(value, source) || (isSelf(value) && isSelf(object));
  if (valuesProvenAt(object).some(isObject) || followsGuardMacro(object, copy)) return true;
  return !isBareSelf(object) && nullnessOf(object).state === 'nonnil';
}

/** A method of self, or a block in it that holds the method's own self rather than a copy of a weak one. */
function runsWithSelfHeld(node: Node): boolean {
  const block = enclosing(node, 'block');
  return !block || strongSelfUsesIn(block).some((use) => !localOf(use) && !strongifyAt(use));
}

/** The block goes to a method of self that does nothing but call it, and holds self while it does. */
function isCalledWithSelfHeld(block: Block): boolean {
  const call = takerOf(block);
  const parameter = call?.kind === 'message' && isSentToSelf(call) ? parameterFor(useOfBlock(block)) : undefined;
  const uses = parameter ? referencesTo(parameter).filter((use) => !isTested(use)) : [];
  return uses.length > 0 && uses.every((use) => callOf(use) && runsWithSelfHeld(use));
}

/** Self cannot go while the block or its caller holds it, or while its own method waits for the block. */
function isSelfAlive(block: Block): boolean {
  const outer = enclosing(block, 'block');
  if (strongSelfUsesIn(block).length > 0 || isSelfPermanent(block) || isCalledWithSelfHeld(block)) return true;
  return runsSynchronously(block) && (!outer || isSelfAlive(outer));
}

const TAKES_TAP_HANDLER = /^(action|\w*Button)\w*(Title|Handler):(.*:)?handler:$/;

function answersTap(block: Block): boolean {
  const call = takerOf(block);
  return call !== undefined && TAKES_TAP_HANDLER.test(nameOf(call));
}

/** A controller or view is still on screen when the user answers its dialog, or taps its button or menu. */
function isSelfLikelyAlive(block: Block): boolean {
  return Boolean(classOf(block)?.isKindOf('UIViewController', 'UIView')) && (answersDialog(block) || answersTap(block));
}

const firstUnguardedIn = perNode((scope: Node): ReadonlyMap<Statement, Arrow> => {
  const found = new Map<Statement, Arrow>();
  for (const arrow of findAll(scope, 'arrow')) {
    const copy = strongCopyBehind(arrow);
    if (copy && !found.has(copy) && !isGuarded(arrow, copy)) found.set(copy, arrow);
  }
  return found;
});

function check(arrow: Arrow, context: Context): void {
  const copy = strongCopyBehind(arrow);
  const body = copy && enclosingCallable(copy);
  if (!copy || !body || firstUnguardedIn(body).get(copy) !== arrow) return;
  const isSelfInBlock = body.kind === 'block' && isSelf(arrow.object);
  if (isSelfInBlock && isSelfAlive(body)) return;

  const name = textOf(arrow.object);
  context.report({
    node: arrow,
    level: isSelfInBlock && isSelfLikelyAlive(body) ? 'note' : 'warning',
    message: `${quote(name)} comes from a weak reference and is nil once the object is gone. Unlike a message to nil, ${quote(arrow)} then crashes.`,
    related: [{ node: copy, message: 'It is read from the weak reference here, with no test after it.' }],
    fix: canReturnFrom(body)
      ? unsafeFix('The rest of the code is then skipped too.', insertLinesAfter(copy, `if (!${name}) return;`))
      : undefined,
  });
}

export const weakSelfDereferenced: Rule = {
  id: 'weak-self-dereferenced',
  family: 'ownership',
  level: 'warning',
  summary: 'An ivar is reached through a weak reference that may be nil',
  fixable: true,
  nodes: { arrow: check },
};
