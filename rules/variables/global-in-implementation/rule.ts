import {
  classOf,
  declaredTypeOf,
  declaredWith,
  enclosing,
  indentUnitOf,
  insertAt,
  invocationTaking,
  isExported,
  isInDispatchOnce,
  isWritten,
  literalTruth,
  livesForever,
  messageSentTo,
  nameOf,
  namesMentionedIn,
  outerSpan,
  quote,
  referencesTo,
  remove,
  roleOf,
  textOf,
  unsafeFix,
  valueAssignedTo,
  type Container,
  type Context,
  type Expression,
  type Fix,
  type Identifier,
  type Node,
  type Rule,
  type Type,
  type Variable,
} from '../../../src/engine/api.js';

/** Whether it is assigned as a whole or, for a struct or a C array, in a field or an element. */
function isChanged(place: Expression, hasParts: boolean): boolean {
  const { parent } = place;
  if (parent?.kind === 'unary' && parent.operator === '&') {
    // An address that serves as a key or a token is not written through.
    const call = invocationTaking(parent);
    return call !== undefined && !/^(objc_|dispatch_once)|context:$/.test(nameOf(call));
  }
  if (!hasParts || isWritten(place)) return isWritten(place);
  if (parent?.kind === 'subscript') return parent.object === place && isChanged(parent, hasParts);
  const field = messageSentTo(place);
  return field?.dotName !== undefined && (field.args.length > 0 || isChanged(field, hasParts));
}

function isWrittenByInstance(reference: Identifier, type: Type): boolean {
  if (enclosing(reference, 'method')?.isClassMethod !== false) return false;
  // What runs once is meant to be shared.
  const runsOnce = isInDispatchOnce(reference);
  return !runsOnce && isChanged(reference, type.category === 'struct' || type.isArray === true);
}

function startsAsZero({ value }: Variable): boolean {
  return !value || literalTruth(value) === false;
}

/** Instances cannot disagree about a variable that is only ever reset. */
function staysZero(variable: Variable): boolean {
  const values = referencesTo(variable).filter(isWritten).map(valueAssignedTo);
  return startsAsZero(variable) && values.length > 0 && values.every((value) => value && literalTruth(value) === false);
}

/** Every instance copies the same setting of the app into it. */
function holdsSetting(variable: Variable): boolean {
  const values = referencesTo(variable).filter(isWritten).map(valueAssignedTo);
  const readsSettings = (value: Expression | undefined): boolean =>
    value !== undefined &&
    namesMentionedIn(value).some((name) => /settings|preferences|UserDefaults|mainBundle/i.test(name));
  return values.length > 0 && values.every(readsSettings);
}

function fixFor(variable: Variable, container: Container): Fix | undefined {
  const isInstanceOnly = referencesTo(variable).every(
    (use) => enclosing(use, 'method')?.isClassMethod === false && enclosing(use, 'container') === container,
  );
  const isAlone = declaredWith(variable).length === 1;
  if (!startsAsZero(variable) || !isInstanceOnly || !isAlone || container.category !== undefined) return undefined;

  // The ivar would stand above a type or a constant that it may need.
  const mayBeNeeded = (node: Node): boolean =>
    node.kind === 'variable'
      ? node.type.isConst && variable.type.isArray === true
      : node.kind === 'typedef' || node.kind === 'enum';
  if (container.members.some((member) => member.start < variable.start && mayBeNeeded(member))) return undefined;

  const written = textOf(variable, {
    start: variable.start,
    end: variable.value ? outerSpan(variable.value).start : variable.end,
  });
  const line = `\n${indentUnitOf(variable)}${written.replace(/\s*[=;]\s*$/, '')};`;
  const { ivarBraces, nameSpan, superclass } = container;
  if (!ivarBraces && superclass) return undefined;
  const addition = ivarBraces ? insertAt(ivarBraces.start + 1, line) : insertAt(nameSpan.end, ` {${line}\n}`);
  return unsafeFix(
    'Each instance then has its own value. If sharing is meant, write `static` instead.',
    addition,
    remove(variable),
  );
}

function check(variable: Variable, context: Context): void {
  const container = variable.parent;
  if (container?.kind !== 'container' || container.form !== 'implementation' || roleOf(variable) !== 'global') return;
  if (variable.storage || variable.type.isConst || isExported(variable)) return;
  const write = referencesTo(variable).find((reference) => isWrittenByInstance(reference, declaredTypeOf(variable)));
  const owner = write && classOf(write);
  if (!write || !owner || staysZero(variable)) return;
  const mayBeMeant = livesForever(owner) || holdsSetting(variable) || /^g[A-Z_]/.test(variable.name);
  const harm = mayBeMeant ? '. If that is meant, make it `static`' : ", and one instance overwrites another's value";
  context.report({
    node: variable,
    level: mayBeMeant ? 'note' : 'error',
    message: `${quote(variable.name)} stands outside the ivar braces, so it is a global: every ${quote(owner.name)} shares it${harm}.`,
    related: [{ node: write, message: 'An instance method writes it here.' }],
    fix: fixFor(variable, container),
  });
}

export const globalInImplementation: Rule = {
  id: 'global-in-implementation',
  family: 'variables',
  level: 'error',
  summary: 'A variable that looks like an ivar is a global',
  fixable: true,
  supersedes: ['global-linkage'],
  nodes: { variable: check },
};
