import type { Expression, Node } from '../../syntax/index.js';
import { append, perObject } from '../collections.js';
import { enclosingCallable } from '../nodes.js';
import { localOf, referencesTo, roleOf } from '../scopes.js';
import { evidentNumber, evidentTruth } from '../values/evident.js';
import { keyOf, keyWrittenBy } from '../values/places.js';
import { isWritten, valueAssignedTo } from '../values/values.js';
import { isEqualityOperator, type Test } from './conditions.js';
import type { Edge, FlowGraph } from './graph.js';

/** The outcomes of the conditions that a path has passed, so that a repeated condition goes the same way again. */
export type Facts = ReadonlyMap<string, boolean>;

type Fact = readonly [key: string | undefined, outcome: boolean];

export const NO_FACTS: Facts = new Map();

const MAX_FACTS = 24;
const OPPOSITES: Record<string, string | undefined> = { '!=': '==', '>=': '<', '<=': '>' };

/** `status == noErr` is a test of `status`. */
function withoutZero(test: Test): Test {
  const { expression, outcome } = test;
  if (expression.kind !== 'binary' || !isEqualityOperator(expression.operator)) return test;
  const { left, right, operator } = expression;
  const subject = evidentNumber(right) === 0 ? left : evidentNumber(left) === 0 ? right : undefined;
  return subject ? { expression: subject, outcome: outcome === (operator === '!=') } : test;
}

function factOf(test: Test): Fact {
  const { expression, outcome } = withoutZero(test);
  if (expression.kind === 'assignment') return [keyOf(expression.target), outcome];
  const key = keyOf(expression);
  const opposite = expression.kind === 'binary' ? OPPOSITES[expression.operator] : undefined;
  return key && opposite ? [opposite + key.slice(2), !outcome] : [key, outcome];
}

/** A local that only this body's own statements can change. */
function isPlainLocal(expression: Expression): boolean {
  const local = localOf(expression);
  if (!local || roleOf(local) === 'staticLocal') return false;
  const isOutsideBlocks = (use: Node): boolean => enclosingCallable(use) === enclosingCallable(local);
  return !local.type.qualifiers.includes('__block') || referencesTo(local).every(isOutsideBlocks);
}

/** What a counter starts with holds for a loop's first round only, and must not hide the others. */
function isCounter(expression: Expression): boolean {
  const local = localOf(expression);
  return local !== undefined && referencesTo(local).some((use) => isWritten(use) && !valueAssignedTo(use));
}

/** The `stage` in `stage >= 1` or `1 <= stage`. */
function localComparedBy(expression: Expression): Expression | undefined {
  if (expression.kind !== 'binary' || !/^([<>]=?|[!=]=)$/.test(expression.operator)) return undefined;
  const { left, right } = expression;
  const subject = evidentNumber(right) !== undefined ? left : evidentNumber(left) !== undefined ? right : undefined;
  return subject && isPlainLocal(subject) && !isCounter(subject) ? subject : undefined;
}

/** How a local's test goes while the local has this value. */
function outcomeWith(value: Expression, test: Expression): boolean | undefined {
  if (test.kind !== 'binary') return evidentTruth(value);
  const [a, b] = [test.left, test.right].map((side) => evidentNumber(side) ?? evidentNumber(value));
  if (a === undefined || b === undefined) return undefined;
  return { '==': a === b, '!=': a !== b, '<': a < b, '<=': a <= b, '>': a > b, '>=': a >= b }[test.operator];
}

function valueGivenBy(step: Node | undefined): Expression | undefined {
  return step?.kind === 'variable' || (step?.kind === 'assignment' && step.operator === '=') ? step.value : undefined;
}

/** In `x = a ? b : c`, each arm counts as the write, since the paths meet before the assignment. */
function choiceWrittenBy(step: Node | undefined): Expression | undefined {
  const value = valueGivenBy(step);
  return value?.kind === 'ternary' && value.whenTrue ? value : undefined;
}

/** Keeps the facts of paths through one graph. Only conditions that can matter twice are remembered. */
class FactKeeper {
  readonly #repeated = new Set<string>();
  /** By the key of a plain local, the tests that its value alone decides. */
  readonly #testsOfLocal = new Map<string, Expression[]>();
  readonly #aboutLocals = new Set<string>();

  constructor(graph: FlowGraph) {
    const seen = new Set<string>();
    for (const { test } of graph.blocks.flatMap(({ edges }) => edges)) {
      const [key] = test?.outcome ? factOf(test) : [];
      if (!test || !key) continue;
      this.#noteLocal(withoutZero(test).expression, key);
      (seen.has(key) ? this.#repeated : seen).add(key);
    }
  }

  #noteLocal(test: Expression, key: string): void {
    if (this.#aboutLocals.has(key)) return;
    const compared = localComparedBy(test);
    const local = compared ? keyOf(compared) : isPlainLocal(test) && key;
    if (!local) return;
    this.#aboutLocals.add(key);
    append(this.#testsOfLocal, local, test);
  }

  /** Undefined when the path cannot go this way. */
  assume(facts: Facts, { test, setting }: Edge): Facts | undefined {
    const [key, outcome] = test ? factOf(test) : [setting && `#${setting.flag}`, setting?.isOn === true];
    if (!key) return facts;
    const known = facts.get(key);
    if (known !== undefined) return known === outcome ? facts : undefined;
    return setting || this.#repeated.has(key) ? withFact(facts, key, outcome) : facts;
  }

  after(facts: Facts, step: Node): Facts {
    if (facts.size === 0 && this.#aboutLocals.size === 0) return facts;
    const next = choiceWrittenBy(step) ? facts : this.#afterWrite(facts, step, valueGivenBy(step));
    const choice = step.parent;
    if (choice?.kind !== 'ternary' || !choice.parent || choiceWrittenBy(choice.parent) !== choice) return next;
    const arm = [choice.whenTrue, choice.whenFalse].find((value) => value === step);
    return arm ? this.#afterWrite(next, choice.parent, arm) : next;
  }

  #afterWrite(facts: Facts, write: Node, value: Expression | undefined): Facts {
    const written = keyWrittenBy(write);
    if (!written) return facts;
    let next = filterFacts(facts, (key) => !key.includes(written));
    for (const expression of this.#testsOfLocal.get(written) ?? []) {
      const outcome = value && outcomeWith(value, expression);
      if (outcome === undefined) continue;
      const [key, truth] = factOf({ expression, outcome });
      if (key) next = withFact(next, key, truth);
    }
    return next;
  }

  /** Anything but a local may have changed by a loop's next round. */
  forNextRound(facts: Facts): Facts {
    return filterFacts(facts, (key) => this.#aboutLocals.has(key) || key.startsWith('#'));
  }
}

function withFact(facts: Facts, key: string, outcome: boolean): Facts {
  return new Map([...facts].slice(1 - MAX_FACTS)).set(key, outcome);
}

/** Returns the same object when nothing is dropped. */
export function filterFacts(facts: Facts, keep: (key: string, outcome: boolean) => boolean): Facts {
  if (facts.size === 0) return facts;
  for (const [key, outcome] of facts) {
    if (!keep(key, outcome)) return new Map([...facts].filter((fact) => keep(...fact)));
  }
  return facts;
}

export const factKeeperOf = perObject((graph: FlowGraph) => new FactKeeper(graph));
