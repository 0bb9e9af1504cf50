import type { Expression } from '../../syntax/index.js';
import { isSingleton } from '../classes/singletons.js';
import { familyOf } from '../selectors.js';
import { isSentTo, receiverOf } from '../types/expression-types.js';
import { capturedVariablesIn, strongSelfUsesIn } from './captures.js';
import { givesSelfAnOwner } from './graph.js';

/** The system holds these from the moment that they are made. */
const SELF_SUSTAINING = ['NSURLConnection', 'NSWindow'];

const MAKES_VALUE =
  /^(stringWithFormat:|arrayWithObjects?:|dictionaryWithObjects\w*:|dataWithContentsOf|URLWithString:)/;

/** An object or block that is made here, so that nothing else holds it yet. */
export function isFresh(value: Expression): boolean {
  if (value.kind === 'block') return strongSelfUsesIn(value).length > 0 || capturedVariablesIn(value).size > 0;
  if (value.kind !== 'message') return false;
  const { className, isClass, class: made } = receiverOf(value);
  if (value.selector === 'copy') return value.receiver.kind === 'block' && isFresh(value.receiver);
  if (
    value.selector === 'mutableCopy' ||
    (isClass && (className?.startsWith('NSMutable') || MAKES_VALUE.test(value.selector)))
  )
    return true;
  const isAllocated = value.receiver.kind === 'message' && familyOf(value.receiver.selector) === 'alloc';
  if (!(isClass ? value.selector === 'new' : isAllocated && familyOf(value.selector) === 'init')) return false;
  return !isSentTo(value, ...SELF_SUSTAINING) && !(made && !made.isSdk && isSingleton(made));
}

/** Whether the initializer hands the new object to an owner. It reads that file, so ask it last. */
export function findsOwnOwner(value: Expression): boolean {
  if (value.kind !== 'message') return false;
  const initializer = receiverOf(value).class?.findMethod(value.selector === 'new' ? 'init' : value.selector);
  return initializer !== undefined && givesSelfAnOwner(initializer);
}
