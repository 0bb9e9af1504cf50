import type { Block, Callable, Expression, Message, Method, Node } from '../../syntax/index.js';
import { callersOf, invocationsNamed } from '../calls/callers.js';
import { lastNameIn, nameOf, takerOf, type Invocation } from '../calls/invocations.js';
import { isRuledOutBy } from '../calls/literal-arguments.js';
import { classOf } from '../classes/classes.js';
import { keyNamedBy } from '../classes/key-value-observing.js';
import { firstDefined, isDefined, perObject, unique } from '../collections.js';
import { enclosingCallable, findAll } from '../nodes.js';
import { fileOf, perNode, type SourceFile } from '../project/source-file.js';
import { globalOf } from '../scopes.js';
import { OFF_MAIN_NOTIFICATIONS, offMainKeyOwner } from '../sdk/callback-queues.js';
import { argumentFor, setterFor } from '../selectors.js';
import { defineSummary } from '../summaries.js';
import { declarationOf, isSentTo } from '../types/expression-types.js';
import { isSameValue } from '../values/places.js';
import { isSelf } from '../values/self.js';
import { originOf } from '../values/values.js';
import { destinationOf, extend, placeAt, staysOnThread, type Placement } from './block-queues.js';
import { isInterfaceClass } from './interface-work.js';
import { placementOfFunction, registrationsOf, sdkPlacementOf } from './method-queues.js';
import { BACKGROUND, commonQueue, MAIN_QUEUE, queueDenotedBy, type Queue } from './queue-values.js';
import { callsOfStoredBlock } from './stored-blocks.js';
import { threadTestAt } from './thread-tests.js';

const POSTS = ['postNotificationName:object:', 'postNotificationName:object:userInfo:'];
const MAX_HOPS = 5;

function directPlacementOf(callable: Callable): Placement | undefined {
  if (callable.kind === 'function') return placementOfFunction(callable);
  const destination = callable.kind === 'method' ? sdkPlacementOf(callable) : destinationOf(callable);
  return typeof destination === 'object' ? destination : undefined;
}

/** One on the main thread and one off it are all that a rule can use. */
function representatives(placements: readonly Placement[]): Placement[] {
  return [true, false].map((isMain) => placements.find(({ queue }) => queue.isMain === isMain)).filter(isDefined);
}

/** The threads on which a node is known to run at times: by a test, its block or method, or the callers in its file. */
export const placementsOf = defineSummary<Node, readonly Placement[]>(
  [],
  (node, deeper) => {
    const test = threadTestAt(node);
    const callable = enclosingCallable(node);
    if (test === 'unclear' || !callable) return [];
    if (test)
      return [placeAt(node, test === 'main' ? MAIN_QUEUE : BACKGROUND, 'After the test, this runs')].filter(isDefined);
    if (callable.kind === 'block' && staysOnThread(callable)) return deeper(callable);
    const direct = directPlacementOf(callable);
    if (direct) return direct.isBorrowed ? [] : [direct];
    const callers = callable.kind === 'block' ? [] : callersOf(callable).filter((call) => !isRuledOutBy(call, node));
    return representatives(
      callers.flatMap((call) =>
        deeper(call).map((outer) => extend(outer, call, `\`${nameOf(call)}\` is called here.`)),
      ),
    );
  },
  MAX_HOPS,
);

/** The queue that a node runs on, when all that is known agrees. */
export function queueOf(node: Node): Queue | undefined {
  return commonQueue(placementsOf(node).map(({ queue }) => queue));
}

function offMainPlacementOf(invocation: Invocation, message: string): Placement | undefined {
  const placement = placementsOf(invocation).find(({ queue }) => !queue.isMain);
  return placement && extend({ ...placement, queue: BACKGROUND }, invocation, message);
}

/** The file itself, and the implementation behind the header that declares something. */
function filesAround(node: Node, declaration: Node | undefined): SourceFile[] {
  const declaring = declaration && fileOf(declaration);
  return unique([fileOf(node), declaring?.isHeader ? declaring.companion : undefined]).filter(isDefined);
}

/** A screen often hears from a class that it or its header imports, under a name that is declared elsewhere. */
function importedPosters(name: Expression): SourceFile[] {
  const isOwnName = name.kind === 'string' || globalOf(name) !== undefined;
  if (!isOwnName || !isInterfaceClass(classOf(name))) return [];
  const file = fileOf(name);
  const { project } = file;
  const spelling = name.kind === 'string' ? name.value : lastNameIn(name);
  return [file, file.companion]
    .filter(isDefined)
    .flatMap(({ imports, path }) => imports.map((imported) => project.paths.resolveImport(imported.path, path)))
    .map((path) => project.file(path)?.companion)
    .filter(isDefined)
    .filter(({ text }) => text.includes(spelling));
}

/** A handler runs on the thread that posts. One that names a sender does not hear a post without any. */
function placementByPoster(name: Expression | undefined, sender: Expression | undefined): Placement | undefined {
  if (!name || name.kind === 'nil') return undefined;
  if (name.kind === 'identifier' && OFF_MAIN_NOTIFICATIONS.has(name.name))
    return placeAt(name, BACKGROUND, `\`${name.name}\` is posted`);
  const files = unique([...filesAround(name, globalOf(name)), ...importedPosters(name)]);
  const posts = files.flatMap((file) => POSTS.flatMap((post) => invocationsNamed(post, file)));
  return firstDefined(
    posts.filter(({ args }) => isSameValue(args[0], name) && (sender?.kind === 'nil' || args[1]?.kind !== 'nil')),
    (post) => offMainPlacementOf(post, 'The notification is posted here, and its handlers run on the same thread.'),
  );
}

/** A method of a project's protocol runs where the class beside that protocol calls its delegate. */
function placementByDelegator(method: Method): Placement | undefined {
  const declaration = classOf(method)?.ownDeclaration(method.selector, method.isClassMethod);
  const protocol = declaration?.parent;
  if (protocol?.kind !== 'container' || protocol.form !== 'protocol') return undefined;
  const calls = filesAround(method, protocol).flatMap((file) => invocationsNamed(method.selector, file));
  return firstDefined(
    calls.filter((call) => call.kind === 'message' && !isSelf(call.receiver) && declarationOf(call) === declaration),
    (call) => offMainPlacementOf(call, 'The delegate is called here.'),
  );
}

/** A block that its holder also calls on the main thread may keep its main-thread work for that case. */
function placementByHolder(block: Block): Placement | undefined {
  const calls = callsOfStoredBlock(block);
  if (calls.some((call) => queueOf(call)?.isMain)) return undefined;
  return firstDefined(calls, (call) => offMainPlacementOf(call, 'The stored block is called here.'));
}

/** The key path may begin in the receiver, as when `task.progress` is observed for `fractionCompleted`. */
function changesOffMain(message: Message, keyPath: string): boolean {
  const owner = offMainKeyOwner(keyPath);
  if (owner) return isSentTo(message, owner) && !queueDenotedBy(message.receiver)?.isMain;
  const getter = originOf(message.receiver);
  return getter.kind === 'message' && !keyPath.includes('.') && changesOffMain(getter, `${getter.selector}.${keyPath}`);
}

/** Where an observed key changes: in the SDK, or at a setter in the observer's file. */
function placementOfChange(observation: Invocation): Placement | undefined {
  const key = keyNamedBy(observation.args[1]);
  if (observation.kind !== 'message' || !key) return undefined;
  const { receiver } = observation;
  if (changesOffMain(observation, key)) return placeAt(observation, BACKGROUND, `\`${key}\` changes`);
  const setters = invocationsNamed(setterFor(key), fileOf(observation));
  return firstDefined(
    setters.filter((setter) => setter.kind === 'message' && isSameValue(setter.receiver, receiver)),
    (setter) => offMainPlacementOf(setter, 'The value changes here, and its observers run on the same thread.'),
  );
}

/** An observer runs on the thread that makes the change. It tells its keys apart, so all have to change off main. */
function placementByChanges(method: Method): Placement | undefined {
  const placements = invocationsNamed('addObserver:forKeyPath:options:context:', fileOf(method))
    .filter((observation) => isSelf(observation.args[0]) && classOf(observation)?.name === classOf(method)?.name)
    .map(placementOfChange);
  return placements.every(isDefined) ? placements[0] : undefined;
}

function placementBySender(callable: Callable): Placement | undefined {
  if (callable.kind === 'function') return undefined;
  if (callable.kind === 'method') {
    if (callable.selector === 'observeValueForKeyPath:ofObject:change:context:') return placementByChanges(callable);
    const observations = registrationsOf(callable).filter(({ selector }) =>
      selector.startsWith('addObserver:selector:'),
    );
    const byPoster = firstDefined(observations, (observation) =>
      placementByPoster(argumentFor(observation, 'name'), argumentFor(observation, 'object')),
    );
    return byPoster ?? placementByDelegator(callable);
  }
  const taker = takerOf(callable);
  const isObserver = taker && nameOf(taker) === 'addObserverForName:object:queue:usingBlock:';
  return isObserver && taker.args[2]?.kind === 'nil'
    ? placementByPoster(taker.args[0], taker.args[1])
    : placementByHolder(callable);
}

/** Where a block, method or function is started, when that is not simply a call. May read other files. */
export const entryPlacementOf = perNode(
  (callable: Callable): Placement | undefined => directPlacementOf(callable) ?? placementBySender(callable),
);

/** A block, method or function at which work starts on a known queue. */
export interface Entry extends Placement {
  callable: Callable;
}

export const entriesIn = perObject((file: SourceFile): Entry[] =>
  [...findAll(file.tree, 'method'), ...findAll(file.tree, 'function'), ...findAll(file.tree, 'block')].flatMap(
    (callable) => {
      const placement = callable.body && entryPlacementOf(callable);
      return placement ? [{ ...placement, callable }] : [];
    },
  ),
);

export function backgroundEntriesIn(file: SourceFile): Entry[] {
  return entriesIn(file).filter(({ queue, isBorrowed }) => !queue.isMain && !isBorrowed);
}
