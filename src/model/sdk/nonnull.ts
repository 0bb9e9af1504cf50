import { nameSet } from '../collections.js';
import { wordsOf } from './table.js';

const NONNULL_FACTORIES = nameSet(`alloc new init array dictionary set string data date null UUID stringWithFormat:
  initWithFormat: arrayWithObjects: arrayWithCapacity: arrayWithArray: dictionaryWithCapacity:
  dictionaryWithDictionary: dictionaryWithObjectsAndKeys: numberWithInt: numberWithInteger: numberWithBool:
  numberWithDouble: numberWithFloat: errorWithDomain:code:userInfo:`);

/** Class methods and initializers that always give an object. */
export function neverReturnsNil(selector: string): boolean {
  return NONNULL_FACTORIES.has(selector);
}

/** Methods of a string whose result is nil only when the receiver is. */
export const DERIVES_STRING =
  /^(((lower|upper)caseString|pathExtension|lastPathComponent)$|stringBy(Trimm|Replac|Append|Fold|Delet)ing(?!Percent)|substring)/;

/** Methods that hand each element of a collection to their block, as its first argument. */
export const VISITS_ELEMENTS = /^(enumerate(KeysAnd)?Objects|(index|indexes)OfObjects?\w*:|predicateWithBlock:)/;

/** A class whose method raises on nil, and the positions of the arguments that must not be. */
export interface NilIntolerance {
  classNames: readonly string[];
  positions: readonly number[];
}

function raising(classNames: string, selectors: string, ...positions: number[]): [string, NilIntolerance][] {
  return wordsOf(selectors).map((selector) => [selector, { classNames: wordsOf(classNames), positions }]);
}

export const RAISES_ON_NIL: ReadonlyMap<string, NilIntolerance> = new Map([
  ...raising('NSString NSAttributedString NSURL', 'initWithString:', 0),
  ...raising('NSAttributedString', 'initWithString:attributes: appendAttributedString:', 0),
  ...raising('NSAttributedString', 'addAttribute:value:range:', 1),
  ...raising(
    'NSString',
    `stringWithString: stringWithUTF8String: initWithUTF8String: stringByAppendingString: appendString: setString:
    insertString:atIndex: stringByAppendingPathExtension: rangeOfString: rangeOfString:options: containsString: hasPrefix:
    hasSuffix: componentsSeparatedByString:`,
    0,
  ),
  ...raising('NSString', 'stringByReplacingOccurrencesOfString:withString:', 0, 1),
  ...raising('NSString', 'stringByReplacingCharactersInRange:withString:', 1),
  ...raising(
    'NSURL',
    'fileURLWithPath: fileURLWithPath:isDirectory: initFileURLWithPath: URLByAppendingPathComponent:',
    0,
  ),
  ...raising('NSURLComponents', 'componentsWithString: componentsWithURL:resolvingAgainstBaseURL:', 0),
  ...raising('NSData', 'initWithBase64EncodedString:options: initWithBase64EncodedData:options:', 0),
  ...raising('NSJSONSerialization', 'JSONObjectWithData:options:error: dataWithJSONObject:options:error:', 0),
  ...raising('NSDictionary', 'removeObjectForKey:', 0),
  ...raising('NSError', 'errorWithDomain:code:userInfo: initWithDomain:code:userInfo:', 0),
  ...raising(
    'NSRegularExpression',
    `matchesInString:options:range: firstMatchInString:options:range: numberOfMatchesInString:options:range:
    enumerateMatchesInString:options:range:usingBlock: stringByReplacingMatchesInString:options:range:withTemplate:`,
    0,
  ),
  ...raising('NSFileManager', 'copyItemAtPath:toPath:error: moveItemAtPath:toPath:error:', 0, 1),
  ...raising('NSFileManager', 'copyItemAtURL:toURL:error: moveItemAtURL:toURL:error:', 0, 1),
  ...raising('UIViewController', 'presentViewController:animated:completion: addChildViewController:', 0),
]);

/** When a result is nil, and whether most code is only ever given input for which it is not. */
interface Failure {
  occasion: string;
  isRare: boolean;
}

function failing(names: string, occasion: string, isRare = false): [string, Failure][] {
  return wordsOf(names).map((name) => [name, { occasion, isRare }]);
}

/** The few nullable results that are nil in ordinary use. */
export const FAILING_RESULTS: ReadonlyMap<string, Failure> = new Map([
  ...failing(
    `dataWithContentsOfURL: dataWithContentsOfURL:options:error: stringWithContentsOfURL:encoding:error:
    sendSynchronousRequest:returningResponse:error:`,
    'the request fails',
  ),
  ...failing(
    'stringByRemovingPercentEncoding stringByReplacingPercentEscapesUsingEncoding:',
    'an escape is malformed or is not UTF-8',
    true,
  ),
  ...failing('getenv', 'the variable is not set'),
  ...failing('asl_get', 'the message lacks the key'),
]);

/** What the system, or the simulator, puts in the environment of an app. */
export const SYSTEM_VARIABLE = /^(HOME|TMPDIR|PATH|USER|SIMULATOR_\w+)$/;

/** Requests to Photos, whose handler gets nil for an asset that cannot be fetched from iCloud. */
export const MAY_DELIVER_NIL = /^request(ContentEditingInputWithOptions|Image(Data\w*)?ForAsset|AVAssetForVideo):/;

const OPTIONAL_INFO_KEYS = nameSet('CFBundleDisplayName CFBundleIcons CFBundleURLTypes UIBackgroundModes');

/** A key that an app's Info.plist has only if someone added it. */
export function isOptionalInfoKey(key: string): boolean {
  return OPTIONAL_INFO_KEYS.has(key) || key.endsWith('UsageDescription');
}

/** Callbacks of the system, whose handler blocks are never nil. */
export const SYSTEM_CALLBACK =
  /^(application|URLSession|webView|userNotificationCenter|didReceiveNotification(Request|Response)|widgetPerformUpdateWithCompletionHandler):/;
