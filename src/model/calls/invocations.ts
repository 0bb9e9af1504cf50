import type { Block, Call, Expression, Message, Method, Node } from '../../syntax/index.js';
import { ancestorsOf, findAll, findDirect, isWithin, mentionsIn } from '../nodes.js';
import { perNode } from '../project/source-file.js';
import { referencesTo, roleOf } from '../scopes.js';
import { isSelf, isSuper } from '../values/self.js';
import { originOf } from '../values/values.js';

/** A message, or a call of a function or block. */
export type Invocation = Message | Call;

export function isInvocation(node: Node | undefined): node is Invocation {
  return node?.kind === 'message' || node?.kind === 'call';
}

/** The selector, or the function's name. */
export function nameOf(invocation: Invocation): string {
  return invocation.kind === 'message' ? invocation.selector : (invocation.name ?? '');
}

/** The name that an expression ends in: of its variable, ivar, getter or function. Empty when it has none. */
export function lastNameIn(expression: Expression): string {
  if (isInvocation(expression)) return nameOf(expression);
  return expression.kind === 'identifier' || expression.kind === 'arrow' ? expression.name : '';
}

/** The variables, ivars, getters and selectors that some code mentions. */
export function namesMentionedIn(root: Node): string[] {
  return mentionsIn(root).map(lastNameIn);
}

/** The invocation that takes this expression as an argument. */
export function invocationTaking(argument: Expression): Invocation | undefined {
  const { parent } = argument;
  return isInvocation(parent) && parent.args.includes(argument) ? parent : undefined;
}

/** Where a block literal is used: in its place, or at the one mention of the local that it initializes. */
export function useOfBlock(block: Block): Expression {
  const { parent } = block;
  const [use, ...others] = parent?.kind === 'variable' && roleOf(parent) === 'local' ? referencesTo(parent) : [];
  return use && others.length === 0 && !isWithin(use, block) ? use : block;
}

/** The invocation that takes the block as an argument, also through a local. */
export function takerOf(block: Block): Invocation | undefined {
  return invocationTaking(useOfBlock(block));
}

/** The selector or function that takes the block as an argument; empty when there is none. */
export function nameOfTaker(block: Block): string {
  const invocation = takerOf(block);
  return invocation ? nameOf(invocation) : '';
}

/** The piece of the selector that stands before an argument, or the name of the function that takes it. */
export function labelOfArgument(argument: Expression): string {
  const taker = invocationTaking(argument);
  if (taker?.kind !== 'message') return taker ? nameOf(taker) : '';
  return taker.selector.split(':')[taker.args.indexOf(argument)] ?? '';
}

/** The first block literal among the arguments, also one that a local holds. */
export function blockPassedTo({ args }: Invocation): Block | undefined {
  return args.map(originOf).find((argument) => argument.kind === 'block');
}

/** The message whose receiver this expression is. */
export function messageSentTo(receiver: Expression): Message | undefined {
  const { parent } = receiver;
  return parent?.kind === 'message' && parent.receiver === receiver ? parent : undefined;
}

/** The call that runs this block or function. */
export function callOf(callee: Expression): Call | undefined {
  const { parent } = callee;
  return parent?.kind === 'call' && parent.callee === callee ? parent : undefined;
}

function inSourceOrder(invocations: Invocation[]): Invocation[] {
  return invocations.sort((a, b) => a.start - b.start);
}

/** Nested blocks included. */
export function invocationsIn(root: Node): Invocation[] {
  return inSourceOrder([...findAll(root, 'message'), ...findAll(root, 'call')]);
}

/** Without those in nested blocks. */
export const directInvocationsIn = perNode((root: Node): readonly Invocation[] =>
  inSourceOrder([...findDirect(root, 'message'), ...findDirect(root, 'call')]),
);

/** Whether a message goes to self, an alias of it, or super. */
export function isSentToSelf(message: Message): boolean {
  return isSelf(message.receiver) || isSuper(message.receiver);
}

/** Nested blocks included. */
export function superCallsIn(method: Method): Message[] {
  return findAll(method, 'message').filter(({ receiver }) => isSuper(receiver));
}

export function isInDispatchOnce(node: Node): boolean {
  return ancestorsOf(node).some((ancestor) => ancestor.kind === 'call' && ancestor.name === 'dispatch_once');
}
