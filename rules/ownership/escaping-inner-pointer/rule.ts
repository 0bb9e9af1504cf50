import {
  ancestorsOf,
  constantString,
  countChangeAt,
  declarationOf,
  declaredTypeOf,
  enclosingRoutine,
  firstDefined,
  forNames,
  INNER_POINTER_SELECTORS,
  isAggregate,
  isSameValue,
  isScalar,
  isSelf,
  isStatic,
  isWithin,
  mentionsIn,
  onlyValueOf,
  quote,
  referencesTo,
  selfMemberOf,
  storeOf,
  timingOf,
  typeOf,
  valuesOf,
  variableOf,
  type Block,
  type Context,
  type Expression,
  type Message,
  type Node,
  type Rule,
  type Store,
  type Variable,
} from '../../../src/engine/api.js';

/** A data object's bytes last as long as it does. A string's C form may go with the next autorelease pool. */
function lastsWithOwner({ selector }: Message): boolean {
  return selector === 'bytes' || selector === 'mutableBytes';
}

function isOwnerStored({ receiver }: Message, routine: Node): boolean {
  const variable = variableOf(receiver);
  if (!variable) return selfMemberOf(receiver) !== undefined || isSelf(receiver);
  if (isStatic(variable) || valuesOf(variable).some((value) => selfMemberOf(value))) return true;
  return referencesTo(variable).some((name) => {
    const isKept = storeOf(name) !== undefined && storeOf(name)?.variable === undefined;
    return isWithin(name, routine) && (isKept || countChangeAt(name.parent)?.effect === 'retains');
  });
}

function isOwnerCaptured({ receiver }: Message, block: Block): boolean {
  return mentionsIn(block).some((name) => isSameValue(name, receiver));
}

function laterBlockAround(name: Expression, variable: Variable): Block | undefined {
  return ancestorsOf(name)
    .filter((ancestor) => ancestor.kind === 'block')
    .find((block) => !isWithin(variable, block) && timingOf(block) === 'later');
}

/** A number keeps no pointer, and a C++ string copies the bytes. */
function keepsPointer({ target, variable, member }: Store): boolean {
  const declaration = variable ?? member?.declaration;
  const type =
    declaration?.kind === 'variable' || declaration?.kind === 'property' ? declaredTypeOf(declaration) : typeOf(target);
  return !isScalar(type) && !isAggregate(type);
}

function lastingStoreOf(value: Expression): Store | undefined {
  const store = storeOf(value);
  const isLasting = store?.variable
    ? isStatic(store.variable)
    : store?.member && !(store.setter && store.member.property?.customSetter);
  return store && isLasting && keepsPointer(store) ? store : undefined;
}

function check(message: Message, context: Context): void {
  const store = storeOf(message);
  const routine = enclosingRoutine(message);
  if (!store || !routine || constantString(message.receiver) !== undefined || declarationOf(message)) return;
  if (!keepsPointer(store)) return;
  if (lastsWithOwner(message) && isOwnerStored(message, routine)) return;
  const local = store.variable && !isStatic(store.variable) ? store.variable : undefined;
  const copies = local && onlyValueOf(local) === store.value ? referencesTo(local) : [];
  const pointer = `The pointer from ${quote(message)}`;

  const lasting = firstDefined([message, ...copies], lastingStoreOf);
  if (lasting) {
    const name = lasting.target ?? lasting.member?.name ?? lasting.variable?.name ?? '';
    return context.report({
      node: lasting.node,
      message: `${pointer} is kept in ${quote(name)}, but nothing keeps the buffer behind it alive, so it will dangle.`,
    });
  }
  const captured = copies.find((name) => {
    const block = local && laterBlockAround(name, local);
    return block && !(lastsWithOwner(message) && isOwnerCaptured(message, block));
  });
  if (!captured) return;
  context.report({
    node: captured,
    message: `${pointer} is used in a block that runs later, when the buffer behind it may have been freed.`,
    related: [{ node: message, message: 'The buffer is only borrowed here.' }],
  });
}

export const escapingInnerPointer: Rule = {
  id: 'escaping-inner-pointer',
  family: 'ownership',
  level: 'warning',
  summary: 'A pointer into a string or data object outlives its buffer',
  fixable: false,
  selectors: forNames(INNER_POINTER_SELECTORS, check),
};
