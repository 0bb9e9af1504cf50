import { nameSet } from '../collections.js';

/** Their last argument is a block that gets each element, and a pointer for stopping. */
export const BLOCK_ENUMERATORS = [
  'enumerateObjectsUsingBlock:',
  'enumerateKeysAndObjectsUsingBlock:',
  'enumerateIndexesUsingBlock:',
  'enumerateObjectsWithOptions:usingBlock:',
  'enumerateKeysAndObjectsWithOptions:usingBlock:',
];

/** For each kind of collection, the proxy whose changes reach observers. */
export const KVO_PROXY_SELECTORS = {
  NSArray: 'mutableArrayValueForKey:',
  NSSet: 'mutableSetValueForKey:',
  NSOrderedSet: 'mutableOrderedSetValueForKey:',
};

/** What the compiler sends for `object[key]`. */
export const SUBSCRIPT_SELECTORS = nameSet(`objectForKeyedSubscript: setObject:forKeyedSubscript:
  objectAtIndexedSubscript: setObject:atIndexedSubscript:`);
