import { tableOf, wordsOf } from './table.js';

type PropertyOwnership = 'strong' | 'copy' | 'weak' | 'unsafe_unretained';

// As today's SDKs declare them. Many that are weak now were `assign` once; neither keeps its value alive.
const PROPERTIES: Record<string, Partial<Record<PropertyOwnership, string>>> = {
  [`UITextField UITextView UISearchBar UIGestureRecognizer UINavigationController UISplitViewController
    UIImagePickerController UIPresentationController UIPopoverPresentationController UIPopoverController UIAlertView
    UIActionSheet UIDocumentPickerViewController UIDocumentInteractionController UIDynamicAnimator NSLayoutManager
    NSTextStorage NSTextField NSSplitView NSTabView NSToolbar NSAnimation AVAudioPlayer AVAudioRecorder
    AVSpeechSynthesizer AVPictureInPictureController MKMapView CLLocationManager SKRequest SKProductsRequest
    SKStoreProductViewController SFSafariViewController PHPickerViewController UNUserNotificationCenter UITabBar
    UIToolbar UINavigationBar UITabBarController UIScrollView UISearchController CALayer NSApplication NSWindow NSMenu
    NSPopover NSAlert AVPlayerViewController`]: { weak: 'delegate' },
  [`UITableView UICollectionView UIPickerView UIPageViewController NSTableView NSOutlineView NSCollectionView
    QLPreviewController`]: { weak: 'delegate dataSource' },
  [`NSCache NSStream NSXMLParser NSFileManager NSNetService NSNetServiceBrowser NSKeyedArchiver NSKeyedUnarchiver
    NSMetadataQuery NSFetchedResultsController UIApplication UIWebView UISearchDisplayController NSText`]: {
    unsafe_unretained: 'delegate',
  },
  'CAAnimation NSURLSessionTask UIScene': { strong: 'delegate' },

  NSOperation: { copy: 'completionBlock name' },
  NSOperationQueue: { copy: 'name', unsafe_unretained: 'underlyingQueue' },
  NSProgress: { copy: 'cancellationHandler pausingHandler resumingHandler' },
  NSFileHandle: { copy: 'readabilityHandler writeabilityHandler' },
  NSTask: { copy: 'terminationHandler' },
  NSXPCConnection: { strong: 'exportedObject', copy: 'interruptionHandler invalidationHandler' },
  NSInvocation: { unsafe_unretained: 'target' },
  NSManagedObjectContext: { strong: 'parentContext persistentStoreCoordinator undoManager' },

  UIView: { strong: 'maskView tintColor', copy: 'backgroundColor gestureRecognizers' },
  UIWindow: { strong: 'rootViewController', weak: 'windowScene' },
  UILabel: { strong: 'font textColor', copy: 'text attributedText' },
  UIImageView: { strong: 'image highlightedImage', copy: 'animationImages' },
  UIButton: { copy: 'menu configuration configurationUpdateHandler' },
  UITextField: { strong: 'leftView rightView inputView inputAccessoryView', copy: 'text attributedText placeholder' },
  UITextView: { strong: 'inputView inputAccessoryView', copy: 'text attributedText' },
  UIScrollView: { strong: 'refreshControl' },
  UITableView: {
    strong: 'tableHeaderView tableFooterView backgroundView',
    weak: 'prefetchDataSource dragDelegate dropDelegate',
  },
  UICollectionView: {
    strong: 'collectionViewLayout backgroundView',
    weak: 'prefetchDataSource dragDelegate dropDelegate',
  },
  UITableViewCell: { strong: 'accessoryView editingAccessoryView' },
  'UITableViewCell UICollectionViewCell': {
    strong: 'backgroundView selectedBackgroundView',
    copy: 'configurationUpdateHandler',
  },
  UIViewController: { strong: 'view tabBarItem toolbarItems', copy: 'title', weak: 'transitioningDelegate' },
  UITableViewController: { strong: 'tableView refreshControl' },
  UICollectionViewController: { strong: 'collectionView' },
  'UINavigationController UITabBarController UISplitViewController': { copy: 'viewControllers' },
  UISearchController: { weak: 'searchResultsUpdater' },
  UIActivityViewController: { copy: 'completionHandler completionWithItemsHandler' },
  UIPopoverPresentationController: { strong: 'sourceView barButtonItem' },
  UINavigationItem: {
    strong: 'titleView leftBarButtonItem rightBarButtonItem backBarButtonItem searchController',
    copy: 'title leftBarButtonItems rightBarButtonItems backAction',
  },
  UIBarButtonItem: { strong: 'customView', copy: 'menu primaryAction', weak: 'target' },
  'UIToolbar UITabBar UINavigationBar': { copy: 'items' },
  UIDynamicBehavior: { copy: 'action' },
  UIAccessibilityElement: { weak: 'accessibilityContainer' },
  UIAccessibilityCustomAction: { copy: 'actionHandler', weak: 'target' },

  NSResponder: { strong: 'menu', unsafe_unretained: 'nextResponder' },
  NSView: { strong: 'layer', copy: 'subviews' },
  NSWindow: { strong: 'contentView contentViewController toolbar', weak: 'windowController parentWindow' },
  NSWindowController: { strong: 'window contentViewController' },
  NSViewController: { strong: 'view representedObject' },
  'NSControl NSCell NSMenuItem NSToolbarItem NSGestureRecognizer': { weak: 'target' },
  NSMenuItem: { strong: 'submenu view representedObject' },
  NSStatusItem: { strong: 'menu' },
  NSScrollView: { strong: 'documentView contentView' },
  NSPopover: { strong: 'contentViewController' },
  NSAlert: { strong: 'accessoryView' },
  NSAnimationContext: { copy: 'completionHandler' },

  CALayer: { strong: 'mask contents', copy: 'sublayers actions' },
  CAAnimationGroup: { copy: 'animations' },
  WKWebView: { weak: 'navigationDelegate UIDelegate' },
  WKWebViewConfiguration: { strong: 'userContentController preferences processPool websiteDataStore' },
  JSContext: { copy: 'exceptionHandler' },
  'AVPlayerLayer AVPlayerViewController': { strong: 'player' },
  AVCaptureVideoPreviewLayer: { strong: 'session' },
  MKAnnotationView: {
    strong: 'annotation leftCalloutAccessoryView rightCalloutAccessoryView detailCalloutAccessoryView',
  },
  'PHImageRequestOptions PHVideoRequestOptions': { copy: 'progressHandler' },
  MFMailComposeViewController: { weak: 'mailComposeDelegate' },
  MFMessageComposeViewController: { weak: 'messageComposeDelegate' },
  SLComposeViewController: { copy: 'completionHandler' },
};

const OWNERSHIPS: readonly PropertyOwnership[] = ['strong', 'copy', 'weak', 'unsafe_unretained'];

const ownershipOf = tableOf(() =>
  Object.entries(PROPERTIES).flatMap(([classNames, properties]) =>
    OWNERSHIPS.flatMap((ownership) =>
      wordsOf(properties[ownership] ?? '').map(
        (property) => [ownership, classNames.replace(/\w+/g, `$&.${property}`)] as const,
      ),
    ),
  ),
);

/** For a writable object or block property declared on exactly this class. */
export function sdkPropertyOwnership(className: string, property: string): PropertyOwnership | undefined {
  return ownershipOf(`${className}.${property}`);
}
