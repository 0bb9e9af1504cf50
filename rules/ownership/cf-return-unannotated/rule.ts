import {
  declaredTypeOf,
  invocationsIn,
  isResultUnused,
  localOf,
  methodTitle,
  nameOf,
  ownedResourcesIn,
  promisesOwnership,
  quote,
  resultsOf,
  selfMemberOf,
  valuesOf,
  type Context,
  type Method,
  type Rule,
} from '../../../src/engine/api.js';

/** A method that hands out what self keeps lends its result: an owned one on another path is a leak, not its contract. */
function lendsResult(method: Method): boolean {
  if (invocationsIn(method).some((call) => isResultUnused(call) && nameOf(call).endsWith('Retain'))) return false;
  return resultsOf(method).some((result) => {
    const local = localOf(result);
    return (local ? valuesOf(local) : [result]).some((value) => selfMemberOf(value) !== undefined);
  });
}

function check(method: Method, context: Context): void {
  if (!method.body || declaredTypeOf(method).category !== 'cf') return;
  const resource = ownedResourcesIn(method).find(({ kind, returns }) => kind === 'cf' && returns.length > 0);
  if (!resource || promisesOwnership(method) || lendsResult(method)) return;
  context.report({
    node: method,
    message: `${quote(methodTitle(method))} returns a ${quote(method.returns.name)} that its caller must release, but neither its name nor \`CF_RETURNS_RETAINED\` says so.`,
    related: [{ node: resource.node, message: 'The reference is acquired here.' }],
  });
}

export const cfReturnUnannotated: Rule = {
  id: 'cf-return-unannotated',
  family: 'ownership',
  level: 'note',
  summary: 'A method returns an owned Core Foundation object without saying so',
  fixable: false,
  nodes: { method: check },
};
