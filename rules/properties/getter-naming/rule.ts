import {
  classOf,
  familyOf,
  isSdkProtocol,
  memberAmong,
  quote,
  returnsVoid,
  type ClassInfo,
  type Context,
  type Method,
  type Rule,
} from '../../../src/engine/api.js';

/** A name that a superclass or protocol chose, or may have chosen, is not this class's to change. */
function mayOverride(method: Method, owner: ClassInfo): boolean {
  const { selector, isClassMethod } = method;
  if (owner.superclass?.findDeclaration(selector, isClassMethod)) return true;
  // React Native asks a module for its constants under both names.
  if (selector === 'getConstants' && owner.findDeclaration('constantsToExport')) return true;
  if (memberAmong(owner.protocols, selector, isClassMethod)) return true;
  const hasUnknownProtocol = [...owner.protocols].some(([name, protocol]) => !protocol && !isSdkProtocol(name));
  return (
    method.body !== undefined && (hasUnknownProtocol || (owner.superclassName !== undefined && !owner.hasKnownLineage))
  );
}

function check(method: Method, context: Context): void {
  const { selector } = method;
  if (!/^get[A-Z][^:]*$/.test(selector) || method.definedBy) return;
  if (returnsVoid(method)) return;
  const owner = classOf(method);
  if (owner && (owner.ownDeclaration(selector, method.isClassMethod) !== method || mayOverride(method, owner))) return;
  const name = selector.slice('get'.length).replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase());
  // A name such as `newItems` would change who owns the result.
  const isFree = !familyOf(name) && !owner?.findDeclaration(name, method.isClassMethod);
  context.report({
    node: method,
    message: `In Cocoa, \`get\` marks a method that fills in a pointer argument. ${quote(selector)} returns its value, so ${isFree ? `name it ${quote(name)}` : 'give it another name'}.`,
  });
}

export const getterNaming: Rule = {
  id: 'getter-naming',
  family: 'properties',
  level: 'note',
  summary: 'A plain getter is named `get…`',
  fixable: false,
  nodes: { method: check },
};
