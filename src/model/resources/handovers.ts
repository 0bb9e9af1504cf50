import type { Callable, Expression, Variable } from '../../syntax/index.js';
import { invocationTaking, labelOfArgument, nameOf, type Invocation } from '../calls/invocations.js';
import { classOf } from '../classes/classes.js';
import { accessesTo, selfMemberOf } from '../classes/members.js';
import { fileOf, perNode } from '../project/source-file.js';
import { localOf, variableOf } from '../scopes.js';
import { CONTAINER_ACCESSOR, CONTAINER_CREATOR } from '../sdk/resources.js';
import { familyOf } from '../selectors.js';
import { symbolsNamed } from '../symbols.js';
import { isSelf } from '../values/self.js';
import { originOf, valuesOf } from '../values/values.js';
import { countChangesIn, isRetainedIn } from './counting.js';

/** The body, in the same file, that a block, a `@selector` or a function's name stands for. */
function callbackIn(argument: Expression): Callable | undefined {
  if (argument.kind === 'block') return argument;
  if (argument.kind === 'selector') return classOf(argument)?.ownMethod(argument.selector);
  if (argument.kind === 'unary' && argument.operator === '&') return callbackIn(argument.operand);
  if (argument.kind !== 'identifier' || localOf(argument)) return undefined;
  return symbolsNamed(argument.name, fileOf(argument))
    .filter((symbol) => symbol.kind === 'function')
    .find(({ body }) => body);
}

/** A parameter, or what one carries, as in `[[notification object] release]`. */
const releasesWhatItIsGiven = perNode((callback: Callable): boolean =>
  countChangesIn(callback).some(({ effect, operand }) => {
    if (effect === 'retains' || isRetainedIn(callback, operand)) return false;
    const origin = originOf(operand);
    const isCarried = origin.kind === 'message' && origin.args.length === 0 && !familyOf(origin.selector);
    const given = isCarried && origin.selector !== 'retain' ? origin.receiver : origin;
    return localOf(given)?.parent === callback;
  }),
);

/** Whether the call names a callback that releases something which it is given. */
export function hasReleasingCallback({ args }: Invocation): boolean {
  return args.map(callbackIn).some((callback) => callback !== undefined && releasesWhatItIsGiven(callback));
}

/** A timer or an observer is given to its own callback, whereas a data provider's gets only the bytes. */
export function isReleasedByOwnCallback({ args }: Invocation): boolean {
  const getsObject = ({ parameters }: Callable): boolean => parameters.some(({ type }) => type.name.endsWith('Ref'));
  return args.map(callbackIn).some((callback) => callback && getsObject(callback) && releasesWhatItIsGiven(callback));
}

/** The parameter of self's own callback that gets what is retained on the spot for a `contextInfo:`. */
export function parameterForRetainedContext(argument: Expression): Variable | undefined {
  const isRetained =
    argument.casts?.some(({ bridge }) => bridge === '__bridge_retained') === true ||
    (argument.kind === 'call' && argument.name === 'CFBridgingRetain');
  const args = isRetained && labelOfArgument(argument) === 'contextInfo' ? invocationTaking(argument)?.args : undefined;
  if (!args?.some((other) => isSelf(other) && /delegate$/i.test(labelOfArgument(other)))) return undefined;
  const [selector, ...others] = args.filter(({ kind }) => kind === 'selector');
  const parameter = selector && others.length === 0 ? callbackIn(selector)?.parameters.at(-1) : undefined;
  return parameter?.type.name === 'void' ? parameter : undefined;
}

function valuesHeldBy(holder: Expression): readonly (Expression | undefined)[] {
  const variable = variableOf(holder);
  if (variable) return valuesOf(variable);
  const [owner, member] = [classOf(holder), selfMemberOf(holder)];
  return owner && member ? accessesTo(owner, member.name).map(({ value }) => value) : [];
}

/** Whether the call fills or reads a Core Foundation container without callbacks, whose values are counted by hand. */
export function usesUnretainingContainer(invocation: Invocation): boolean {
  const [container] = invocation.args;
  if (!container || !CONTAINER_ACCESSOR.test(nameOf(invocation))) return false;
  return valuesHeldBy(container).some(
    (value) => value?.kind === 'call' && CONTAINER_CREATOR.test(nameOf(value)) && value.args.at(-1)?.kind === 'nil',
  );
}
