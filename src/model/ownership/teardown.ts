import type { Callable, Expression, Node } from '../../syntax/index.js';
import {
  callersOf,
  invocationsNamed,
  isNamedBySelector,
  mayHaveUnseenCallers,
  runsOnlyInDealloc,
} from '../calls/callers.js';
import { invocationsIn, nameOf, takerOf, type Invocation } from '../calls/invocations.js';
import { classOf, type ClassInfo } from '../classes/classes.js';
import { methodsOf } from '../classes/declarations.js';
import { selfMemberOf } from '../classes/members.js';
import { livesForever } from '../classes/singletons.js';
import { groupBy, isDefined, nameSet, perObject, unique } from '../collections.js';
import { exitsAvoiding } from '../flow/paths.js';
import { ancestorsOf, enclosingCallable, enclosingRoutine, findAll, findDirect, isWithin } from '../nodes.js';
import { fileOf, perNode, type SourceFile } from '../project/source-file.js';
import { isSdkFactory } from '../sdk/holding.js';
import { followsCreateRule } from '../sdk/resources.js';
import { familyOf, isInitializer } from '../selectors.js';
import { defineSummary } from '../summaries.js';
import { isSentTo, typeOf } from '../types/expression-types.js';
import { keyOf, keyWrittenBy } from '../values/places.js';
import { storeOf } from '../values/stores.js';
import { aliasesOf } from './aliases.js';
import { keepsInstanceOf } from './lifetimes.js';
import { isSlotOfSelf } from './slots.js';

/** These are not called while a cycle stands, only in an emergency, or no longer at all. */
const NEVER_ON_THE_WAY_OUT = nameSet('dealloc finalize didReceiveMemoryWarning viewDidUnload');

function declaresInitializer(owner: ClassInfo): boolean {
  const initializers = owner.interface ? methodsOf(owner.interface).filter(isInitializer) : [];
  return initializers.some(
    ({ parameters, annotations }) => parameters.length > 0 && !/unavailable/i.test(annotations.join()),
  );
}

/** Whether self at this node is never meant to be freed. A shared instance does not count when anyone can make another. */
export function isSelfPermanent(node: Node): boolean {
  const owner = classOf(node);
  if (!owner) return false;
  return (
    owner.isKindOf('XCTestCase') || (livesForever(owner) && !(declaresInitializer(owner) && owner.ownMethod('dealloc')))
  );
}

/** The node and, where it stands in a private helper, the calls in other methods that lead to it. */
const entrancesTo = defineSummary<Node, Node[][]>(
  [[]],
  (node, deeper) => {
    const routine = enclosingRoutine(node);
    if (routine?.kind !== 'method') return [[node]];
    if (NEVER_ON_THE_WAY_OUT.has(routine.selector)) return [];
    if (enclosingCallable(node) !== routine) return [[node]];
    if (isInitializer(routine)) return [];
    if (mayHaveUnseenCallers(routine)) return [[node]];
    return callersOf(routine)
      .flatMap(deeper)
      .map((chain) => [node, ...chain]);
  },
  3,
);

/** The calls that run a helper or dispatch a block. */
function callsRunning(callable: Callable): Invocation[] {
  if (callable.kind !== 'block') return callersOf(callable);
  const call = takerOf(callable);
  return call && /^dispatch_a?sync$/.test(nameOf(call)) ? [call] : [];
}

/** The node, and the calls of helpers and blocks that cannot finish without it. */
const stepsEnsuring = defineSummary<Node, Node[]>(
  [],
  (node, deeper) => {
    const callable = enclosingCallable(node);
    const calls = callable ? callsRunning(callable) : [];
    const isCertain = callable && calls.length > 0 && exitsAvoiding(callable, (step) => step === node)?.length === 0;
    return isCertain ? [node, ...calls.flatMap(deeper)] : [node];
  },
  3,
);

/** A loop that refills what was just emptied counts as running once, unless it picks what to put back. */
function headsOfLoopsAround(step: Node, release: Node): Node[] {
  const around = ancestorsOf(step).filter((ancestor) => !isWithin(release, ancestor));
  const picks = (node: Node): boolean =>
    node.kind === 'if' || node.kind === 'switch' || findDirect(node, 'continue').length > 0;
  if (around.some(picks)) return [];
  return around.flatMap((loop) =>
    loop.kind === 'forIn' ? loop.collection : loop.kind === 'loop' ? (loop.condition ?? []) : [],
  );
}

function onlyMakesRoomFor(release: Node, setup: Node): boolean {
  const steps = stepsEnsuring(setup).filter((step) => enclosingCallable(step) === enclosingCallable(release));
  if (steps.length === 0) return false;
  if (steps.includes(setup) && isWithin(setup, release)) return true;
  const restarts = steps.flatMap((step) => [step, ...headsOfLoopsAround(step, release)]);
  return exitsAvoiding(release, (node) => restarts.includes(node))?.length === 0;
}

/** A method of another class, such as a helper's `stop`, that only the `dealloc` beside `setup` is seen to call. */
function waitsForOwnersDealloc(entrance: Node | undefined, setup: Node): boolean {
  const method = entrance && enclosingCallable(entrance);
  if (method?.kind !== 'method' || areRelated(classOf(method), classOf(setup))) return false;
  const files = unique([...filesAround(setup), fileOf(method)]);
  const calls = files.flatMap((file) => invocationsNamed(method.selector, file));
  const isOwners = (call: Invocation): boolean => areRelated(classOf(call), classOf(setup));
  const isScheduled = isNamedBySelector(method);
  return !isScheduled && calls.some(isOwners) && calls.every(runsOnlyInDealloc);
}

function sendsTo(code: Node, target: ClassInfo): boolean {
  return findAll(code, 'message').some((message) => isSentTo(message, target.name));
}

/** Whether the node is in a class that works with the helper, and that the helper does not keep. */
function isInUserOf(node: Node, helper: ClassInfo): boolean {
  const user = classOf(node);
  if (!user?.implementation || areRelated(user, helper) || keepsInstanceOf(helper, user.name)) return false;
  return keepsInstanceOf(user, helper.name) || sendsTo(user.implementation, helper);
}

/** Whether `release` can undo `setup` while a cycle stands: it does not wait for dealloc, and is no mere restart. */
export function isTeardown(release: Node, setup: Node): boolean {
  const helper = classOf(setup);
  // What keeps a helper alive does not stop the `dealloc` of its user.
  if (helper && runsOnlyInDealloc(release) && isInUserOf(release, helper)) return true;
  return entrancesTo(release).some(
    (chain) => !chain.some((step) => onlyMakesRoomFor(step, setup)) && !waitsForOwnersDealloc(chain.at(-1), setup),
  );
}

/** The node's own file, and those that implement its class, the superclasses and any other class given. */
export function filesAround(node: Node, other?: ClassInfo): SourceFile[] {
  const classes = [...(classOf(node)?.lineage ?? []), other].filter(isDefined).filter(({ isSdk }) => !isSdk);
  const parts = classes.flatMap((info) => info.parts).filter(({ form }) => form === 'implementation');
  return unique([node, ...parts].map(fileOf));
}

/** The name of what a call runs, which for `performSelector:` and its kin is the selector that it is given. */
export function performedNameOf(call: Invocation): string {
  const [first] = call.args;
  return first?.kind === 'selector' && /^(p|makeObjectsP)erformSelector/.test(nameOf(call))
    ? first.selector
    : nameOf(call);
}

const invocationsByName = perObject((file: SourceFile) => [...groupBy(invocationsIn(file.tree), performedNameOf)]);

/** Whether one is the other's subclass, or might be. */
export function areRelated(a: ClassInfo | undefined, b: ClassInfo | undefined): boolean {
  return !a || !b || a.isKindOf(b.name) || b.isKindOf(a.name);
}

/** A call on the class's instance or with it, or one by its user that is not plainly about a member of the user's own. */
function reachesInto(call: Invocation, owner: ClassInfo): boolean {
  if (sendsTo(call, owner) || call.args.some((argument) => typeOf(argument)?.name === owner.name)) return true;
  return call.kind === 'message' && !isSlotOfSelf(call.receiver) && isInUserOf(call, owner);
}

/** The calls with a matching name that the node's class and superclasses make, or that code beside them makes on it. */
export function callsAround(node: Node, name: RegExp): Invocation[] {
  const calls = filesAround(node).flatMap((file) =>
    invocationsByName(file).flatMap(([key, named]) => (name.test(key) ? named : [])),
  );
  const owner = classOf(node);
  return calls.filter((call) => areRelated(classOf(call), owner) || (owner && reachesInto(call, owner)));
}

/** Such as `[Feed new]`, `[NSMutableArray array]` or `dispatch_source_create(…)`: each run gives another object. */
function makesNewObject(value: Expression): boolean {
  if (value.kind === 'call') return /_create$/.test(nameOf(value)) || followsCreateRule(nameOf(value));
  if (value.kind !== 'message' || selfMemberOf(value)) return false;
  const { receiver, selector } = value;
  return familyOf(selector) !== undefined || (receiver.kind === 'identifier' && isSdkFactory(receiver.name, selector));
}

/** The expressions that are this object, and the keys of the places that it is read from or stored in. */
const identitiesOf = perNode((expression: Expression): ReadonlySet<Expression | string> => {
  const identities = aliasesOf(expression).flatMap((alias) => {
    const store = storeOf(alias);
    return [alias, makesNewObject(alias) ? undefined : keyOf(alias), store && keyWrittenBy(store.node)];
  });
  return new Set(identities.filter(isDefined));
});

/** Whether two expressions, in any methods of a class, may be one object. */
export function mayBeSameObject(a: Expression, b: Expression): boolean {
  return [...identitiesOf(a)].some((identity) => identitiesOf(b).has(identity));
}
