import { nameSet } from '../collections.js';
import { textTable } from './table.js';

const CORE_FRAMEWORK = /^(CF|CG|CT|CV|CM|CN|CS|Sec|SC|AB|UTType|IO|AX|LS|VT|DA|MD|TIS|FSEvent)[A-Z]/;
const CREATE_RULE = /(Create|Copy)(?![a-z])/;
const GET_RULE = /Get(?![a-z])/;

/** Named by the Create rule, but they return a status or a plain value, or nothing at all. */
const RETURNS_NO_OBJECT =
  /^(C[MV](?!Time|\w+CopyDictionary|Copy|BufferCopy|ImageBufferCreate)|VT|CFStreamCreate|AXUIElementCopy|Sec(Item|Keychain|Random|Identity|TrustCreate)|IOCreate|IOPMAssertionCreate|IORegistry\w*(Iterator|CFProperties)|CFURLCreate\w+FromResource|CGImageDestinationCopy|CFURLCopyResourcePropertyForKey)/;
const RETURNS_TRUE_ON_SUCCESS = nameSet('CFURLCopyResourcePropertyForKey');
const OWNED_WITHOUT_THE_NAME = nameSet('CFBridgingRetain');
const FILLS_IN_WITHOUT_THE_NAME = nameSet('SecItemAdd SecPKCS12Import SecKeyGeneratePair SecItemExport SecItemImport');

const OWNING_SELECTORS = nameSet(`copyCGImageAtTime:actualTime:error: copyNextSampleBuffer createCGImage:fromRect:
  createCGImage:fromRect:format:colorSpace: createCGImage:fromRect:format:colorSpace:deferred:
  copyPixelBufferForItemTime:itemTimeForDisplay: createCGLayerWithSize:info:`);
const BORROWING_SELECTORS = nameSet('CGImage CGColor CGPath CGContext CGColorSpace CGEvent getCFRunLoop');

const AUTORELEASING_FUNCTION =
  /^(NSStringFrom|NSLocalizedString|NSSearchPathFor|NS(Home|Temporary)Directory$|UIImage(PNG|JPEG)Representation$|UIGraphicsGetImageFrom)/;

/** The types whose own release function, unlike `CFRelease`, accepts NULL. */
const NULL_SAFE_TYPES = nameSet(`CGImage CGColor CGColorSpace CGContext CGPath CGGradient CGDataProvider CGDataConsumer
  CGFont CGLayer CGPattern CGShading CGFunction CGPDFDocument CGDisplayMode CVPixelBuffer CVPixelBufferPool`);

/** The function that frees what an allocator returns. */
export const sdkDeallocatorOf = textTable(
  `free = malloc calloc valloc realloc reallocf aligned_alloc strdup strndup wcsdup backtrace_symbols
    class_copyIvarList class_copyMethodList class_copyPropertyList class_copyProtocolList objc_copyClassList
    objc_copyProtocolList objc_copyImageNames objc_copyClassNamesForImage protocol_copyMethodDescriptionList
    protocol_copyPropertyList protocol_copyPropertyList2 protocol_copyProtocolList property_copyAttributeList
    property_copyAttributeValue method_copyReturnType method_copyArgumentType;
  asl_free = asl_new;
  freeifaddrs = getifaddrs;
  freeaddrinfo = getaddrinfo`,
  String,
);

/** Allocators that return a status and put the buffer in their last argument. */
export const FILLING_ALLOCATORS = nameSet('getifaddrs getaddrinfo');

export const DEALLOCATORS = nameSet('free asl_free asl_release freeifaddrs freeaddrinfo');

/** They give up one reference but leave the object alive for now. */
export const TRANSFER_FUNCTIONS = nameSet('CFAutorelease CFBridgingRelease');

export const SUCCESS_CODE = /^(noErr|KERN_SUCCESS|\w+(Success|NoErr(or)?))$/;

/** Classes whose instances end by some other way than a `release` from their maker. */
export const SELF_RELEASING_CLASSES = ['NSAutoreleasePool', 'NSWindow', 'NSPanel'];

/** The label of an argument that an API keeps as a bare pointer, for a callback to get back. */
export const OPAQUE_POINTER_LABEL = /^(context|contextInfo|userData|refCon)$|(Pointer|NonretainedObject)$/;

/** The position of the argument that a function consumes, or keeps as a bare pointer for its caller to get back. */
export const sdkKeptArgumentOf = textTable(
  `0 = CGDataProviderCreateDirect CGDataProviderCreateSequential CGDataConsumerCreate CGFunctionCreate CGPatternCreate;
  1 = CMSimpleQueueEnqueue CTRunDelegateCreate CMBlockBufferCreateWithMemoryBlock CMBlockBufferAppendMemoryBlock
    IOServiceGetMatchingService IOServiceGetMatchingServices dispatch_async_f dispatch_set_context pthread_setspecific
    OSAtomicCompareAndSwapPtr OSAtomicCompareAndSwapPtrBarrier class_addMethods;
  2 = IOServiceAddMatchingNotification __sync_bool_compare_and_swap;
  3 = pthread_create VTDecompressionSessionDecodeFrame;
  4 = CVPixelBufferCreateWithBytes CVPixelBufferCreateWithPlanarBytes;
  5 = VTCompressionSessionEncodeFrame`,
  Number,
);

/** Their last argument says how the container retains its values. */
export const CONTAINER_CREATOR = /^CF(Array|Dictionary|Set|Bag)Create(Mutable)?$/;
export const CONTAINER_ACCESSOR = /^CF(Array|Dictionary|Set|Bag)(Get|Set|Add|Append|Insert)Value/;

/** Methods that return a reference for their caller, although their names do not say so. */
export const RETAINED_RESULT_SELECTORS = nameSet('retain awakeAfterUsingCoder: unarchiver:didDecodeObject:');

const BORROWING_C_FUNCTION =
  /^(mem(cpy|move|set|cmp|chr)|b(zero|copy)|str[a-z_]+|v?(f|s|sn)?printf|[fs]?scanf|f?puts|fgets|[fp]?(read|write)|recv(from)?|send(to)?|sysctl(byname)?|ato(i|l|ll|f)|qsort|getcwd|readlink|realpath|f?open|l?stat|access|unlink|mkdir|mko?[sd]?temps?|reg(comp|exec|error)|gethostname|confstr|inet_\w+|arc4random_buf|getnameinfo|f?(get|set|list)xattr|proc_(pid|list|name)\w*|(Ext)?Audio\w+GetProperty(Data)?|(class|object|ivar|method|property|protocol|sel|objc|asl)_\w+|(gl|CC|vImage|vDSP|NS|UI|XCT|ST)[A-Z_]\w*|assert)$/;

export function isCoreFunction(name: string): boolean {
  return CORE_FRAMEWORK.test(name);
}

/** Whether a function's name promises an object that the caller must release. */
export function followsCreateRule(name: string): boolean {
  return CREATE_RULE.test(name);
}

export function sdkReturnsOwned(name: string): boolean {
  if (OWNING_SELECTORS.has(name) || OWNED_WITHOUT_THE_NAME.has(name)) return true;
  return isCoreFunction(name) && followsCreateRule(name) && !RETURNS_NO_OBJECT.test(name);
}

export function sdkReturnsBorrowed(name: string): boolean {
  if (BORROWING_SELECTORS.has(name) || name === 'UIGraphicsGetCurrentContext') return true;
  return isCoreFunction(name) && GET_RULE.test(name) && !followsCreateRule(name);
}

/** Whether a function or macro of Foundation or UIKit returns an autoreleased object. */
export function sdkReturnsAutoreleased(name: string): boolean {
  return AUTORELEASING_FUNCTION.test(name);
}

/** Whether an object that the function puts in an out-parameter belongs to the caller. */
export function sdkFillsInOwned(name: string): boolean {
  return FILLS_IN_WITHOUT_THE_NAME.has(name) || (isCoreFunction(name) && followsCreateRule(name));
}

/** Most functions with an out-parameter return zero on success instead. */
export function sdkReturnsTrueOnSuccess(name: string): boolean {
  return RETURNS_TRUE_ON_SUCCESS.has(name);
}

export function isCoreRelease(name: string): boolean {
  return name.endsWith('Release') && isCoreFunction(name) && !TRANSFER_FUNCTIONS.has(name);
}

export function isCoreRetain(name: string): boolean {
  return name.endsWith('Retain') && isCoreFunction(name) && name !== 'CFBridgingRetain';
}

/** Whether a function of the SDK leaves its pointer arguments with the caller. */
export function sdkBorrowsArguments(name: string): boolean {
  return isCoreFunction(name) || BORROWING_C_FUNCTION.test(name);
}

/** A stream must be stopped and invalidated first, and has a release function of its own. */
export function needsMoreThanRelease(typeName: string): boolean {
  return typeName === 'FSEventStreamRef';
}

/** Such as `CGImageRelease` for `CGImageRef`. */
export function nullSafeReleaseOf(typeName: string): string | undefined {
  const stem = typeName.replace(/Mutable|Ref$/g, '');
  return NULL_SAFE_TYPES.has(stem) ? `${stem}Release` : undefined;
}

/** They return a pointer into storage that an object, or the current autorelease pool, owns. */
export const INNER_POINTER_SELECTORS = nameSet(
  'UTF8String cStringUsingEncoding: fileSystemRepresentation bytes mutableBytes',
);

/** They leave a whole file or image in the autorelease pool. */
export const BULKY_RESULT =
  /^((data|string|image|array|dictionary)WithContentsOf(File|URL):|imageWithData:|UIImage(PNG|JPEG)Representation$|UIGraphicsGetImageFromCurrentImageContext$|contentsAtPath:)/;
