import {
  classesRequiringSuper,
  classOf,
  enclosing,
  fileOf,
  findDirect,
  insertLinesAfter,
  insertLinesAtStart,
  isManual,
  isOutletType,
  isSameValue,
  mayHideSuperCall,
  membersOf,
  methodsReachedFrom,
  methodTitle,
  neverCompletes,
  OTHER_LIFECYCLE_METHODS,
  quote,
  replace,
  returnsVoid,
  sdkBaseOf,
  storeAt,
  SUPER_LAST_METHODS,
  superCallsIn,
  unsafeFix,
  type ClassInfo,
  type Compound,
  type Context,
  type Edit,
  type Level,
  type Method,
  type Node,
  type Related,
  type Rule,
  type Statement,
} from '../../../src/engine/api.js';

interface Obligation {
  level: Level;
  consequence: string;
  related: Related[];
}

function isLifecycleMethod(selector: string): boolean {
  return classesRequiringSuper(selector) !== undefined || OTHER_LIFECYCLE_METHODS.has(selector);
}

function doesWork({ body, selector }: Method): boolean {
  const isSuperCall = (node: Node): boolean =>
    node.kind === 'expressionStatement' && node.expression.kind === 'message' && node.expression.selector === selector;
  return body?.statements.some((statement) => !isSuperCall(statement)) ?? false;
}

function haveSameEffect(a: Statement, b: Statement): boolean {
  if (a.kind !== 'expressionStatement' || b.kind !== 'expressionStatement') return false;
  const [first, second] = [storeAt(a.expression), storeAt(b.expression)];
  if (!first?.target || !second?.target) return isSameValue(a.expression, b.expression);
  return isSameValue(first.target, second.target) && isSameValue(first.value, second.value);
}

function repeatsWork({ body }: Method, inherited: Method): boolean {
  const isRepeated = (statement: Statement): boolean =>
    body?.statements.some((own) => haveSameEffect(own, statement)) ?? false;
  return inherited.body?.statements.every(isRepeated) ?? false;
}

function obligationFromProject(method: Method, superclass: ClassInfo): Obligation | undefined {
  const { selector, isClassMethod } = method;
  const marked = superclass.lineage
    .map((ancestor) => ancestor.ownDeclaration(selector, isClassMethod))
    .find((declaration) => declaration?.annotations.some((name) => /requires_super/i.test(name)));
  if (marked)
    return {
      level: 'warning',
      consequence: 'which its declaration requires',
      related: [{ node: marked, message: 'It is marked as requiring super here.' }],
    };
  const inherited = isLifecycleMethod(selector) ? superclass.findMethod(selector) : undefined;
  // An empty override can only be there to switch the inherited work off.
  if (!inherited || !doesWork(inherited) || !doesWork(method) || repeatsWork(method, inherited)) return undefined;
  const consequence = `so the work that ${quote(classOf(inherited)?.name ?? superclass.name)} does there is skipped`;
  return { level: 'warning', consequence, related: [{ node: inherited, message: 'This never runs.' }] };
}

/** With no outlet and its set-up in an initializer that a nib does not call, its empty `awakeFromNib` is a leftover. */
function isBuiltInCode(owner: ClassInfo): boolean {
  const hasOutlet = membersOf(owner).some(({ type }) => isOutletType(type));
  return (
    !hasOutlet && owner.ownMethod('initWithStyle:reuseIdentifier:') !== undefined && !owner.ownMethod('initWithCoder:')
  );
}

function obligationFromSdk(method: Method, owner: ClassInfo, superclass: ClassInfo): Obligation | undefined {
  const { selector } = method;
  if (!superclass.isKindOf(...(classesRequiringSuper(selector) ?? []))) return undefined;
  // These are empty in the SDK today: `viewDidLoad` everywhere, and `awakeFromNib` outside UIKit.
  const isPrecaution =
    selector === 'viewDidLoad' ||
    (selector === 'awakeFromNib' &&
      (!superclass.isKindOf('UIResponder') || (!doesWork(method) && isBuiltInCode(owner))));
  return {
    level: isPrecaution ? 'note' : 'warning',
    consequence: isPrecaution
      ? `so any work that ${quote(superclass.name)} does there is skipped`
      : `which ${quote(sdkBaseOf(superclass)?.name ?? superclass.name)} expects of every override`,
    related: [],
  };
}

function obligationOf(method: Method, owner: ClassInfo): Obligation | undefined {
  if (method.selector === 'dealloc') {
    const isNeeded = owner.superclassName !== undefined && isManual(fileOf(method));
    return isNeeded
      ? { level: 'warning', consequence: 'so without ARC the object is never freed', related: [] }
      : undefined;
  }
  return (
    owner.superclass &&
    (obligationFromProject(method, owner.superclass) ?? obligationFromSdk(method, owner, owner.superclass))
  );
}

function superCallFor({ selector, parameters }: Method): string {
  const labels = selector.split(':');
  return `[super ${parameters.map(({ name }, index) => `${labels[index]}:${name}`).join(' ') || selector}]`;
}

function insertionFor(method: Method, body: Compound): Edit | undefined {
  const last = SUPER_LAST_METHODS.has(method.selector) ? body.statements.at(-1) : undefined;
  if (!returnsVoid(method) || (last && findDirect(method, 'return').length > 0)) return undefined;
  const statement = `${superCallFor(method)};`;
  return last ? insertLinesAfter(last, statement) : insertLinesAtStart(body, statement);
}

function callsSuper(method: Method, selector: string): boolean {
  return superCallsIn(method).some((call) => call.selector === selector);
}

function check(method: Method, context: Context): void {
  const { body, selector } = method;
  const owner = body && enclosing(method, 'container')?.category === undefined ? classOf(method) : undefined;
  if (!body || !owner) return;
  const obligation = callsSuper(method, selector) ? undefined : obligationOf(method, owner);
  if (!obligation || mayHideSuperCall(method) || neverCompletes(method)) return;
  if (methodsReachedFrom(method).some((helper) => helper.parent === method.parent && callsSuper(helper, selector)))
    return;
  // An empty override puts the inherited work off until another method asks for it.
  if (body.statements.length === 0 && owner.methods.some((other) => callsSuper(other, selector))) return;

  const wrong = superCallsIn(method).find((call) => isLifecycleMethod(call.selector));
  const rightCall = superCallFor(method);
  const edit = wrong ? replace(wrong, rightCall) : insertionFor(method, body);
  context.report({
    node: wrong ?? method,
    level: wrong ? 'warning' : obligation.level,
    message: `${quote(methodTitle(method))} ${wrong ? `calls ${quote(wrong)} instead of` : 'does not call'} ${quote(rightCall)}, ${obligation.consequence}.`,
    related: obligation.related,
    fix: unsafeFix("The superclass's version then starts to run.", edit),
  });
}

export const missingSuperCall: Rule = {
  id: 'missing-super-call',
  family: 'lifecycle',
  level: 'warning',
  summary: 'An override does not call the super method that it must',
  fixable: true,
  clangWarnings: ['-Wobjc-missing-super-calls'],
  nodes: { method: check },
};
