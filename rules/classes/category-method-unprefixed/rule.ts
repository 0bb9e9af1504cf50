import {
  attributeOf,
  categoryImplementationOf,
  classOf,
  containersOf,
  declaredNameOf,
  enclosing,
  expandProtocols,
  inheritedSdkType,
  isDefined,
  isDeprecated,
  isPublicHeader,
  isSdkClass,
  methodsOf,
  protocolMember,
  quote,
  SUBSCRIPT_SELECTORS,
  type ClassInfo,
  type Container,
  type Context,
  type Method,
  type Property,
  type Rule,
  type SourceFile,
} from '../../../src/engine/api.js';

function hasPrefix(name: string): boolean {
  // `app_title`, `setApp_title:`, or capitals in front, as in `APPTitle`.
  return /^_*[^:_]+_|^[A-Z]{2}/.test(name);
}

function isNamedByOthers(selector: string, isClassMethod: boolean, container: Container, owner: ClassInfo): boolean {
  if (selector === 'load' || SUBSCRIPT_SELECTORS.has(selector) || inheritedSdkType(owner, selector, isClassMethod))
    return true;
  const adopted = owner.visibleParts
    .filter(({ category }) => category === container.category)
    .flatMap(({ protocols }) => protocols);
  // A category can supply a protocol's defaults without adopting it.
  const mentioned = methodsOf(container).flatMap(({ parameters }) => parameters.flatMap(({ type }) => type.protocols));
  const beside = [owner.viewer, owner.viewer.companion]
    .filter(isDefined)
    .flatMap(containersOf)
    .filter(({ form }) => form === 'protocol')
    .map(({ name }) => name);
  if (protocolMember([...adopted, ...mentioned, ...beside], selector, isClassMethod, owner.viewer)) return true;
  return (
    container.form === 'implementation' && [...expandProtocols(adopted, owner.viewer).values()].includes(undefined)
  );
}

/** A category with no implementation declares an informal protocol or private API. */
function isImplemented(container: Container, file: SourceFile): boolean {
  return (
    categoryImplementationOf(container) !== undefined ||
    (file.isHeader && !file.companion && container.name !== 'NSObject' && isPublicHeader(file))
  );
}

function check(node: Method | Property, context: Context): void {
  const container = enclosing(node, 'container');
  const owner = container?.category && isSdkClass(container.name) ? classOf(node) : undefined;
  const name = declaredNameOf(node);
  if (!container || !owner || hasPrefix(name) || isDeprecated(node)) return;
  const isClassMethod = node.kind === 'method' ? node.isClassMethod : attributeOf(node, 'class') !== undefined;
  if (owner.ownDeclaration(name, isClassMethod) !== node || !isImplemented(container, context.file)) return;
  if (isNamedByOthers(name, isClassMethod, container, owner)) return;
  context.report({
    node,
    message: `${quote(name)} is added to ${quote(owner.name)} with no prefix. If Apple or a library uses the same name, one version silently replaces the other.`,
  });
}

export const categoryMethodUnprefixed: Rule = {
  id: 'category-method-unprefixed',
  family: 'classes',
  level: 'note',
  summary: 'A method in a category on an SDK class has no prefix',
  fixable: false,
  nodes: { method: check, property: check },
};
