import { textTable, wordsOf } from './table.js';

export const replacementForClass = textTable(
  `WKWebView = UIWebView; UIAlertController = UIAlertView UIActionSheet; NSURLSession = NSURLConnection NSURLDownload;
  PHPhotoLibrary = ALAssetsLibrary; UISearchController = UISearchDisplayController;
  UIPopoverPresentationController = UIPopoverController; UNNotificationRequest = UILocalNotification;
  UNUserNotificationCenter = UIUserNotificationSettings NSUserNotificationCenter;
  UNMutableNotificationContent = NSUserNotification;
  AVPlayerViewController = MPMoviePlayerController MPMoviePlayerViewController;
  CNContactPickerViewController = ABPeoplePickerNavigationController;
  CNContactViewController = ABPersonViewController ABNewPersonViewController ABUnknownPersonViewController;
  AVCapturePhotoOutput = AVCaptureStillImageOutput; CMMotionManager = UIAccelerometer;
  ASWebAuthenticationSession = SFAuthenticationSession; UIContextualAction = UITableViewRowAction;
  UIEditMenuInteraction = UIMenuController; UIDocumentPickerViewController = UIDocumentMenuViewController;
  UIActivityViewController = TWTweetComposeViewController; NSKeyedArchiver = NSArchiver; NSKeyedUnarchiver = NSUnarchiver`,
  String,
);

/** For functions and constants. */
export const replacementForSymbol = textTable(
  `CNContactStore = ABAddressBookCreate ABAddressBookCreateWithOptions;
  SecTrustEvaluateWithError = SecTrustEvaluate; SecTrustEvaluateAsyncWithError = SecTrustEvaluateAsync;
  CC_SHA256 = CC_MD2 CC_MD4 CC_MD5; dispatch_get_specific = dispatch_get_current_queue;
  os_unfair_lock_lock = OSSpinLockLock; AVAudioSession = AudioSessionInitialize AudioSessionSetActive AudioSessionSetProperty;
  atomic_fetch_add = OSAtomicIncrement32 OSAtomicIncrement32Barrier OSAtomicIncrement64 OSAtomicAdd32;
  atomic_fetch_sub = OSAtomicDecrement32 OSAtomicDecrement32Barrier OSAtomicDecrement64;
  NSAlert = NSRunAlertPanel NSBeginAlertSheet NSRunCriticalAlertPanel NSRunInformationalAlertPanel;
  stringByAddingPercentEncodingWithAllowedCharacters: = CFURLCreateStringByAddingPercentEscapes;
  UIDevice.userInterfaceIdiom = UI_USER_INTERFACE_IDIOM; NSCalendarIdentifierGregorian = NSGregorianCalendar;
  NSTextAlignmentLeft = UITextAlignmentLeft; NSTextAlignmentCenter = UITextAlignmentCenter;
  NSTextAlignmentRight = UITextAlignmentRight; NSLineBreakByWordWrapping = UILineBreakModeWordWrap;
  NSLineBreakByTruncatingTail = UILineBreakModeTailTruncation`,
  String,
);

export interface RetiredMethod {
  replacement: string;
  /** Set when the selector alone does not identify the method. */
  className?: string;
}

function rows(replacement: string, selectors: string, className?: string): [string, RetiredMethod][] {
  return wordsOf(selectors).map((selector) => [selector, { replacement, className }]);
}

export const RETIRED_METHODS: ReadonlyMap<string, RetiredMethod> = new Map([
  ...rows('openURL:options:completionHandler:', 'openURL:', 'UIApplication'),
  ...rows('UIWindowScene.keyWindow', 'keyWindow', 'UIApplication'),
  ...rows('UIWindowScene.interfaceOrientation', 'statusBarOrientation', 'UIApplication'),
  ...rows('UIStatusBarManager.statusBarFrame', 'statusBarFrame', 'UIApplication'),
  ...rows('prefersStatusBarHidden', 'setStatusBarHidden: setStatusBarHidden:withAnimation:', 'UIApplication'),
  ...rows('preferredStatusBarStyle', 'setStatusBarStyle: setStatusBarStyle:animated:', 'UIApplication'),
  ...rows('registerForRemoteNotifications', 'registerForRemoteNotificationTypes:'),
  ...rows('identifierForVendor', 'uniqueIdentifier', 'UIDevice'),
  ...rows('animateWithDuration:animations:', 'beginAnimations:context:'),
  ...rows('presentViewController:animated:completion:', 'presentModalViewController:animated:'),
  ...rows('dismissViewControllerAnimated:completion:', 'dismissModalViewControllerAnimated:'),
  ...rows('UIScrollView.contentInsetAdjustmentBehavior', 'setAutomaticallyAdjustsScrollViewInsets:'),
  ...rows('safeAreaLayoutGuide', 'topLayoutGuide bottomLayoutGuide'),
  ...rows('sizeWithAttributes:', 'sizeWithFont:'),
  ...rows(
    'boundingRectWithSize:options:attributes:context:',
    `sizeWithFont:constrainedToSize: sizeWithFont:constrainedToSize:lineBreakMode: sizeWithFont:forWidth:lineBreakMode:`,
  ),
  ...rows(
    'drawInRect:withAttributes:',
    'drawInRect:withFont: drawInRect:withFont:lineBreakMode: drawInRect:withFont:lineBreakMode:alignment:',
  ),
  ...rows('drawAtPoint:withAttributes:', 'drawAtPoint:withFont:'),
  ...rows('stringByAddingPercentEncodingWithAllowedCharacters:', 'stringByAddingPercentEscapesUsingEncoding:'),
  ...rows('stringByRemovingPercentEncoding', 'stringByReplacingPercentEscapesUsingEncoding:'),
  ...rows('stringWithCString:encoding:', 'stringWithCString:', 'NSString'),
  ...rows('stringWithContentsOfFile:encoding:error:', 'stringWithContentsOfFile:', 'NSString'),
  ...rows('dateByAddingTimeInterval:', 'addTimeInterval:', 'NSDate'),
  ...rows(
    'archivedDataWithRootObject:requiringSecureCoding:error:',
    'archivedDataWithRootObject: archiveRootObject:toFile:',
    'NSKeyedArchiver',
  ),
  ...rows(
    'unarchivedObjectOfClass:fromData:error:',
    'unarchiveObjectWithData: unarchiveObjectWithFile:',
    'NSKeyedUnarchiver',
  ),
  ...rows('AVCaptureDeviceDiscoverySession', 'devicesWithMediaType:', 'AVCaptureDevice'),
]);
