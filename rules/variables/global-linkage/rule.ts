import {
  declaredTypeOf,
  insertBefore,
  isExported,
  mentions,
  nearbyFilesMentioning,
  onlyValueOf,
  quote,
  referencesTo,
  roleOf,
  symbolsNamed,
  unsafeFix,
  type Context,
  type Fix,
  type Rule,
  type Variable,
} from '../../../src/engine/api.js';

/** Other files would no longer link if a header that is not imported declares it, or if it is there only for them. */
function fixFor(variable: Variable, { file }: Context): Fix | undefined {
  if (referencesTo(variable).length === 0) return undefined;
  const others = nearbyFilesMentioning(variable.name, file).filter((other) => other !== file);
  if (others.some((header) => symbolsNamed(variable.name, header).length > 0)) return undefined;
  return unsafeFix('No other file may declare it `extern`.', insertBefore(variable, 'static '));
}

function checkPrivate(variable: Variable, context: Context): void {
  if (context.file.isHeader || isExported(variable) || variable.annotations.length > 0) return;
  // C++ already keeps constants to their file, and its namespaces are not in the tree.
  if (context.file.isCpp && (variable.type.isConst || mentions(context.file, 'namespace'))) return;
  // A static member of a C++ class is declared by its class.
  if (variable.name.includes('::')) return;
  const fix = fixFor(variable, context);
  context.report({
    node: variable,
    message: `No header that this file imports declares ${quote(variable.name)}, yet the whole program can see it, and a namesake in any other file will clash with it. Make it \`static\`${fix ? '' : ', or import the header that exports it'}.`,
    fix,
  });
}

function checkExported(variable: Variable, context: Context): void {
  const type = declaredTypeOf(variable);
  if (!context.file.isHeader || type.isConst || type.name !== 'NSString') return;
  const definition = symbolsNamed(variable.name, context.file.companion).find((symbol) => symbol.kind === 'variable');
  if (definition && onlyValueOf(definition)?.kind !== 'string') return;
  context.report({
    node: variable,
    message: `Any file can assign a new value to ${quote(variable.name)}. Put \`const\` directly before the name, here and in the definition.`,
    related: definition ? [{ node: definition, message: 'It is defined here.' }] : [],
  });
}

export const globalLinkage: Rule = {
  id: 'global-linkage',
  family: 'variables',
  level: 'note',
  summary: 'A private global is not `static`, or an exported constant is not `const`',
  fixable: true,
  nodes: {
    variable(variable, context) {
      if (variable.storage === 'static' || roleOf(variable) !== 'global') return;
      if (variable.storage === 'extern') checkExported(variable, context);
      else checkPrivate(variable, context);
    },
  },
};
