import {
  addAttribute,
  attributeOf,
  BASES_IGNORING_ATTRIBUTES,
  insertAt,
  isRedeclared,
  memberAmong,
  propertyDeclaredBy,
  quote,
  unsafeFix,
  type Context,
  type Property,
  type PropertyInfo,
  type Rule,
} from '../../../src/engine/api.js';

/** Atomicity has to agree with every other declaration of the property. */
function isDeclaredElsewhere(node: Property, property: PropertyInfo | undefined): boolean {
  if (!property) return true;
  const isInProtocol = memberAmong(property.owner.protocols, node.name, false) !== undefined;
  return property.declarations.length > 1 || isInProtocol || isRedeclared(property);
}

/** An accessor this short may only repeat a nonatomic one, and so draw the next comment. */
function hasPlainAccessor(property: PropertyInfo | undefined): boolean {
  return [property?.customGetter, property?.customSetter].some((accessor) => accessor?.body?.statements.length === 1);
}

function check(node: Property, context: Context): void {
  if (attributeOf(node, 'atomic', 'nonatomic', 'readonly')) return;
  // A macro among the attributes, such as `NS_NONATOMIC_IOSONLY`, may say either.
  if (node.attributes.some(({ name }) => /[A-Z]|atomic/.test(name))) return;
  const property = propertyDeclaredBy(node);
  if (property?.declarations.some((other) => attributeOf(other, 'atomic', 'nonatomic'))) return;
  if (property?.owner.isKindOf(...BASES_IGNORING_ATTRIBUTES)) return;
  const [first] = node.attributes;
  const edit = first ? insertAt(first.start, 'nonatomic, ') : addAttribute(node, 'nonatomic');
  context.report({
    node,
    message: `${quote(node.name)} is atomic by default, and a reader cannot tell whether that is meant. Write \`nonatomic\` or \`atomic\`.`,
    fix:
      isDeclaredElsewhere(node, property) || (context.isEnabled('redundant-accessor') && hasPlainAccessor(property))
        ? undefined
        : unsafeFix('If several threads use the property, write `atomic` instead.', edit),
  });
}

export const implicitPropertyAttributes: Rule = {
  id: 'implicit-property-attributes',
  family: 'properties',
  level: 'note',
  summary: 'A writable property says neither `atomic` nor `nonatomic`',
  fixable: true,
  clangWarnings: ['-Wimplicit-atomic-properties'],
  nodes: { property: check },
};
