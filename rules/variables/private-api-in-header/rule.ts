import {
  classOf,
  commentsOn,
  declaredNameOf,
  enclosing,
  fileOf,
  hasDelegateName,
  isDocumented,
  isOutletType,
  isPublicHeader,
  isSdkClass,
  perNode,
  quote,
  type Container,
  type Context,
  type Method,
  type Node,
  type Property,
  type Rule,
} from '../../../src/engine/api.js';

const INVITES_SUBCLASSES = /\b(base class|subclass(es|ing)|(may|can|must|should) (be )?overrid)/i;

const isMeantForSubclassing = perNode((container: Container) => INVITES_SUBCLASSES.test(commentsOn(container)));

/** One comment often documents a run of properties of one type. */
function isInDocumentedRun(node: Node, container: Container): boolean {
  if (isDocumented(node)) return true;
  const above = container.members.findLast(({ start }) => start < node.start);
  const isAlike = above?.kind === 'property' && node.kind === 'property' && above.type.name === node.type.name;
  return isAlike && isInDocumentedRun(above, container);
}

/** Whether the header shows that an outlet or action is there for other classes to use. */
function isOffered(node: Property | Method): boolean {
  const container = enclosing(node, 'container');
  if (container && (isMeantForSubclassing(container) || isInDocumentedRun(node, container))) return true;
  const inherited = classOf(node)?.superclass?.findDeclaration(declaredNameOf(node));
  return inherited !== undefined && fileOf(inherited).isHeader;
}

function report(node: Property | Method, description: string, context: Context): void {
  const container = enclosing(node, 'container');
  // A category that names an SDK class's hidden methods has nowhere else to put them.
  if (container?.form !== 'interface' || container.category === '' || isSdkClass(container.name)) return;
  if (/private|internal|protected|subclass/i.test(container.category ?? '')) return;
  context.report({
    node,
    message: `${description} is in the public header, where other classes can come to depend on it. Move it to a class extension.`,
  });
}

export const privateApiInHeader: Rule = {
  id: 'private-api-in-header',
  family: 'variables',
  level: 'note',
  summary: 'A public header shows outlets, actions or underscore methods',
  fixable: false,
  appliesTo: isPublicHeader,
  nodes: {
    property(node, context) {
      if (isOutletType(node.type) && !hasDelegateName(node.name) && !isOffered(node))
        report(node, `The outlet ${quote(node.name)}`, context);
    },
    method(node, context) {
      if (node.returns.name === 'IBAction' && !isOffered(node))
        report(node, `The action ${quote(node.selector)}`, context);
      else if (node.selector.startsWith('_')) report(node, `The private method ${quote(node.selector)}`, context);
    },
  },
};
