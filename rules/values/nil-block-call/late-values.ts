import {
  accessesTo,
  classOf,
  enclosing,
  enclosingActivation,
  fileOf,
  findAll,
  guardsOf,
  isSelf,
  isWithin,
  isWritten,
  literalTruth,
  localOf,
  referencesTo,
  roleOf,
  selfMemberOf,
  timingOf,
  valueAssignedTo,
  valuesOf,
  type Expression,
} from '../../../src/engine/api.js';

/** A private ivar gets its values only further down in the method that calls it, so the first call finds none. */
function laterValueOfIvar(block: Expression): Expression | undefined {
  const [owner, member, method] = [classOf(block), selfMemberOf(block), enclosing(block, 'method')];
  if (!owner || !member || member.property || fileOf(member.declaration).isHeader) return undefined;
  if (enclosingActivation(block) !== method) return undefined;
  const writes = accessesTo(owner, member.name).filter(({ isWrite, value }) => isWrite && value?.kind !== 'nil');
  if (!writes.every((write) => write.method === method && write.node.start > block.start)) return undefined;
  const isSetFromOutside = findAll(fileOf(block).tree, 'arrow').some(
    (arrow) => arrow.name === member.name && !isSelf(arrow.object) && isWritten(arrow),
  );
  return isSetFromOutside ? undefined : writes[0]?.value;
}

/** A `__block` variable that only one callback sets, and that a returned block calls whenever its holder likes. */
function laterValueOfLocal(block: Expression): Expression | undefined {
  const local = localOf(block);
  if (!local?.type.qualifiers.includes('__block') || roleOf(local) !== 'local') return undefined;
  if (enclosingActivation(block)?.parent?.kind !== 'return') return undefined;
  if (!referencesTo(local).filter(isWritten).every(valueAssignedTo)) return undefined;
  const values = valuesOf(local).filter(({ kind }) => kind !== 'nil');
  const isInOtherCallback = (value: Expression): boolean => {
    const setter = enclosingActivation(value);
    return setter?.kind === 'block' && timingOf(setter) === 'later' && !isWithin(block, setter);
  };
  return values.every(isInOtherCallback) ? values[0] : undefined;
}

/** The value of a block variable that starts as nil, when the call does not wait for it. */
export function lateValueOf(block: Expression): Expression | undefined {
  const value = laterValueOfIvar(block) ?? laterValueOfLocal(block);
  if (!value || enclosing(block, 'switch')) return undefined;
  // Any condition in the variable's lifetime may tell that the value is there by now.
  const conditions = guardsOf(block).filter(({ expression }) => expression.start > (localOf(block)?.start ?? 0));
  return conditions.every(({ expression }) => literalTruth(expression)) ? value : undefined;
}
