import { nameSet } from '../collections.js';

/** Functions and selectors that have run all their blocks by the time they return. */
const SYNCHRONOUS = nameSet(`dispatch_sync dispatch_barrier_sync dispatch_async_and_wait dispatch_barrier_async_and_wait
  dispatch_once _dispatch_once dispatch_apply dispatch_block_perform dispatch_data_apply qsort_b bsearch_b mergesort_b
  heapsort_b psort_b os_activity_initiate performBlockAndWait: performChangesAndWait:error: performWithoutAnimation:
  performAsCurrentTraitCollection: performAsCurrentDrawingAppearance: performActivityWithOptions:reason:usingBlock:
  performAsCurrentWithPendingUnitCount:usingBlock: imageWithActions: PNGDataWithActions: PDFDataWithActions:
  JPEGDataWithCompressionQuality:actions: addKeyframeWithRelativeStartTime:relativeDuration:animations:
  performBatchUpdates: modifyAnimationsWithRepeatCount:autoreverses:animations: measureBlock:
  inDatabase: inTransaction: inDeferredTransaction: inExclusiveTransaction: inImmediateTransaction: inSavePoint:
  transactionWithBlock: transactionWithBlock:error: readWithBlock: readWriteWithBlock: saveWithBlockAndWait:`);

const SYNCHRONOUS_FAMILIES = [
  /^enumerate[A-Z].*[bB]lock:$/,
  /^(sort|sortedArray|keysSortedByValue|indexOfObject:inSortedRange:).*[uU]singComparator:$/,
  /[pP]assingTest:$/,
  /^(\w+_)?(make|remake|update)Constraints:$/,
  /^(\w+_)(each|map|select|reject|filter|match|reduce|any|all|none|apply|times)\w*:(withBlock:)?$/,
  /^coordinate(Reading|Writing)ItemAtURL:.*byAccessor:$/,
];

/** Those whose first block runs at once, and whose completion runs later. */
const ANIMATION =
  /^((animate|animateKeyframes)With(Spring)?Duration|transitionWithView|transitionFromViewController|performSystemAnimation|performBatchUpdates|runAnimationGroup):/;

const LATER = nameSet(`dispatch_async dispatch_barrier_async dispatch_after dispatch_group_async dispatch_group_notify
  dispatch_block_notify dispatch_source_set_event_handler dispatch_source_set_cancel_handler
  dispatch_source_set_registration_handler dispatch_read dispatch_write dispatch_io_read dispatch_io_write
  CFRunLoopPerformBlock notify_register_dispatch addOperationWithBlock: addBarrierBlock: blockOperationWithBlock:
  addExecutionBlock: setCompletionBlock: performBlock: performInModes:block: performBackgroundTask:
  detachNewThreadWithBlock: addObserverForName:object:queue:usingBlock: scheduledTimerWithTimeInterval:repeats:block:
  timerWithTimeInterval:repeats:block: initWithFireDate:interval:repeats:block: actionWithTitle:style:handler:
  actionWithHandler: actionWithTitle:image:identifier:handler: addPeriodicTimeObserverForInterval:queue:usingBlock:
  addBoundaryTimeObserverForTimes:queue:usingBlock: beginBackgroundTaskWithExpirationHandler:
  beginBackgroundTaskWithName:expirationHandler: addAnimations: addCompletion: requestAuthorization: requestRecordPermission:
  presentViewController:animated:completion: dismissViewControllerAnimated:completion:
  animateAlongsideTransition:completion: addLocalMonitorForEventsMatchingMask:handler:
  addGlobalMonitorForEventsMatchingMask:handler: assetForURL:resultBlock:failureBlock:
  groupForURL:resultBlock:failureBlock:`);

const LATER_FAMILY = /(^|:)(\w*WithC|c)ompletionHandler:$/;

/** Functions that run their block exactly once. */
export const RUNS_BLOCK_ONCE = nameSet(`dispatch_async dispatch_sync dispatch_after dispatch_barrier_async
  dispatch_barrier_sync dispatch_group_async dispatch_group_notify ABAddressBookRequestAccessWithCompletion`);

export type BlockTiming = 'synchronous' | 'later' | 'unknown';

/** When the SDK, or a well-known library, runs the block that is this argument of a function or selector. */
export function sdkBlockTiming(name: string, argumentIndex: number): BlockTiming {
  if (SYNCHRONOUS.has(name) || SYNCHRONOUS_FAMILIES.some((family) => family.test(name))) return 'synchronous';
  if (ANIMATION.test(name)) return name.split(':')[argumentIndex]?.startsWith('completion') ? 'later' : 'synchronous';
  return LATER.has(name) || LATER_FAMILY.test(name) ? 'later' : 'unknown';
}
