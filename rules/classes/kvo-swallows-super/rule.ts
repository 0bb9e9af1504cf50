import {
  classOf,
  quote,
  referencesTo,
  superCallsIn,
  type Context,
  type Method,
  type Rule,
} from '../../../src/engine/api.js';

function check(method: Method, context: Context): void {
  const contextParameter =
    method.body && method.selector === 'observeValueForKeyPath:ofObject:change:context:'
      ? method.parameters[3]
      : undefined;
  const superclass = contextParameter && classOf(method)?.superclassName;
  if (!contextParameter || !superclass || superclass === 'NSObject') return;
  if (referencesTo(contextParameter).length > 0 || superCallsIn(method).length > 0) return;
  context.report({
    node: method,
    message: `This handler neither tests ${quote(contextParameter.name)} nor calls \`super\`, so it swallows any observation that ${quote(superclass)} may register.`,
  });
}

export const kvoSwallowsSuper: Rule = {
  id: 'kvo-swallows-super',
  family: 'classes',
  level: 'note',
  summary: "A KVO handler swallows its superclass's observations",
  fixable: false,
  nodes: { method: check },
};
