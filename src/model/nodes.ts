import {
  forEachChild,
  type Callable,
  type Expression,
  type ForIn,
  type FunctionDeclaration,
  type Loop,
  type Method,
  type Node,
  type NodeKind,
  type NodeOf,
  type Property,
  type Span,
  type Statement,
  type Variable,
} from '../syntax/index.js';
import { append, cached, countWhile, nameSet } from './collections.js';
import { fileOf, perNode } from './project/source-file.js';

const EXPRESSION_KINDS = nameSet(`identifier nil boolean number string boxed array dictionary selector message call
  arrow subscript assignment unary binary ternary block statementExpression unevaluated otherExpression`);

const NONE: readonly Node[] = [];

export function isExpression(node: Node): node is Expression {
  return EXPRESSION_KINDS.has(node.kind);
}

export function isCallable(node: Node): node is Callable {
  return node.kind === 'method' || node.kind === 'block' || node.kind === 'function';
}

/** Visits the node and all below it, parents first. Returning false skips a node's children. */
export function walk(root: Node, visit: (node: Node) => boolean | undefined): void {
  const enter = (node: Node): void => {
    if (visit(node) !== false) forEachChild(node, enter);
  };
  enter(root);
}

/** The nodes at or below `root` by their kind, each in source order. */
export const nodesByKindIn = perNode((root: Node): ReadonlyMap<NodeKind, readonly Node[]> => {
  const groups = new Map<NodeKind, Node[]>();
  const enter = (node: Node): void => {
    append(groups, node.kind, node);
    forEachChild(node, enter);
  };
  enter(root);
  return groups;
});

const gatheredIn = perNode(() => new Map<NodeKind, Node[]>());

/** A file or container gathers what its members have found, so that no body is walked twice. */
function gather(root: Node, kind: NodeKind): Node[] {
  const found = root.kind === kind ? [root] : [];
  forEachChild(root, (child) => {
    for (const node of findAll(child, kind)) found.push(node);
  });
  return found;
}

function gathered(root: Node, kind: NodeKind): Node[] {
  return cached(gatheredIn(root), kind, () => gather(root, kind));
}

function collect(root: Node, kind: NodeKind): Node[] {
  const found: Node[] = [];
  const enter = (node: Node): void => {
    if (node.kind === kind) found.push(node);
    forEachChild(node, enter);
  };
  enter(root);
  return found;
}

function search(root: Node, kind: NodeKind): readonly Node[] {
  if (isCallable(root) && root.body) return nodesByKindIn(root).get(kind) ?? NONE;
  return root.kind === 'container' || root.kind === 'file' ? gathered(root, kind) : collect(root, kind);
}

/** Every node of a kind at or below `root`, in source order, nested blocks included. */
export function findAll<Kind extends NodeKind>(root: Node, kind: Kind): readonly NodeOf<Kind>[] {
  return search(root, kind) as NodeOf<Kind>[];
}

/** Like `findAll`, without what stands in nested blocks: the code that runs when `root` does. */
export function findDirect<Kind extends NodeKind>(root: Node, kind: Kind): readonly NodeOf<Kind>[] {
  const all = findAll(root, kind);
  if (all.length === 0 || (root.kind === 'method' && !nodesByKindIn(root).has('block'))) return all;
  const callable = isCallable(root) ? root : enclosingCallable(root);
  return all.filter((node) => enclosingCallable(node) === callable);
}

/** Whatever may name a variable or a member: `x`, `self->x` and `self.x`, and with those every other message. */
export function mentionsIn(root: Node): Expression[] {
  return [...findAll(root, 'identifier'), ...findAll(root, 'arrow'), ...findAll(root, 'message')];
}

/** Nearest first, without the node itself. */
export function ancestorsOf(node: Node): Node[] {
  const ancestors: Node[] = [];
  for (let current = node.parent; current; current = current.parent) ancestors.push(current);
  return ancestors;
}

/** The nearest ancestor of a kind. */
export function enclosing<Kind extends NodeKind>(node: Node, kind: Kind): NodeOf<Kind> | undefined {
  let current = node.parent;
  while (current && current.kind !== kind) current = current.parent;
  return current as NodeOf<Kind> | undefined;
}

/** The nearest block, method or function. */
export function enclosingCallable(node: Node): Callable | undefined {
  let current = node.parent;
  for (; current; current = current.parent) {
    const { kind } = current;
    if (kind === 'method' || kind === 'block' || kind === 'function') return current;
  }
  return undefined;
}

/** The method or function, past any blocks. */
export function enclosingRoutine(node: Node): Method | FunctionDeclaration | undefined {
  let current = node.parent;
  while (current && current.kind !== 'method' && current.kind !== 'function') current = current.parent;
  return current;
}

/** The statement of the nearest `{ … }` that holds the node. */
export function enclosingStatement(node: Node): Statement | undefined {
  let current = node;
  while (current.parent && current.parent.kind !== 'compound') current = current.parent;
  return current.parent && (current as Statement);
}

/** Nearest first, also those outside the blocks around the node. */
export function loopsAround(node: Node): (Loop | ForIn)[] {
  return ancestorsOf(node).filter((outer) => outer.kind === 'loop' || outer.kind === 'forIn');
}

/** Whether `node` is `ancestor` or stands below it. */
export function isWithin(node: Node, ancestor: Node): boolean {
  let current: Node | undefined = node;
  while (current && current !== ancestor) current = current.parent;
  return current === ancestor;
}

/** The statements of a branch or a loop's body, with or without braces. */
export function statementsOf(body: Statement): readonly Statement[] {
  return body.kind === 'compound' ? body.statements : [body];
}

/** All that `int first, last;` declares, the node included. One edit changes them together. */
export function declaredWith<Declarator extends Variable | Property>(node: Declarator): Declarator[] {
  const declarators: Declarator[] = [];
  forEachChild(node.parent ?? node, (other) => {
    if (other.kind === node.kind && other.start === node.start) declarators.push(other as Declarator);
  });
  return declarators;
}

/** The span with any casts and parentheses. */
export function outerSpan(node: Node): Span {
  return (isExpression(node) && node.outer) || node;
}

/** The source of a node, or of a span in the node's file. For edits and messages, never for matching. */
export function textOf(node: Node, span: Span = node): string {
  return fileOf(node).text.slice(span.start, span.end);
}

export function lineOf(node: Node): number {
  return fileOf(node).lines.positionOf(node.start).line;
}

/** Whether some of it could not be parsed, so that the absence of something proves nothing. */
export function hasUnparsedCode(root: Node): boolean {
  return findAll(root, 'unparsed').length > 0;
}

/** The text of the comments inside a node, and of those that stand directly above it. */
export function commentsOn(node: Node): string {
  const { text, tree } = fileOf(node);
  const comments: string[] = [];
  let start = node.start;
  for (let index = countWhile(tree.comments, ({ end }) => end <= node.end) - 1; index >= 0; index--) {
    const comment = tree.comments[index];
    if (!comment || (comment.start < start && text.slice(comment.end, start).trim() !== '')) break;
    comments.unshift(text.slice(comment.start, comment.end));
    start = Math.min(start, comment.start);
  }
  return comments.join('\n');
}
