import type { Binary, Block, Expression } from '../../syntax/index.js';
import { labelOfArgument, nameOf, namesMentionedIn, takerOf, useOfBlock } from '../calls/invocations.js';
import { nameSet } from '../collections.js';
import { withConditionsBehind } from '../flow/conditions.js';
import { findAll } from '../nodes.js';
import { wordsOfName } from '../selectors.js';

const REPEATING_TAKER =
  /^(enumerate|addObserver|observe|listen|subscribe|dispatch_apply|dispatch_source_set_event|actionWith|set[A-Z]\w*:$)|repeats:/;
const REPEATING_LABEL = /progress|usingBlock|update|each|listener|observer/i;
const ONE_SHOT_LABEL = /completion|success|failure/i;
const LAST_CALL_WORDS = nameSet('finished final last done more called signaled signalled complete completed');
const COUNTDOWN_WORDS = nameSet('remaining pending outstanding degraded');

/** Not a constant such as `ExportStatusCompleted`, which is one of several final outcomes. */
function namesLastCall(name: string): boolean {
  if (/^[A-Z]/.test(name) && !name.includes('Degraded')) return false;
  const words = wordsOfName(name);
  return LAST_CALL_WORDS.has(words.at(-1) ?? '') || words.some((word) => COUNTDOWN_WORDS.has(word));
}

function comparesWithTotal(comparison: Binary): boolean {
  const { operator, left, right } = comparison;
  if (!['==', '>=', '<'].includes(operator) || left.kind === 'number' || right.kind === 'number') return false;
  return namesMentionedIn(comparison).some((name) => /count|total/i.test(name));
}

/** A flag such as `isFinished`, or a count that is kept across calls. */
function tellsLastCall(condition: Expression): boolean {
  return (
    findAll(condition, 'unary').some(({ operator }) => operator === '++' || operator === '--') ||
    findAll(condition, 'binary').some(comparesWithTotal) ||
    namesMentionedIn(condition).some(namesLastCall)
  );
}

/** Whether a block is a callback that comes once, as far as its taker's name and its own conditions tell. */
export function isOneShotCallback(block: Block): boolean {
  const taker = takerOf(block);
  if (!taker) return false;
  const label = labelOfArgument(useOfBlock(block));
  const isRepeating = REPEATING_TAKER.test(nameOf(taker)) || REPEATING_LABEL.test(label);
  if (isRepeating && !ONE_SHOT_LABEL.test(label)) return false;
  return !findAll(block, 'if').some(({ condition }) => withConditionsBehind(condition).some(tellsLastCall));
}
