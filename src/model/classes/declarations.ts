import type { Container, Method, Node, Property, PropertyAttribute, TypeName } from '../../syntax/index.js';
import { commentsOn, enclosing } from '../nodes.js';
import { perNode } from '../project/source-file.js';
import { setterFor } from '../selectors.js';

export function attributeOf(property: Property, ...names: string[]): PropertyAttribute | undefined {
  for (const attribute of property.attributes) if (names.includes(attribute.name)) return attribute;
  return undefined;
}

export function getterOf(property: Property): string {
  return attributeOf(property, 'getter')?.value ?? property.name;
}

export function setterOf(property: Property): string {
  return attributeOf(property, 'setter')?.value ?? setterFor(property.name);
}

export const methodsOf = perNode((container: Container): Method[] =>
  container.members.filter((member) => member.kind === 'method'),
);

export const propertiesOf = perNode((container: Container): Property[] =>
  container.members.filter((member) => member.kind === 'property'),
);

type MembersBySelector = Record<'ofInstance' | 'ofClass', Map<string, Method | Property>>;

const membersBySelector = perNode((container: Container): MembersBySelector => {
  const { ofInstance, ofClass }: MembersBySelector = { ofInstance: new Map(), ofClass: new Map() };
  for (const method of methodsOf(container).toReversed())
    (method.isClassMethod ? ofClass : ofInstance).set(method.selector, method);
  for (const property of propertiesOf(container)) {
    const members = attributeOf(property, 'class') ? ofClass : ofInstance;
    members.set(property.name, property).set(getterOf(property), property).set(setterOf(property), property);
  }
  return { ofInstance, ofClass };
});

/** The method or property in this one container that answers a selector. */
export function declarationIn(
  container: Container,
  selector: string,
  isClassMethod: boolean,
): Method | Property | undefined {
  const { ofInstance, ofClass } = membersBySelector(container);
  return (isClassMethod ? ofClass : ofInstance).get(selector);
}

export function isUnavailable({ annotations }: Method | Property): boolean {
  return annotations.some((name) => /unavailable/i.test(name) && !/SWIFT|^API_|^__/.test(name));
}

export function returnsVoid({ returns }: Method): boolean {
  return returns.pointers === 0 && (returns.name === 'void' || returns.name === 'IBAction');
}

export function isDeprecated({ annotations }: Method | Property): boolean {
  return annotations.some((name) => /deprecated/i.test(name));
}

/** A method of a React Native module that JavaScript calls. */
export function isExportedToScript({ definedBy }: Method): boolean {
  return definedBy === 'RCT_EXPORT_METHOD' || definedBy === 'RCT_REMAP_METHOD';
}

export function isInExtension(node: Node): boolean {
  return enclosing(node, 'container')?.category === '';
}

/** `IBOutlet` or `IBOutletCollection`. */
export function isOutletType({ qualifiers }: TypeName): boolean {
  return qualifiers.some((name) => name.startsWith('IBOutlet'));
}

/** Whether a documentation comment stands above it, which shows that it is meant for others to use. */
export function isDocumented(node: Node): boolean {
  return /^\/(\*[*!]|\/\/)(?!<)/m.test(commentsOn(node));
}
