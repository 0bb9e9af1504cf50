import {
  accessesTo,
  classOf,
  declaredTypeOf,
  lastNameIn,
  localOf,
  memberDeclaredBy,
  messageSentTo,
  nameSet,
  originOf,
  quote,
  roleOf,
  valuesStoredIn,
  type ClassInfo,
  type Context,
  type Member,
  type Message,
  type Property,
  type Rule,
  type TypeName,
  type Variable,
} from '../../../src/engine/api.js';

const COLLECTIONS = nameSet('NSArray NSMutableArray NSSet NSMutableSet NSOrderedSet NSMutableOrderedSet');
const NAMES_LISTENERS = /(delegate|listener|observer|subscriber)(s|List|Array|Set)_?$/i;
const LISTENER_PROTOCOL = /(Delegate|Listener|Observer|Observing|Subscriber)$/;
/** Something that stands for a listener, and that the collection may be alone in holding. */
const NAMES_STAND_IN = /token|(holder|wrapper|proxy|data|info|record)$/i;

function isListenerType({ protocols }: TypeName): boolean {
  return protocols.some((protocol) => LISTENER_PROTOCOL.test(protocol));
}

/** The call that adds an object which a caller handed in, as opposed to a token, a block or a weak wrapper. */
function additionTo(owner: ClassInfo, member: Member): Message | undefined {
  const messages = accessesTo(owner, member.name).flatMap(({ node }) => messageSentTo(node) ?? []);
  return messages.find(({ selector, args: [added] }) => {
    const parameter = /^(addObject|insertObject|(array|set)ByAddingObject):/.test(selector)
      ? localOf(added)
      : undefined;
    if (!parameter || roleOf(parameter) !== 'parameter' || NAMES_STAND_IN.test(parameter.name)) return false;
    return (
      isListenerType(parameter.type) ||
      (NAMES_LISTENERS.test(member.name) && declaredTypeOf(parameter).category === 'object')
    );
  });
}

function check(node: Property | Variable, context: Context): void {
  if (node.parent?.kind !== 'container' || !COLLECTIONS.has(node.type.name)) return;
  const [owner, member] = [classOf(node), memberDeclaredBy(node)];
  if (!owner || !member) return;
  const addition = additionTo(owner, member);
  const isDeclaredSo = node.type.name.startsWith('NSMutable') && node.type.typeArguments.some(isListenerType);
  if (!addition && !(isDeclaredSo && !isMadeOfOwnObjects(owner, member))) return;
  // Core Foundation can make a collection that does not retain.
  if (valuesStoredIn(owner, member).some((value) => originOf(value).kind === 'call')) return;
  context.report({
    node,
    message: `${quote(node.name)} holds its listeners strongly, so one that waits for its \`dealloc\` to unregister is never freed. \`[NSHashTable weakObjectsHashTable]\` would not keep them alive.`,
    related: addition ? [{ node: addition, message: 'A listener is added here.' }] : [],
  });
}

/** The class fills it by itself: with objects that it makes, or as a working copy of another collection. */
function isMadeOfOwnObjects(owner: ClassInfo, member: Member): boolean {
  if (valuesStoredIn(owner, member).some((value) => /With(Array|Set):$/.test(lastNameIn(value)))) return true;
  return accessesTo(owner, member.name).some(({ node }) => messageSentTo(node)?.selector === 'addObject:');
}

export const strongListenerCollection: Rule = {
  id: 'strong-listener-collection',
  family: 'ownership',
  level: 'note',
  summary: 'Delegates or listeners are kept in an array or set',
  fixable: false,
  nodes: { property: check, variable: check },
};
