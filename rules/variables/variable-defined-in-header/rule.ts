import {
  enclosing,
  findAll,
  globalOf,
  isWritten,
  literalTruth,
  mentions,
  quote,
  referencesTo,
  roleOf,
  type Context,
  type Identifier,
  type Rule,
  type SourceFile,
  type Variable,
} from '../../../src/engine/api.js';

const CPP_WORDS = ['namespace', 'constexpr', 'template', 'std', 'nullptr', 'static_cast'];

/** A string, a value under a constant's name such as `kMargin` or `FeedMargin`, or a key that is its own address. */
function looksLikeConstant({ name, value }: Variable): boolean {
  if (!value) return false;
  if (/^k[A-Z_]/.test(name)) return true;
  if (literalTruth(value) === false) return false;
  return /^[A-Z]/.test(name) || (value.kind !== 'number' && value.kind !== 'boolean');
}

/** In the header and its implementation. */
function usesOf(variable: Variable, { companion }: SourceFile): Identifier[] {
  const named = companion ? findAll(companion.tree, 'identifier').filter(({ name }) => name === variable.name) : [];
  return [...referencesTo(variable), ...named.filter(globalOf)];
}

/** A static that looks like a constant and is never written is one in all but its type. */
function servesAsConstant(variable: Variable, file: SourceFile): boolean {
  if (variable.type.isConst) return true;
  return looksLikeConstant(variable) && !usesOf(variable, file).some(isChanged);
}

/** The code in sight only reads it, and it does not start at zero as a flag or a counter would. */
function mayServeAsConstant(variable: Variable, file: SourceFile): boolean {
  const uses = usesOf(variable, file);
  if (!variable.value || literalTruth(variable.value) === false) return false;
  return uses.length > 0 && !uses.some(isChanged);
}

/** Such as `Off = NO` beside `On = YES`: it starts at zero, but belongs to a run of constants. */
function standsAmongConstants(variable: Variable, file: SourceFile): boolean {
  if (!variable.value || !/^[A-Z]/.test(variable.name) || usesOf(variable, file).some(isChanged)) return false;
  const { declarations } = file.tree;
  const index = declarations.indexOf(variable);
  return [declarations[index - 1], declarations[index + 1]].some(
    (other) => other?.kind === 'variable' && other.type.name === variable.type.name && servesAsConstant(other, file),
  );
}

/** An address is usually taken as a key, not to write through. */
function isChanged(use: Identifier): boolean {
  return isWritten(use) && !(use.parent?.kind === 'unary' && use.parent.operator === '&');
}

/** A constructor function in the header runs once for each importing file, so all the copies agree. */
function isFilledAtLoad(variable: Variable): boolean {
  const writes = referencesTo(variable).filter(isChanged);
  return (
    writes.length > 0 && writes.every((write) => enclosing(write, 'function')?.annotations.includes('constructor'))
  );
}

/** In C++ a constant is private to each file, and much else may stand in a header. */
function isCppHeader(file: SourceFile): boolean {
  if (file.companion?.isCpp) return true;
  return CPP_WORDS.some((word) => mentions(file, word)) && !mentions(file, 'interface');
}

function check(variable: Variable, context: Context): void {
  const { name, storage, annotations, type } = variable;
  if (roleOf(variable) !== 'global' || (storage === 'extern' && !variable.value) || annotations.length > 0) return;
  const isCppOnly = (): boolean => isCppHeader(context.file) && (type.isConst || !context.file.companion);
  if (storage === 'static' ? servesAsConstant(variable, context.file) || isFilledAtLoad(variable) : isCppOnly()) return;
  const consequence =
    storage === 'static'
      ? 'every file that imports the header gets its own copy, and a change in one is not seen in the others'
      : 'every file that imports the header defines it again, and the second one fails to link';
  const mayBeConstant = mayServeAsConstant(variable, context.file) || standsAmongConstants(variable, context.file);
  const isDoubtful = storage === 'static' && mayBeConstant;
  context.report({
    node: variable,
    level: isDoubtful ? 'note' : 'warning',
    message: `${quote(name)} is defined in a header, so ${consequence}. ${storage === 'extern' ? 'Leave out the value' : 'Declare it `extern`'} here and define it in one implementation file${isDoubtful ? ', or make it `const`' : ''}.`,
  });
}

export const variableDefinedInHeader: Rule = {
  id: 'variable-defined-in-header',
  family: 'variables',
  level: 'warning',
  summary: 'A header defines a variable instead of declaring it',
  fixable: false,
  appliesTo: (file) => file.isHeader,
  nodes: { variable: check },
};
