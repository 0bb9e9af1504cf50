import type {
  Call,
  Callable,
  Expression,
  FunctionDeclaration,
  Message,
  Method,
  TypeName,
  Variable,
} from '../../syntax/index.js';
import { calleeOf } from '../calls/callees.js';
import { directInvocationsIn, messageSentTo, nameOf, type Invocation } from '../calls/invocations.js';
import { classOf } from '../classes/classes.js';
import { isDefined, nameSet, perObject } from '../collections.js';
import { isTested } from '../flow/conditions.js';
import { findAll, findDirect } from '../nodes.js';
import { isUnderArc } from '../project/arc.js';
import { fileOf, type SourceFile } from '../project/source-file.js';
import { localOf, roleOf } from '../scopes.js';
import {
  FILLING_ALLOCATORS,
  followsCreateRule,
  isCoreFunction,
  RETAINED_RESULT_SELECTORS,
  sdkDeallocatorOf,
  sdkFillsInOwned,
  sdkReturnsOwned,
  SELF_RELEASING_CLASSES,
} from '../sdk/resources.js';
import { declaredNameOf, familyOf, wordsOfName } from '../selectors.js';
import { visibleSymbols } from '../symbols.js';
import { declarationOf, declaredTypeOf, isSentTo, uncastTypeOf } from '../types/expression-types.js';
import { isRetainable, isScalar, resolveType } from '../types/types.js';
import { storeOf } from '../values/stores.js';
import { isResultUnused } from '../values/values.js';
import { countChangeAt, isReleasedIn, type ResourceKind } from './counting.js';
import { parameterForRetainedContext } from './handovers.js';
import { kindHeldBy } from './uses.js';

/** Where a body comes to own a reference. */
export interface Acquisition {
  kind: ResourceKind;
  node: Expression;
  /** The local that a call fills in through its address. */
  filled?: Variable;
  /** The local that a retain was sent to. */
  retained?: Variable;
}

/** The kind of resource that a routine's body returns with a reference for the caller. */
export type OwnedResult = (routine: Callable) => ResourceKind | undefined;

const PLAIN_CONSTRUCTORS = nameSet('alloc allocWithZone: new copy mutableCopy copyWithZone: mutableCopyWithZone:');
const OWNING_WORDS = nameSet('create copy new alloc retained');
const MAY_BE_OWNING = /^_*(new|copy|create)|Create|Copy/;
const MAY_ACQUIRE = /^_*(alloc|init|new|copy|mutableCopy|create|retain$)|Create|Copy/;
const C_POINTER_TARGET = /^([a-z]|UInt8$|Byte$)/;

/** By its spelling, so also to a type that is declared out of sight. */
function isCPointer({ name, pointers }: TypeName): boolean {
  return pointers > 0 && C_POINTER_TARGET.test(name);
}

function annotationsOf(routine: Method | FunctionDeclaration): string[] {
  const declarations =
    routine.kind === 'method'
      ? [classOf(routine)?.findDeclaration(routine.selector, routine.isClassMethod)]
      : visibleSymbols(routine.name, fileOf(routine)).filter((symbol) => symbol.kind === 'function');
  return [routine, ...declarations].flatMap((declaration) => declaration?.annotations ?? []);
}

/** Whether its name or an annotation tells callers that they own the result. */
export function promisesOwnership(routine: Method | FunctionDeclaration): boolean {
  const annotation = annotationsOf(routine).find((name) => /returns_(not_)?retained/i.test(name));
  if (annotation) return !/_not_/i.test(annotation);
  if (routine.kind === 'function') return hasOwningWord(routine.name);
  if (RETAINED_RESULT_SELECTORS.has(routine.selector)) return true;
  const returnsObject = resolveType(routine.returns, routine).category !== 'cf';
  return familyOf(routine.selector) !== undefined || (!returnsObject && hasOwningWord(routine.selector));
}

export function hasOwningWord(name: string): boolean {
  return wordsOfName(name).some((word) => OWNING_WORDS.has(word));
}

/** The file's own routines whose result type could be a resource, so that no other call needs a closer look. */
const possibleProducersIn = perObject((file: SourceFile) => {
  const routines = [...findAll(file.tree, 'method'), ...findAll(file.tree, 'function')].filter(
    ({ returns }) => returns.name.endsWith('Ref') || isCPointer(returns),
  );
  return new Set(routines.map(declaredNameOf));
});

/** The local whose address an argument is. */
export function localAddressedBy(argument: Expression | undefined): Variable | undefined {
  const local = argument?.kind === 'unary' && argument.operator === '&' ? localOf(argument.operand) : undefined;
  return local && roleOf(local) === 'local' && !local.type.qualifiers.includes('__block') ? local : undefined;
}

/** What a call gives its caller through out-parameters. An error is left out: it is set only on failure. */
export function acquisitionsFilledBy(call: Call): Acquisition[] {
  const name = nameOf(call);
  if (FILLING_ALLOCATORS.has(name)) {
    const filled = localAddressedBy(call.args.at(-1));
    return filled ? [{ kind: 'memory', node: call, filled }] : [];
  }
  if (!sdkFillsInOwned(name)) return [];
  const isResource = (local: Variable): boolean =>
    !local.type.name.includes('Error') &&
    (kindHeldBy(local) === 'cf' || (isRetainable(declaredTypeOf(local)) && !isUnderArc(local)));
  const locals = call.args.map(localAddressedBy).filter(isDefined).filter(isResource);
  return locals.map((filled) => ({ kind: 'cf', node: call, filled }));
}

function isUsedAsStatus(invocation: Invocation): boolean {
  const variable = storeOf(invocation)?.variable;
  if (variable) return isScalar(declaredTypeOf(variable));
  // A call that is made only for its out-parameter returns a status.
  if (isResultUnused(invocation))
    return invocation.args.some((argument) => argument.kind === 'unary' && argument.operator === '&');
  return isTested(invocation) || invocation.parent?.kind === 'binary';
}

function kindReturnedByProject(invocation: Invocation, ownedResult: OwnedResult): ResourceKind | undefined {
  const name = nameOf(invocation);
  if (!MAY_BE_OWNING.test(name) && !possibleProducersIn(fileOf(invocation)).has(name)) return undefined;
  const receiving = storeOf(invocation)?.variable;
  const type = uncastTypeOf(invocation) ?? (receiving && !invocation.casts ? declaredTypeOf(receiving) : undefined);
  if (!type || (type.category !== 'cf' && type.category !== 'pointer' && !isCPointer(type))) return undefined;
  const callee = calleeOf(invocation);
  if (callee) return ownedResult(callee);
  if (type.category !== 'cf') return undefined;
  if (invocation.kind === 'call') return followsCreateRule(name) ? 'cf' : undefined;
  const declaration = declarationOf(invocation);
  return declaration?.kind === 'method' && promisesOwnership(declaration) ? 'cf' : undefined;
}

function isOwningMessage(message: Message, ownedResult: OwnedResult): boolean {
  const family = familyOf(message.selector);
  if (!family || isUnderArc(message) || isSentTo(message, ...SELF_RELEASING_CLASSES)) return false;
  if (family === 'init') return message.receiver.kind === 'message' && familyOf(message.receiver.selector) === 'alloc';
  if (family === 'alloc' && messageSentTo(message)) return false;
  if (PLAIN_CONSTRUCTORS.has(message.selector)) return true;
  const callee = calleeOf(message);
  if (callee) return ownedResult(callee) === 'object';
  const declaration = declarationOf(message);
  if (declaration)
    return declaration.kind === 'method' && isRetainable(declaredTypeOf(declaration)) && promisesOwnership(declaration);
  const receiving = storeOf(message)?.variable;
  return !message.dotName && receiving !== undefined && isRetainable(declaredTypeOf(receiving));
}

/** The kind of resource that the caller owns after this call, retains aside. */
export function kindOwnedFrom(invocation: Invocation, ownedResult: OwnedResult): ResourceKind | undefined {
  const name = nameOf(invocation);
  if (invocation.kind === 'call' && sdkDeallocatorOf(name)) return FILLING_ALLOCATORS.has(name) ? undefined : 'memory';
  if (sdkReturnsOwned(name) && !calleeOf(invocation)) return isUsedAsStatus(invocation) ? undefined : 'cf';
  if (isCoreFunction(name) && !calleeOf(invocation)) return undefined;
  if (invocation.kind === 'message' && isOwningMessage(invocation, ownedResult)) return 'object';
  return kindReturnedByProject(invocation, ownedResult);
}

/** A retain whose result is dropped is meant for some other method to balance, unless this one releases it too. */
function acquisitionByRetain(node: Invocation, callable: Callable): Acquisition | undefined {
  const change = countChangeAt(node);
  if (change?.effect !== 'retains' || (node.kind === 'message' && isUnderArc(node))) return undefined;
  const kind = node.kind === 'message' ? 'object' : 'cf';
  const retained = localOf(change.operand);
  const isBalancedHere = retained && isReleasedIn(callable, change.operand);
  if (isBalancedHere) return { kind, node, retained };
  const isKeptHere = storeOf(node) !== undefined || node.parent?.kind === 'return';
  return isKeptHere && !isResultUnused(node) ? { kind, node } : undefined;
}

/** A cast to `void *` is how code keeps an object alive on purpose, so it counts only when its taker is in sight. */
function isBridgedRetained(value: Expression): boolean {
  const cast = value.casts?.find(({ bridge }) => bridge === '__bridge_retained');
  return cast !== undefined && (cast.type.name !== 'void' || parameterForRetainedContext(value) !== undefined);
}

/** Without those in nested blocks. */
export function acquisitionsIn(callable: Callable, ownedResult: OwnedResult): Acquisition[] {
  const invocations = directInvocationsIn(callable);
  const producers = possibleProducersIn(fileOf(callable));
  const candidates = invocations.filter(
    (node) => node.kind === 'call' || MAY_ACQUIRE.test(node.selector) || producers.has(node.selector),
  );
  const byCall = candidates.flatMap((node): Acquisition | Acquisition[] => {
    const filled = node.kind === 'call' ? acquisitionsFilledBy(node) : [];
    if (filled.length > 0) return filled;
    const kind = kindOwnedFrom(node, ownedResult);
    return kind ? { kind, node } : (acquisitionByRetain(node, callable) ?? []);
  });
  const values = [...findDirect(callable, 'variable'), ...findDirect(callable, 'return')].map(({ value }) => value);
  const bridged = [...values.filter(isDefined), ...invocations.flatMap(({ args }) => args)].filter(isBridgedRetained);
  return [...byCall, ...bridged.map((node): Acquisition => ({ kind: 'cf', node }))];
}
