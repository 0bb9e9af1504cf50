import type { Expression, Property, Variable } from '../../syntax/index.js';
import { lastNameIn } from '../calls/invocations.js';
import { SYSTEM_DELEGATORS } from '../sdk/holding.js';
import { isSdkProtocol } from '../sdk/protocols.js';
import { resolveType } from '../types/types.js';
import { originOf } from '../values/values.js';

const NAMES_RECIPIENT = /(listener|observer|owner|parent|target|receiver|callback)_?$/i;
const DELEGATE_NAME = /(delegate|data_?source)_?$/i;

export function hasDelegateName(name: string): boolean {
  return DELEGATE_NAME.test(name);
}

/** A read of the app's delegate, or of one that the system has set. */
export function isSystemDelegate(value: Expression): boolean {
  const origin = originOf(value);
  return (
    origin.kind === 'message' && origin.selector === 'delegate' && SYSTEM_DELEGATORS.has(lastNameIn(origin.receiver))
  );
}

/** A property or ivar of type `id` or a protocol that its name, or its protocol's, marks as a delegate or data source. */
export function declaresDelegate(node: Property | Variable): boolean {
  const { name } = node;
  const type = hasDelegateName(name) ? resolveType(node.type, node) : node.type;
  if (type.protocols.length === 0) return type.name === 'id' && type.pointers === 0 && hasDelegateName(name);
  // A multicaster or proxy stands for the delegates, and needs an owner itself.
  if (/multicast|proxy/i.test(type.name)) return false;
  const adoptsDelegate = type.protocols.some((protocol) => protocol.endsWith('Delegate') && !isSdkProtocol(protocol));
  return hasDelegateName(name) || (adoptsDelegate && NAMES_RECIPIENT.test(name));
}
