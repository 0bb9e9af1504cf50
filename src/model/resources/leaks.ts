import type { Callable, Expression, Node, Variable } from '../../syntax/index.js';
import { calleeOf } from '../calls/callees.js';
import { isInvocation, nameOfTaker } from '../calls/invocations.js';
import { unique } from '../collections.js';
import { guardsOf } from '../flow/conditions.js';
import { enclosingCallable, enclosingRoutine, isWithin, loopsAround } from '../nodes.js';
import { isInArcConditional } from '../project/arc.js';
import { perNode } from '../project/source-file.js';
import { referencesTo } from '../scopes.js';
import { RUNS_BLOCK_ONCE } from '../sdk/block-timing.js';
import { defineSummary } from '../summaries.js';
import { variableKey } from '../values/places.js';
import { storeAt, storeOf } from '../values/stores.js';
import { resultsOf } from '../values/value-flow.js';
import { alternativesOf } from '../values/values.js';
import { countChangeAt, isInScopeGuard, type ResourceKind } from './counting.js';
import { isReleasedByOwnCallback } from './handovers.js';
import { acquisitionsIn, kindOwnedFrom, type Acquisition, type OwnedResult } from './origins.js';
import { MAX_TRACES, trace, type Trace } from './tracker.js';

/** A reference that a body acquires, with what becomes of it. */
export interface OwnedResource extends Acquisition, Trace {
  /** The local that first holds it. */
  variable: Variable | undefined;
}

/** A scope guard, or a block that is written before the value exists, may run on any way out. */
function hasDeferredRelease(variable: Variable, node: Node): boolean {
  const isEarlierBlock = (name: Node): boolean =>
    name.start < node.start && enclosingCallable(name) !== enclosingCallable(node);
  return referencesTo(variable).some(
    (name) => countChangeAt(name.parent) && (isInScopeGuard(name) || isEarlierBlock(name)),
  );
}

/** A loop that fills an outer variable under a condition is a search, which may well match only once. */
function isRepeatedMatch(loss: Node, { node }: Acquisition): boolean {
  if (loss.kind !== 'assignment' || !isWithin(node, loss)) return false;
  const [loop] = loopsAround(loss);
  const variable = storeAt(loss)?.variable;
  if (!loop || (variable && isWithin(variable, loop))) return false;
  return guardsOf(loss).some(({ expression }) => isWithin(expression, loop.body));
}

/** A `@try` around nothing but the release has no other statement that could throw past it. */
function isReleasedInOwnTry({ parent }: Expression): boolean {
  const body = parent?.parent?.parent;
  return (
    countChangeAt(parent) !== undefined &&
    body?.kind === 'compound' &&
    body.statements.length === 1 &&
    body.parent?.kind === 'try' &&
    body.parent.body === body
  );
}

/** Values that take turns in one variable and are lost at the same place make one leak. */
function repeatsLeak(resource: OwnedResource, earlier: OwnedResource): boolean {
  return (
    resource.variable !== undefined &&
    resource.variable === earlier.variable &&
    resource.losses.every((loss) => earlier.losses.includes(loss))
  );
}

/** Where a block that runs once, and that alone releases the variable's object, ends without doing so. */
function lossesInBlock(variable: Variable, { mentions }: Trace): Node[] {
  const uses = referencesTo(variable);
  const releases = uses.filter(({ parent }) => countChangeAt(parent)?.effect === 'releases');
  const block = releases[0] && mentions.includes(releases[0]) ? enclosingCallable(releases[0]) : undefined;
  if (block?.kind !== 'block' || isWithin(variable, block) || !RUNS_BLOCK_ONCE.has(nameOfTaker(block))) return [];
  const isLeftToBlock =
    !variable.type.qualifiers.includes('__block') &&
    releases.every((release) => isWithin(release, block)) &&
    uses.every(({ start }) => start < block.end);
  return (isLeftToBlock ? trace(block, { kind: 'cf', key: variableKey(variable), count: 1 })?.losses : undefined) ?? [];
}

function resourcesIn(callable: Callable, ownedResult: OwnedResult): OwnedResource[] {
  return acquisitionsIn(callable, ownedResult)
    .slice(0, MAX_TRACES)
    .flatMap((acquisition) => {
      const variable = acquisition.filled ?? storeOf(acquisition.node)?.variable ?? acquisition.retained;
      if (variable && hasDeferredRelease(variable, acquisition.node)) return [];
      if (acquisition.kind === 'cf' && isInvocation(acquisition.node) && isReleasedByOwnCallback(acquisition.node))
        return [];
      const result = trace(callable, { ...acquisition, count: 1 });
      if (!result || (acquisition.kind === 'object' && result.mentions.some(isInArcConditional))) return [];
      const losses = result.mentions.some(isReleasedInOwnTry)
        ? []
        : result.losses.filter((loss) => !isRepeatedMatch(loss, acquisition));
      const lateLosses = variable && acquisition.kind === 'cf' ? lossesInBlock(variable, result) : [];
      return { ...acquisition, ...result, losses: unique([...losses, ...lateLosses]), variable };
    });
}

/** The kind of resource that a body gives its caller to release, when every result that is not nil is one. */
const ownedResultOf = defineSummary<Callable, ResourceKind | undefined>(undefined, (callable, deeper) => {
  const returned = resourcesIn(callable, deeper).filter(({ returns }) => returns.length > 0);
  const results = resultsOf(callable).flatMap(alternativesOf);
  const isOwned = (value: Expression): boolean =>
    returned.some(({ mentions, returns }) => mentions.includes(value) && returns.some((exit) => isWithin(value, exit)));
  return results.every((value) => value.kind === 'nil' || isOwned(value)) ? returned[0]?.kind : undefined;
});

/** Every reference that the body itself acquires. What `main` holds goes with the process. */
export const ownedResourcesIn = perNode((callable: Callable): OwnedResource[] => {
  if (!callable.body) return [];
  const resources = resourcesIn(callable, ownedResultOf);
  const isMain = callable.kind === 'function' && callable.name === 'main';
  return resources.map((resource, index) =>
    isMain || resources.slice(0, index).some((earlier) => repeatsLeak(resource, earlier))
      ? { ...resource, losses: [] }
      : resource,
  );
});

/** Whether the expression yields a reference that its user must release: a new object, a copy or a retain. */
export function yieldsOwned(expression: Expression): boolean {
  if (!isInvocation(expression)) return false;
  return countChangeAt(expression)?.effect === 'retains' || kindOwnedFrom(expression, ownedResultOf) !== undefined;
}

/** The project routine that made the resource, when a helper did. */
export function producerOf({ node }: Acquisition): Callable | undefined {
  const callee = isInvocation(node) ? calleeOf(node) : undefined;
  return callee && callee !== enclosingRoutine(node) && ownedResultOf(callee) ? callee : undefined;
}
