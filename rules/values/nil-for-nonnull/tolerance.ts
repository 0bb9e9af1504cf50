import {
  classOf,
  declaredNullability,
  guardsOf,
  isInAssertion,
  isTested,
  memberWithIvar,
  messageSentTo,
  orderingOf,
  ownershipOf,
  parameterFor,
  referencesTo,
  storeOf,
  type Expression,
  type Member,
  type Store,
  type Test,
} from '../../../src/engine/api.js';

const MAX_HOPS = 2;

function sizeOf(use: Expression): Expression | undefined {
  const message = messageSentTo(use);
  return message && /^(count|length)$/.test(message.selector) ? message : undefined;
}

/** A test of the value itself, or of its `count` or `length`. */
function isCheck(use: Expression): boolean {
  return isTested(sizeOf(use) ?? use) && !isInAssertion(use);
}

/** The value is used only once its `count` or `length` has been found large enough. */
function needsMinimumSize(uses: readonly Expression[]): boolean {
  const sizes = uses.filter((use) => !isInAssertion(use)).flatMap((use) => sizeOf(use) ?? []);
  const isMinimum = (test: Test): boolean => sizes.some((size) => size === orderingOf(test)?.greater);
  const others = uses.filter((use) => !sizeOf(use));
  return others.length > 0 && others.every((use) => guardsOf(use).some(isMinimum));
}

function acceptsNil(member: Member | undefined): boolean {
  if (!member) return false;
  const declaration = member.property?.node ?? member.ivar;
  return (
    ownershipOf(member) === 'weak' || (declaration !== undefined && declaredNullability(declaration) === 'nullable')
  );
}

function memberAssigned({ member, target }: Store): Member | undefined {
  if (member || target?.kind !== 'arrow') return member;
  const owner = classOf(target);
  return owner && memberWithIvar(owner, target.name);
}

/** Whether the value goes on to a parameter or member that is meant to take nil. */
function isHandedToOptional(use: Expression): boolean {
  const store = storeOf(use);
  if (store) return acceptsNil(memberAssigned(store));
  const next = parameterFor(use);
  return next !== undefined && declaredNullability(next) === 'nullable';
}

/** Whether the callee copes with nil after all, so that only its annotation is off. */
export function isToleratedBy(argument: Expression, hops = MAX_HOPS): boolean {
  const parameter = parameterFor(argument);
  const uses = parameter ? referencesTo(parameter) : [];
  const passed = uses.filter((use) => !messageSentTo(use));
  const isSafe = (use: Expression): boolean => isHandedToOptional(use) || (hops > 0 && isToleratedBy(use, hops - 1));
  return uses.some(isCheck) || needsMinimumSize(uses) || (passed.length > 0 && passed.every(isSafe));
}
