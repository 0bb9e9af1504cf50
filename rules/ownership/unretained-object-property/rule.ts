import {
  accessesTo,
  attributeOf,
  calleeOf,
  chainFromSelfTo,
  classOf,
  constantString,
  containersOf,
  declaredTypeOf,
  defineSummary,
  enclosing,
  fileOf,
  findDirect,
  invocationsNamed,
  isDefined,
  isKindOf,
  isMadeByOwner,
  isRetainable,
  isSelf,
  isSentTo,
  isUnderArc,
  keepsInstanceOf,
  livesForever,
  memberDeclaredBy,
  mentions,
  originOf,
  quote,
  regionsAround,
  runsOnlyInDealloc,
  sdkTypeAlias,
  setOwnership,
  typeOf,
  unique,
  unsafeFix,
  valuesStoredIn,
  type Context,
  type Expression,
  type Member,
  type Message,
  type Property,
  type PropertyInfo,
  type Rule,
  type SourceFile,
  type Type,
} from '../../../src/engine/api.js';

/** A type that the project does not show may be a C struct, unless it is named like this. */
const NAMES_CLASS = /(Controller|View|Cell|Delegate|Manager|Model|Button|Label)$/;
const CHOOSES_OWNERSHIP = /objc_arc|(\b|_)ARC(\b|_)|weak|OS_OBJECT|VERSION_M|DISPATCH|GCD/i;
const LEAVES_SUPERVIEW = /MoveToSuperview:?$|^removeFromSuperview$/;
const VALUE_CLASSES = ['NSString', 'NSAttributedString', 'NSArray', 'NSDictionary', 'NSSet', 'NSData'];

function isObjectType(type: Type): boolean {
  if (type.category !== 'unknown') return isRetainable(type);
  return type.pointers === 1 && (type.protocols.length > 0 || NAMES_CLASS.test(type.name));
}

/** Where dispatch objects are not Objective-C objects, they are released by hand. */
function isPlainDispatchObject(node: Property): boolean {
  const file = fileOf(node);
  const releasesByHand = (part: SourceFile | undefined): boolean =>
    part !== undefined && (mentions(part, 'dispatch_release') || mentions(part, 'OS_OBJECT_USE_OBJC'));
  return /^dispatch_(?!block)/.test(node.type.name) && (releasesByHand(file) || releasesByHand(file.companion));
}

/** What the property was meant to be: data is owned, and any other object is somebody else's. */
function intendedOwnership(type: Type, member: Member | undefined): 'copy' | 'strong' | 'weak' {
  if (type.category === 'block' || VALUE_CLASSES.includes(type.name)) return 'copy';
  const owner = member?.property?.owner;
  const isData = isKindOf(
    type,
    ...VALUE_CLASSES,
    'NSValue',
    'NSDate',
    'NSURL',
    'NSError',
    'NSIndexPath',
    'UIColor',
    'UIFont',
    'UIImage',
  );
  return isData || type.name.startsWith('dispatch_') || (owner && isMadeByOwner(owner, member)) ? 'strong' : 'weak';
}

/** A readonly property, or one with a setter of its own, holds only what the class puts in the ivar. */
function isStoredByClass(member: Member | undefined): boolean {
  const property = member?.property;
  if (!property?.synthesizedIvar || !member || member.ivar?.type.ownership) return false;
  return !(property.isReadonly || property.customSetter) || valuesStoredIn(property.owner, member).length > 0;
}

/** A string literal, or a boolean or integer, which fits in a tagged pointer. Also from a method that returns only those. */
const isNeverFreed = defineSummary<Expression, boolean>(
  false,
  (value, deeper) => {
    if (constantString(value) !== undefined) return true;
    if (value.kind === 'boxed') return ['boolean', 'integer', 'enum'].includes(typeOf(value.value)?.category ?? '');
    if (value.kind !== 'message') return false;
    const callee = calleeOf(value);
    const results = callee ? findDirect(callee, 'return') : [];
    if (results.length === 0) return /^numberWith(Bool|Int|Integer):$/.test(value.selector);
    return results.every((result) => result.value && deeper(result.value));
  },
  1,
);

/** Only objects that put themselves there are seen to set it, and each keeps the holder or clears it in `dealloc`. */
function isLookedAfterByTarget(type: Type, { owner, setter }: PropertyInfo): boolean {
  const files = unique([owner.implementation, type.class?.implementation].filter(isDefined).map(fileOf));
  const calls = files
    .flatMap((file) => invocationsNamed(setter, file))
    .filter((call): call is Message => call.kind === 'message' && isSentTo(call, owner.name));
  const clearings = calls.filter(({ args }) => args[0]?.kind === 'nil');
  const links = calls.filter((call) => !clearings.includes(call));
  const isLookedAfter = (link: Message): boolean =>
    clearings.some((clearing) => classOf(clearing) === classOf(link) && runsOnlyInDealloc(clearing)) ||
    (classOf(link)?.name === type.name && chainFromSelfTo(link.receiver, () => true) !== undefined);
  return links.length > 0 && links.every((link) => isSelf(link.args[0]) && isLookedAfter(link));
}

/** A view's pointer to one above it, which it clears when it is taken out. A weak one would be nil by then. */
function isClearedOnRemoval(type: Type, { owner, name }: PropertyInfo): boolean {
  return (
    isKindOf(type, 'UIView', 'NSView') &&
    accessesTo(owner, name).some(({ value, method }) => value?.kind === 'nil' && LEAVES_SUPERVIEW.test(method.selector))
  );
}

/** An outlet's view or bindings controller is kept with its nib, a parent outlives its part, and a type such as `AVMediaType` stands for the SDK's constants. */
function isKeptElsewhere(type: Type, member: Member | undefined): boolean {
  const property = member?.property;
  if (!property || !member) return false;
  if (property.isOutlet && isKindOf(type, 'UIView', 'NSView', 'NSController')) return true;
  if (type.class && !type.class.isSdk && keepsInstanceOf(type.class, property.owner.name)) return true;
  if (isLookedAfterByTarget(type, property) || isClearedOnRemoval(type, property)) return true;
  if (type.name === 'NSString' && type.aliases.some(sdkTypeAlias)) return true;
  const isPrivate = property.declarations.every(
    (declaration) => attributeOf(declaration, 'readonly') ?? !fileOf(declaration).isHeader,
  );
  const values = valuesStoredIn(property.owner, member);
  return (isPrivate || type.name === 'NSNumber') && values.length > 0 && values.map(originOf).every(isNeverFreed);
}

/** The class only declares it, for its subclasses to compute. */
function isComputedBySubclass({ owner, name, getter, setter }: PropertyInfo): boolean {
  const file = owner.implementation && fileOf(owner.implementation);
  if (!file || accessesTo(owner, name).length > 0 || invocationsNamed(setter, file).length > 0) return false;
  return containersOf(file)
    .map(classOf)
    .some((other) => other?.superclassName === owner.name && other.ownMethod(getter));
}

function check(node: Property, context: Context): void {
  if (!attributeOf(node, 'assign') || node.type.ownership) return;
  const type = declaredTypeOf(node);
  if (!isObjectType(type) || !isUnderArc(node) || isPlainDispatchObject(node)) return;
  if (regionsAround(node).some(({ condition }) => CHOOSES_OWNERSHIP.test(condition))) return;
  const member = memberDeclaredBy(node);
  const isRequirement = enclosing(node, 'container')?.form === 'protocol' && !attributeOf(node, 'readonly');
  const property = member?.property;
  // The objects of the main nib last as long as the app's delegate.
  if (property?.isOutlet && livesForever(property.owner)) return;
  if (!isRequirement && !isStoredByClass(member)) return;
  if (property && isComputedBySubclass(property)) return;

  const ownership = intendedOwnership(type, member);
  context.report({
    node,
    level: isKeptElsewhere(type, member) ? 'note' : 'warning',
    message: `${quote(node.name)} is \`assign\`, which neither keeps its object alive nor becomes nil. Once that object is freed, the next use is of a dangling pointer. Declare it ${quote(ownership)}.`,
    fix: unsafeFix(
      ownership === 'weak'
        ? 'Use `strong` instead if nothing else owns the object.'
        : 'The object must not hold this one in turn.',
      setOwnership(node, ownership),
    ),
  });
}

export const unretainedObjectProperty: Rule = {
  id: 'unretained-object-property',
  family: 'ownership',
  level: 'warning',
  summary: 'An object property is `assign` under ARC',
  fixable: true,
  clangWarnings: ['-Wobjc-property-assign-on-object-type'],
  nodes: { property: check },
};
