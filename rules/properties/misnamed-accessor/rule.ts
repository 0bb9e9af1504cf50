import {
  classOf,
  declaredTypeOf,
  findAll,
  invocationsNamed,
  isSelf,
  propertyAccessedBy,
  quote,
  remove,
  repeatsSynthesizedAccessor,
  replace,
  unsafeFix,
  type ClassInfo,
  type Context,
  type Fix,
  type Method,
  type PropertyInfo,
  type Rule,
} from '../../../src/engine/api.js';

function fixFor(method: Method, owner: ClassInfo, property: PropertyInfo, context: Context): Fix | undefined {
  const { selector, selectorParts } = method;
  const [name] = selectorParts;
  const isUsedByName =
    owner.findDeclaration(selector) !== method || invocationsNamed(selector, context.file).length > 0;
  if (!name || isUsedByName) return undefined;
  // Under its right name, a setter that only stores would draw the next comment.
  if (context.isEnabled('redundant-accessor') && repeatsSynthesizedAccessor(method, property))
    return unsafeFix('No other file may call it by this name.', remove(method));
  return unsafeFix('This code then starts to run on every assignment.', replace(name, property.setter.slice(0, -1)));
}

/** Beside the real setter, or when it calls that, the method is meant as a second name. */
function isAlias(method: Method, owner: ClassInfo, { setter }: PropertyInfo): boolean {
  const callsSetter = findAll(method, 'message').some((call) => call.selector === setter && isSelf(call.receiver));
  return callsSetter || owner.ownMethod(setter) !== undefined;
}

/** A method that takes a number for an object, or the reverse, converts: it could not be the setter under any name. */
function converts({ parameters: [parameter] }: Method, property: PropertyInfo): boolean {
  const categories = [parameter && declaredTypeOf(parameter).category, declaredTypeOf(property.node).category];
  return (
    categories.includes('object') && categories.some((category) => category !== 'object' && category !== 'unknown')
  );
}

function check(method: Method, context: Context): void {
  if (!method.body || method.isClassMethod || method.definedBy || method.parameters.length !== 1) return;
  const selector = method.selector.toLowerCase();
  const owner = selector.startsWith('set') ? classOf(method) : undefined;
  if (!owner || propertyAccessedBy(method)) return;
  const properties = owner.lineage.flatMap((ancestor) => [...ancestor.properties.values()]);
  const property = properties.find(({ setter, isReadonly }) => !isReadonly && setter.toLowerCase() === selector);
  if (!property || isAlias(method, owner, property) || converts(method, property)) return;

  context.report({
    node: method,
    message: `The setter of ${quote(property.name)} is ${quote(property.setter)}, so assigning the property never runs ${quote(method.selector)}.`,
    related: [{ node: property.node, message: 'The property is declared here.' }],
    fix: fixFor(method, owner, property, context),
  });
}

export const misnamedAccessor: Rule = {
  id: 'misnamed-accessor',
  family: 'properties',
  level: 'warning',
  summary: "A method misses a property's setter name by letter case",
  fixable: true,
  nodes: { method: check },
};
