import { findAll, type Call, type Node } from '../../../src/engine/api.js';

export const BEGIN = 'UIGraphicsBeginImageContext';
export const BEGIN_WITH_OPTIONS = 'UIGraphicsBeginImageContextWithOptions';
export const END = 'UIGraphicsEndImageContext';
export const SNAPSHOT = 'UIGraphicsGetImageFromCurrentImageContext';

export function isCallOf(node: Node, ...names: string[]): boolean {
  return node.kind === 'call' && names.includes(node.name ?? '');
}

export function callsIn(root: Node, ...names: string[]): Call[] {
  return findAll(root, 'call').filter((call) => isCallOf(call, ...names));
}
