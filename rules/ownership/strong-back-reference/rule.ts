import {
  backReferenceAt,
  classNamed,
  classOf,
  containersOf,
  declaresDelegate,
  fileOf,
  findAll,
  invocationTaking,
  isDefined,
  isOwning,
  isSelf,
  lineOf,
  memberDeclaredBy,
  ownershipOf,
  perObject,
  quote,
  receiverOf,
  resolveType,
  unique,
  unsafeFix,
  type BackReference,
  type ClassInfo,
  type Context,
  type Identifier,
  type Member,
  type Property,
  type Related,
  type Rule,
  type Variable,
} from '../../../src/engine/api.js';
import { describeChain, placesOf } from '../chains.js';
import { weakenDeclaration } from '../weaken.js';

const NAMES_OWNER = /parent|owner|super|host|container|controller|manager|coordinator|presenter|delegate|source/i;

const backReferencesIn = perObject((owner: ClassInfo): BackReference[] =>
  owner.methods.flatMap((method) =>
    findAll(method, 'identifier').flatMap(
      (argument) => (invocationTaking(argument) && isSelf(argument) && backReferenceAt(argument)) || [],
    ),
  ),
);

/** The classes in which to look for the owner, given only the declaration. To read every property's class would cost too much. */
function likelyOwnersOf({ name, type, declaration }: Member): ClassInfo[] {
  const file = fileOf(declaration);
  const neighbours = [file, file.isHeader ? file.companion : undefined].filter(isDefined).flatMap(containersOf);
  const beside = neighbours.filter(
    ({ form, name: className }) =>
      form === 'implementation' &&
      (type.name === 'id' ||
        type.name === className ||
        type.protocols.length > 0 ||
        classNamed(className, file)?.isKindOf(type.name)),
  );
  const named = NAMES_OWNER.test(name) ? resolveType(type, declaration).class : undefined;
  return unique([...beside.map(classOf), named?.isSdk ? undefined : named]).filter(isDefined);
}

function isSameMember(a: Member, b: Member): boolean {
  return a.name === b.name && classOf(a.declaration)?.name === classOf(b.declaration)?.name;
}

function explain({ handover, name, member, chain }: BackReference): string {
  const owner = quote(classOf(handover)?.name ?? 'self');
  const child = quote((member ? classOf(member.declaration)?.name : receiverOf(handover).className) ?? 'self');
  return `${owner} ${describeChain(chain, `its ${child}`)}, and that holds its owner strongly in ${quote(name)}. With that cycle, neither is ever freed.`;
}

/** The statement that hands self over often stores the child as well, and the finding stands there already. */
function placesBeside({ handover, chain }: BackReference): Related[] {
  return placesOf(chain).filter(({ node }) => fileOf(node) !== fileOf(handover) || lineOf(node) !== lineOf(handover));
}

function checkDeclaration(node: Property | Variable, context: Context): void {
  if (node.parent?.kind !== 'container' || (node.type.name !== 'id' && node.type.pointers !== 1)) return;
  const member = memberDeclaredBy(node);
  if (!member || !isOwning(ownershipOf(member))) return;
  const cycle = likelyOwnersOf(member)
    .flatMap(backReferencesIn)
    .find((found) => found.member && isSameMember(found.member, member));
  if (!cycle) return;
  context.report({
    node,
    message: explain(cycle),
    related: [{ node: cycle.handover, message: 'The owner hands itself over here.' }, ...placesOf(cycle.chain)],
    fix: unsafeFix('The child must cope with its owner being gone.', weakenDeclaration(node, member)),
  });
}

/** The SDK's property cannot be made weak. An initializer and a setter that fill the same one make one cycle. */
function checkSdkChild(cycle: BackReference, context: Context): void {
  const { handover, name, chain, isDoubtful } = cycle;
  const owner = classOf(handover);
  const isSameCycle = (other: BackReference): boolean =>
    other.name === name && other.chain[0]?.slot?.name === chain[0]?.slot?.name;
  if (!owner || backReferencesIn(owner).find(isSameCycle) !== cycle) return;
  context.report({
    node: handover,
    level: isDoubtful ? 'note' : 'warning',
    message: explain(cycle),
    related: placesBeside(cycle),
  });
}

/** Speaks where the declaration does not lead to this class. */
function checkHandover(argument: Identifier, context: Context): void {
  const cycle = /self/i.test(argument.name) && invocationTaking(argument) ? backReferenceAt(argument) : undefined;
  if (!cycle) return;
  if (!cycle.member) {
    checkSdkChild(cycle, context);
    return;
  }
  const { declaration } = cycle.member;
  const isDelegate =
    (declaration.kind === 'property' || declaration.kind === 'variable') && declaresDelegate(declaration);
  if (isDelegate && context.isEnabled('strong-delegate')) return;
  if (likelyOwnersOf(cycle.member).some(({ name }) => name === classOf(argument)?.name)) return;
  context.report({
    node: cycle.handover,
    message: explain(cycle),
    related: [{ node: declaration, message: 'This reference should be weak.' }, ...placesBeside(cycle)],
  });
}

export const strongBackReference: Rule = {
  id: 'strong-back-reference',
  family: 'ownership',
  level: 'warning',
  summary: 'A child holds its owner strongly',
  fixable: true,
  nodes: { property: checkDeclaration, variable: checkDeclaration, identifier: checkHandover },
};
