import {
  forNames,
  isSentTo,
  lastNameIn,
  originOf,
  quote,
  readsOfResult,
  type Context,
  type Expression,
  type Message,
  type Rule,
} from '../../../src/engine/api.js';

function isSystemVersion(expression: Expression): boolean {
  const version = originOf(expression);
  if (version.kind !== 'message' || version.selector !== 'systemVersion') return false;
  return isSentTo(version, 'UIDevice') || lastNameIn(originOf(version.receiver)) === 'currentDevice';
}

function isCompared({ parent }: Expression): boolean {
  return parent?.kind === 'return' || (parent?.kind === 'binary' && /^([<>]=?|[=!]=)$/.test(parent.operator));
}

function check(conversion: Message, context: Context): void {
  if (!isSystemVersion(conversion.receiver) || !readsOfResult(conversion).some(isCompared)) return;
  context.report({
    node: conversion,
    message: `${quote(conversion.selector)} drops the patch number of \`systemVersion\` and rounds the rest, so only whole versions compare reliably. Use \`@available\`.`,
  });
}

export const systemVersionNumber: Rule = {
  id: 'system-version-number',
  family: 'ui',
  level: 'note',
  summary: 'The system version is compared as a floating-point number',
  fixable: false,
  selectors: forNames(['floatValue', 'doubleValue'], check),
};
