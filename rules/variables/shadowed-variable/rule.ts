import {
  areAlternatives,
  classOf,
  enclosing,
  isSelfAlias,
  memberWithIvar,
  quote,
  roleOf,
  variableHiddenBy,
  type Context,
  type Node,
  type Rule,
  type Variable,
} from '../../../src/engine/api.js';

function hiddenIvar(variable: Variable): Node | undefined {
  const owner = enclosing(variable, 'method')?.isClassMethod === false ? classOf(variable) : undefined;
  const member = owner && memberWithIvar(owner, variable.name);
  return member && (member.ivar ?? member.declaration);
}

function check(variable: Variable, context: Context): void {
  const role = roleOf(variable);
  if ((role !== 'local' && role !== 'staticLocal') || variable.name === 'self') return;
  const outer = variableHiddenBy(variable);
  const hidden = outer ?? hiddenIvar(variable);
  if (!hidden || hidden.macro || isSelfAlias(variable) || areAlternatives(variable, hidden)) return;
  // Two in one scope are a redefinition, which only a branch that is never compiled can hold.
  if (hidden.parent === variable.parent) return;
  const what = outer ? `the ${roleOf(outer) === 'parameter' ? 'parameter' : 'outer variable'}` : 'the ivar';
  context.report({
    node: variable,
    span: variable.macro ? undefined : variable.nameSpan,
    message: `This ${quote(variable.name)} hides ${what} of the same name, so code that means one can get the other. Rename it.`,
    related: [{ node: hidden, message: 'The hidden one is declared here.' }],
  });
}

export const shadowedVariable: Rule = {
  id: 'shadowed-variable',
  family: 'variables',
  level: 'note',
  summary: 'A local hides another local, a parameter or an ivar',
  fixable: false,
  clangWarnings: ['-Wshadow', '-Wshadow-ivar'],
  nodes: { variable: check },
};
