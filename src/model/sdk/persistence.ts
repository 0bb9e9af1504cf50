import { nameSet } from '../collections.js';

/** What a managed object or a context answers on any queue. */
export const CORE_DATA_QUEUE_SAFE = nameSet(`objectID managedObjectContext entity class isKindOfClass: performBlock:
  performBlockAndWait: persistentStoreCoordinator parentContext concurrencyType retain release`);

/** What user defaults give back is immutable, whatever was stored. */
export const DEFAULTS_READERS = nameSet('objectForKey: valueForKey: arrayForKey: dictionaryForKey: stringArrayForKey:');

/** Realm and Scripting Bridge supply the accessors of these classes' subclasses, and ignore property attributes. */
export const BASES_IGNORING_ATTRIBUTES = ['RLMObject', 'RLMEmbeddedObject', 'SBObject', 'SBApplication'];
