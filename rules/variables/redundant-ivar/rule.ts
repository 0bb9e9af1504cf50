import {
  classOf,
  declaredWith,
  describeType,
  enclosing,
  fileOf,
  findAll,
  isPublicHeader,
  isRedeclared,
  memberWithIvar,
  nearbySubclassesOf,
  quote,
  remove,
  replace,
  safeFix,
  textOf,
  unsafeFix,
  type ClassInfo,
  type Container,
  type Context,
  type Edit,
  type Node,
  type Rule,
  type Variable,
} from '../../../src/engine/api.js';

function isUsedBySubclass(ivar: Variable, owner: ClassInfo): boolean {
  if (ivar.visibility === 'private' || enclosing(ivar, 'container')?.form === 'implementation') return false;
  const isUsedIn = (root: Node | undefined): boolean =>
    root !== undefined &&
    [...findAll(root, 'identifier'), ...findAll(root, 'arrow')].some(({ name }) => name === ivar.name);
  const subclasses = nearbySubclassesOf(owner).map((subclass) => classOf(subclass)?.implementation);
  // A category in another file cannot see a synthesized ivar either.
  return subclasses.some(isUsedIn) || owner.parts.some((part) => part.category && isUsedIn(part));
}

/** A synthesized ivar does not exist for a function or class that stands above the `@implementation`. */
function isUsedAhead(ivar: Variable, { implementation }: ClassInfo): boolean {
  if (!implementation) return false;
  return findAll(fileOf(implementation).tree, 'arrow').some(
    ({ name, start }) => name === ivar.name && start < implementation.start,
  );
}

/** The first ivar of a public header goes last, or the one after it would draw a comment in its place. */
function hidesNextComment(ivar: Variable, { ivars }: Container, context: Context): boolean {
  const isFirstOfSeveral = ivars.length > 1 && ivars[0] === ivar;
  return isFirstOfSeveral && isPublicHeader(context.file) && context.isEnabled('ivar-in-public-header');
}

/** The braces may also hold a macro or the other branch of an `#if`. */
function removalOf(ivar: Variable, container: Container): Edit | undefined {
  const { start, end } = container.ivarBraces ?? ivar;
  const rest = textOf(ivar, { start, end: ivar.start }) + textOf(ivar, { start: ivar.end, end });
  const isLast = container.ivars.length === 1 && /^\{\s*(@\w+\s*)?\}$/.test(rest);
  return isLast ? removeBraces(container) : remove(ivar);
}

function checkIvar(ivar: Variable, container: Container, owner: ClassInfo, context: Context): void {
  const property = memberWithIvar(owner, ivar.name)?.property;
  if (property?.synthesizedIvar !== ivar.name || property.owner !== owner || isRedeclared(property)) return;
  if (
    describeType(ivar.type) !== describeType(property.type) ||
    ivar.visibility === 'public' ||
    ivar.visibility === 'package'
  )
    return;
  if (ivar.type.qualifiers.some((name) => !property.type.qualifiers.includes(name)) || isUsedBySubclass(ivar, owner))
    return;
  const isAlone = declaredWith(ivar).length === 1;
  const isNeeded = ivar.visibility === 'protected' || isUsedAhead(ivar, owner);
  const removal = isNeeded || hidesNextComment(ivar, container, context) ? undefined : removalOf(ivar, container);
  context.report({
    node: ivar,
    message: `Synthesizing ${quote(property.name)} would create the ivar ${quote(ivar.name)} anyway.`,
    related: [{ node: property.node, message: 'The property is declared here.' }],
    fix: isAlone ? unsafeFix('No subclass may use the ivar, since a synthesized one is private.', removal) : undefined,
  });
}

function removeBraces(container: Container): Edit | undefined {
  const { ivarBraces, start } = container;
  if (!ivarBraces) return undefined;
  const header = textOf(container, { start, end: ivarBraces.start }).trimEnd();
  return replace({ start: start + header.length, end: ivarBraces.end }, '');
}

function check(container: Container, context: Context): void {
  const { ivarBraces, ivars } = container;
  if (!ivarBraces) return;
  if (textOf(container, { start: ivarBraces.start + 1, end: ivarBraces.end - 1 }).trim() === '') {
    const message = `The empty ivar braces of ${quote(container.name)} can go.`;
    return context.report({ node: container, span: ivarBraces, message, fix: safeFix(removeBraces(container)) });
  }
  const owner = classOf(container);
  if (owner) for (const ivar of ivars) checkIvar(ivar, container, owner, context);
}

export const redundantIvar: Rule = {
  id: 'redundant-ivar',
  family: 'variables',
  level: 'note',
  summary: 'A declared ivar is one that synthesis would create',
  fixable: true,
  supersedes: ['ivar-in-public-header'],
  nodes: { container: check },
};
