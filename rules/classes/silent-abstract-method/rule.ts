import {
  classOf,
  commentsOn,
  isDefined,
  literalTruth,
  methodTitle,
  nearbySubclassesOf,
  quote,
  unique,
  type ClassInfo,
  type Compound,
  type Context,
  type Method,
  type Rule,
} from '../../../src/engine/api.js';

const DEMANDS_OVERRIDE =
  /\babstract\b|\b(must|ha(ve|s) to|needs? to|required to)\b[^.\n]{0,30}\b(overrid|overwrit|implement)|subclass responsibility/i;
const IS_OPTIONAL = /\b(optional(ly)?|may|can|if|default)\b|\bsuper\b/i;

function doesNothing({ statements }: Compound): boolean {
  return statements.every(
    (statement) => statement.kind === 'return' && (!statement.value || literalTruth(statement.value) === false),
  );
}

/** One subclass without an override may have forgotten it, but several rely on the default. */
function isReliedOn({ selector, isClassMethod }: Method, owner: ClassInfo): boolean {
  const subclasses = nearbySubclassesOf(owner).map(classOf);
  return (
    subclasses.filter((subclass) => subclass?.implementation && !subclass.ownMethod(selector, isClassMethod)).length > 1
  );
}

function check(method: Method, context: Context): void {
  if (!method.body || !doesNothing(method.body)) return;
  const owner = classOf(method);
  const declaration = owner?.ownDeclaration(method.selector, method.isClassMethod);
  const remarks = unique([method, declaration]).filter(isDefined).map(commentsOn).join('\n');
  if (!DEMANDS_OVERRIDE.test(remarks) || IS_OPTIONAL.test(remarks)) return;
  if (owner && isReliedOn(method, owner)) return;
  context.report({
    node: method,
    message: `Subclasses must override ${quote(methodTitle(method))}, but when one forgets, this body hides the mistake. Raise an exception here.`,
  });
}

export const silentAbstractMethod: Rule = {
  id: 'silent-abstract-method',
  family: 'classes',
  level: 'note',
  summary: 'A method that subclasses must override fails silently',
  fixable: false,
  nodes: { method: check },
};
