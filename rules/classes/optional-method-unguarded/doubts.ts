import {
  accessesTo,
  classOf,
  containersOf,
  declarationOf,
  elementAccessAt,
  enclosing,
  fileOf,
  findAll,
  guardsOf,
  implementsSelector,
  insertionsAt,
  invocationsNamed,
  isInitializer,
  isSelf,
  lastNameIn,
  localOf,
  nearbyFilesMentioning,
  originOf,
  selectorIn,
  selfMemberOf,
  typeOf,
  type MemberAccess,
  type Message,
  type Test,
} from '../../../src/engine/api.js';

/** It passes its own callback on to an object that the class has picked, since no caller can set it. */
function forwardsToOwnChoice(call: Message): boolean {
  const member = selfMemberOf(call.receiver);
  if (!member || enclosing(call, 'method')?.selector !== call.selector) return false;
  if ((member.property?.declarations ?? [member.declaration]).some((node) => fileOf(node).isHeader)) return false;
  const owner = classOf(call);
  const isFromCaller = ({ value, method }: MemberAccess): boolean =>
    isInitializer(method) && localOf(value)?.parent === method;
  return !owner || !accessesTo(owner, member.name).some(isFromCaller);
}

/** The adopters in sight all have the method. That says little about a property, which anyone may set. */
function isImplementedByAdopters(call: Message): boolean {
  const declaration = declarationOf(call);
  const protocol = declaration && enclosing(declaration, 'container')?.name;
  const origin = originOf(call.receiver);
  const isProperty = selfMemberOf(origin) ?? (origin.kind === 'message' && !elementAccessAt(origin));
  if (!protocol || isProperty) return false;
  const adopters = nearbyFilesMentioning(protocol, fileOf(call))
    .flatMap(containersOf)
    .filter(({ form, protocols }) => form === 'interface' && protocols.includes(protocol))
    .map(classOf);
  return adopters.length > 0 && adopters.every((adopter) => adopter && implementsSelector(adopter, call.selector));
}

function asksAbout(call: Message, { expression, outcome }: Test): boolean {
  return outcome && expression.kind === 'message' && selectorIn(expression.args[0]) === call.selector;
}

/** The receiver comes from a collection to which the file adds objects only after the question. */
function isOfVettedCollection(call: Message): boolean {
  const loop = localOf(call.receiver)?.parent;
  const name = loop?.kind === 'forIn' && !localOf(loop.collection) ? lastNameIn(loop.collection) : '';
  const additions = (name ? findAll(fileOf(call).tree, 'message') : []).filter(
    (message) => lastNameIn(message.receiver) === name && insertionsAt(message).length > 0,
  );
  return (
    additions.length > 0 && additions.every((addition) => guardsOf(addition).some((test) => asksAbout(call, test)))
  );
}

/** The call answers an object of the SDK that another method sets going only after it has asked about the selector. */
function continuesGuardedFlow(call: Message): boolean {
  const method = enclosing(call, 'method');
  const sender = method?.parameters[0]?.type.name;
  return invocationsNamed('setDelegate:', fileOf(call)).some(
    (start) =>
      start.kind === 'message' &&
      start.args.some(isSelf) &&
      sender !== undefined &&
      typeOf(start.receiver)?.name === sender &&
      guardsOf(start).some((test) => asksAbout(call, test)),
  );
}

/** Whether the code suggests, without proving it, that the receiver has the method. */
export function isLikelyImplemented(call: Message): boolean {
  return [forwardsToOwnChoice, isOfVettedCollection, continuesGuardedFlow, isImplementedByAdopters].some((holds) =>
    holds(call),
  );
}
