import { nameSet } from '../collections.js';
import { hasSdkPrefix } from './classes.js';
import { tableOf } from './table.js';

/** What a call of the SDK, or of a well-known library, does with the objects and blocks that it is given. */
export interface Keeping {
  /** A function's receiver is its first argument. */
  keeper: 'receiver' | 'result';
  /** The calls that make the keeper let go. */
  endedBy?: RegExp;
  /** Its other arguments, such as a target or an observed object, are not kept. */
  onlyBlocks?: boolean;
}

/** What an object is told when its work is over, after which it may well drop its blocks. */
export const SHUTDOWN = /^(cancel|invalidate|dispose|destroy|tear[dD]own|clean[uU]p|close|dispatch_(source_)?cancel)/;

/** How libraries name a method that calls a block until its token is cancelled, and the call that cancels. */
export const SUBSCRIBES =
  /^(?!.*(Once|Single|[cC]omplet))(add\w*(Notification|Observer|Listener)|observe|subscribe|listen)/;
export const UNSUBSCRIBES = /^(invalidate|cancel|dispose|stop|remove|unsubscribe|unobserve)/;

const keepingOf = tableOf<Keeping>(() => [
  [
    { keeper: 'receiver', endedBy: /^remove(All|Last|First)?Object/ },
    `addObject: insertObject:atIndex: addObjectsFromArray: setObject:forKey: setObject:forKeyedSubscript:
    replaceObjectAtIndex:withObject: addEntriesFromDictionary:`,
  ],
  [
    { keeper: 'receiver', endedBy: /^removeFrom(Superview|Superlayer|ParentViewController)$/ },
    `addSubview: insertSubview:atIndex: insertSubview:aboveSubview: insertSubview:belowSubview: addArrangedSubview:
    insertArrangedSubview:atIndex: addSubview:positioned:relativeTo: addSublayer: addChildViewController:`,
  ],
  [
    { keeper: 'receiver', endedBy: /^remove(All)?(Action|Gesture|Interaction|Behavior|Item)/ },
    `addAction: addAction:forControlEvents: addGestureRecognizer: addInteraction: addBehavior: addChildBehavior:
    addItem: setItems:animated: setToolbarItems:animated: setLeftBarButtonItem:animated: setRightBarButtonItem:animated:
    setLeftBarButtonItems:animated: setRightBarButtonItems:animated: setMenu:forSegmentAtIndex:
    insertSegmentWithAction:atIndex:animated: setViewControllers:animated:`,
  ],
  [
    { keeper: 'receiver', endedBy: /^dispatch_(source_)?cancel$/, onlyBlocks: true },
    'dispatch_source_set_event_handler dispatch_source_set_cancel_handler',
  ],
  [
    { keeper: 'receiver', endedBy: /^nw_\w+_cancel$/, onlyBlocks: true },
    'nw_path_monitor_set_update_handler nw_listener_set_new_connection_handler',
  ],
  [
    { keeper: 'receiver', endedBy: /^(\w+_)?(remove|unobserve|stop|cancel|dispose)/, onlyBlocks: true },
    `addExecutionBlock: addPeriodicTimeObserverForInterval:queue:usingBlock:
    addBoundaryTimeObserverForTimes:queue:usingBlock: installTapOnBus:bufferSize:format:block:
    startAccelerometerUpdatesToQueue:withHandler: startGyroUpdatesToQueue:withHandler:
    startDeviceMotionUpdatesToQueue:withHandler: startMagnetometerUpdatesToQueue:withHandler:
    startDeviceMotionUpdatesUsingReferenceFrame:toQueue:withHandler:
    observe:keyPath:options:block: observe:keyPaths:options:block:
    bk_addEventHandler:forControlEvents: bk_whenTapped: bk_whenDoubleTapped: bk_whenTouches:tapped:handler:
    bk_addObserverForKeyPath:task: bk_addObserverForKeyPaths:task: bk_addObserverForKeyPath:options:task:
    addPullToRefreshWithActionHandler: addInfiniteScrollingWithActionHandler: addHeaderWithCallback:
    addFooterWithCallback: addLegendHeaderWithRefreshingBlock: addLegendFooterWithRefreshingBlock:
    registerHandler:handler: addBlockForControlEvents:block: addObserverBlockForKeyPath:block:`,
  ],
  [
    { keeper: 'receiver', endedBy: /^unregisterForTraitChanges:$/, onlyBlocks: true },
    'registerForTraitChanges:withHandler:',
  ],
  [
    { keeper: 'result' },
    `arrayWithObject: arrayWithObjects: arrayWithArray: initWithObjects: initWithArray: arrayByAddingObject:
    arrayByAddingObjectsFromArray: setWithObject: setWithObjects: setWithArray: dictionaryWithObject:forKey:
    dictionaryWithObjectsAndKeys: menuWithChildren: menuWithTitle:children: menuWithTitle:image:identifier:options:children:
    initWithFrame:primaryAction: buttonWithType:primaryAction: systemButtonWithPrimaryAction:
    buttonWithConfiguration:primaryAction: initWithPrimaryAction: initWithPrimaryAction:menu: initWithFrame:actions:
    initWithBarButtonSystemItem:primaryAction: initWithBarButtonSystemItem:menu: initWithTitle:menu: initWithImage:menu:
    initWithTitle:image:primaryAction:menu: initWithCustomView: initWithArrangedSubviews: initWithRootViewController:
    initWithTitle:image:target:action:menu: configurationWithActions: initWithFrame:collectionViewLayout:`,
  ],
  [
    { keeper: 'result', endedBy: /^removeMonitor:$/, onlyBlocks: true },
    'addLocalMonitorForEventsMatchingMask:handler: addGlobalMonitorForEventsMatchingMask:handler:',
  ],
  [
    { keeper: 'result', onlyBlocks: true },
    `actionWithHandler: actionWithTitle:image:identifier:handler: actionWithTitle:style:handler:
    contextualActionWithStyle:title:handler: rowActionWithStyle:title:handler: elementWithProvider:
    elementWithUncachedProvider: initWithName:actionHandler: blockOperationWithBlock: dispatch_block_create
    initWithTableView:cellProvider: initWithCollectionView:cellProvider: initWithSectionProvider:
    initWithSectionProvider:configuration: registrationWithCellClass:configurationHandler:
    registrationWithCellNib:configurationHandler: predicateWithBlock: sortDescriptorWithKey:ascending:comparator:
    headerWithRefreshingBlock: footerWithRefreshingBlock: bk_recognizerWithHandler: bk_initWithHandler:
    bk_initWithTitle:style:handler: bk_initWithImage:style:handler: bk_initWithBarButtonSystemItem:handler:
    combineLatest:reduce: initWithSignalBlock: initWithEnabled:signalBlock: createSignal:
    colorWithDynamicProvider: initWithDynamicProvider: initWithActionBlock:`,
  ],
]);

const SIGNAL_OPERATORS = nameSet(`map: filter: flattenMap: doNext: doError: reduceEach: skip: ignore: throttle: delay:
  distinctUntilChanged deliverOn: deliverOnMainThread startWith: switchToLatest mapReplace: combineLatestWith: merge:`);
const SIGNAL_SUBSCRIPTION: Keeping = { keeper: 'receiver', endedBy: /^dispose$/, onlyBlocks: true };

export function sdkKeepingOf(name: string): Keeping | undefined {
  return keepingOf(name) ?? (/^subscribe(Next|Completed|Error):/.test(name) ? SIGNAL_SUBSCRIPTION : undefined);
}

/** A ReactiveCocoa operator whose signal, with the operator's block, lasts as long as the one that it is sent to. */
export function isSignalOperator(selector: string): boolean {
  return SIGNAL_OPERATORS.has(selector);
}

/** The same for the class methods that join an array of signals. */
export const SIGNAL_JOINS = nameSet('combineLatest: combineLatest:reduce: merge: zip:');

/** Signals that fire only when their object is freed or reused. */
export const END_OF_USE_SIGNALS = nameSet('rac_willDeallocSignal rac_prepareForReuseSignal');

/** Signals that belong to no object and never complete. */
export const ENDLESS_SIGNALS = nameSet(
  'rac_addObserverForName:object: interval:onScheduler: interval:onScheduler:withLeeway:',
);

const PARTS = nameSet(`view contentView tableView collectionView scrollView layer navigationItem tabBarItem searchBar
  titleView titleLabel textLabel imageView subviews leftBarButtonItem rightBarButtonItem leftBarButtonItems
  rightBarButtonItems toolbarItems menu tableHeaderView tableFooterView refreshControl accessoryView inputAccessoryView
  accessibilityCustomActions inputNode outputNode mainMixerNode standardInput standardOutput standardError
  fileHandleForReading fileHandleForWriting
  mj_header mj_footer KVOController KVOControllerNonRetaining rac_command executionSignals executing errors
  firstObject lastObject objectAtIndex: objectForKey: viewWithTag: cellForRowAtIndexPath: cellForItemAtIndexPath:`);
const PART_FAMILIES = /^(dequeue(Configured)?Reusable|makeViewWithIdentifier:|rac_(signalFor|valuesFor|\w+Signal$))/;

/** Whether the object that answers this selector holds the result, whatever its class. */
export function isSdkPart(selector: string): boolean {
  return PARTS.has(selector) || PART_FAMILIES.test(selector);
}

/** A class method that is named after its class, as `array` and `buttonWithType:` are, makes an instance. */
export function isSdkFactory(className: string, selector: string): boolean {
  const noun = selector.replace(/(With[A-Z]|:).*/, '').toLowerCase();
  return hasSdkPrefix(className) && className.toLowerCase().endsWith(noun);
}

/** An SDK object that keeps the model which it shows. */
export interface SdkBackReference {
  classNames: string[];
  /** The selector pieces before the model. */
  label: RegExp;
  property: string;
  /** The framework clears the property at times, so a cycle may not last. */
  mayBeCleared?: boolean;
}

export const SDK_BACK_REFERENCES: readonly SdkBackReference[] = [
  { classNames: ['MKAnnotationView'], label: /^(initWith|set)Annotation$/, property: 'annotation', mayBeCleared: true },
  {
    classNames: ['MKOverlayRenderer', 'MKOverlayView'],
    label: /^initWith(Overlay|TileOverlay|Polyline|Polygon|Circle)$/,
    property: 'overlay',
  },
];

/** Objects that come with a delegate, which outlives whatever borrows it. */
export const SYSTEM_DELEGATORS = nameSet('sharedApplication NSApp interactivePopGestureRecognizer');

/** An XPC connection keeps these until it is invalidated. */
export const CONNECTION_HANDLERS = nameSet('interruptionHandler invalidationHandler');

const ONE_SHOT_PROPERTIES = nameSet('completionHandler completionWithItemsHandler terminationHandler');

/** A block property that is cleared when the work ends. */
export function isSdkOneShotProperty(className: string | undefined, name: string): boolean {
  // Any class with one of these may be an operation or a background task.
  if (name === 'completionBlock' || name === 'expirationHandler') return true;
  return (ONE_SHOT_PROPERTIES.has(name) || CONNECTION_HANDLERS.has(name)) && hasSdkPrefix(className ?? 'NSObject');
}

/** These schedule a timer that holds its target, user info or block until it is invalidated. */
export const TIMER_FACTORIES = nameSet(`scheduledTimerWithTimeInterval:target:selector:userInfo:repeats:
  timerWithTimeInterval:target:selector:userInfo:repeats: initWithFireDate:interval:target:selector:userInfo:repeats:
  scheduledTimerWithTimeInterval:repeats:block: timerWithTimeInterval:repeats:block: initWithFireDate:interval:repeats:block:
  scheduledTimerWithTimeInterval:invocation:repeats: timerWithTimeInterval:invocation:repeats:
  bk_scheduledTimerWithTimeInterval:block:repeats: bk_timerWithTimeInterval:block:repeats: displayLinkWithTarget:selector:`);

export const BLOCK_OBSERVATION = 'addObserverForName:object:queue:usingBlock:';

/** A framework object that holds a delegate or handler until it is told to let go. */
export interface StrongHolder {
  /** The selector piece before the argument that is held. */
  label: string;
  description: string;
  endedBy: RegExp;
  /** The usual call among those. */
  remedy: string;
}

const SCRIPT_HANDLER = {
  description: 'user content controller',
  endedBy: /^remove(All)?ScriptMessageHandler/,
  remedy: 'removeScriptMessageHandlerForName:',
};

export const STRONG_HOLDERS: Readonly<Record<string, StrongHolder>> = {
  'sessionWithConfiguration:delegate:delegateQueue:': {
    label: 'delegate',
    description: 'URL session',
    endedBy: /^(invalidateAndCancel|finishTasksAndInvalidate)$/,
    remedy: 'finishTasksAndInvalidate',
  },
  'addScriptMessageHandler:name:': { label: 'addScriptMessageHandler', ...SCRIPT_HANDLER },
  'addScriptMessageHandler:contentWorld:name:': { label: 'addScriptMessageHandler', ...SCRIPT_HANDLER },
  'addScriptMessageHandlerWithReply:contentWorld:name:': {
    label: 'addScriptMessageHandlerWithReply',
    ...SCRIPT_HANDLER,
  },
};

/** Holds its delegate for as long as a layer has it. */
export const KEPT_ANIMATION: StrongHolder = {
  label: 'setDelegate',
  description: 'animation, which stays on its layer,',
  endedBy: /^remove(AllAnimations|AnimationForKey:)$/,
  remedy: 'removeAnimationForKey:',
};
