import {
  isDocumented,
  isPublicHeader,
  quote,
  type Container,
  type Context,
  type Rule,
} from '../../../src/engine/api.js';

function check(container: Container, context: Context): void {
  const { name } = container;
  // A section that is labelled `@protected` and documented is offered to subclasses on purpose.
  const isOffered = container.ivars.some((ivar) => ivar.visibility === 'protected' && isDocumented(ivar));
  const ivars = container.ivars.filter(({ visibility }) => !isOffered || visibility !== 'protected');
  const exposed = ivars.find(({ visibility }) => visibility === 'public');
  const ivar = exposed ?? ivars[0];
  if (!ivar || container.form !== 'interface' || container.category !== undefined) return;
  const others = ivars.length > 1 ? ` and ${ivars.length - 1} more` : '';
  context.report({
    node: ivar,
    message: exposed
      ? `${quote(ivar.name)} is \`@public\`, so any code can change it without ${quote(name)} knowing. Offer a property instead.`
      : `The header of ${quote(name)} shows the ivar ${quote(ivar.name)}${others} to every file that imports it. Move ivars to the implementation.`,
  });
}

export const ivarInPublicHeader: Rule = {
  id: 'ivar-in-public-header',
  family: 'variables',
  level: 'note',
  summary: 'A public header declares ivars',
  fixable: false,
  clangWarnings: ['-Wobjc-interface-ivars'],
  appliesTo: isPublicHeader,
  nodes: { container: check },
};
