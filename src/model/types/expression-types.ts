import type {
  Binary,
  Call,
  Expression,
  Identifier,
  Message,
  Method,
  Property,
  TypeName,
  Variable,
} from '../../syntax/index.js';
import { classNamed, classOf, type ClassInfo } from '../classes/classes.js';
import { memberWithIvar, selectorSentBy, selfMemberOf } from '../classes/members.js';
import { protocolMember } from '../classes/protocols.js';
import { cached, firstDefined, nameSet, perObject } from '../collections.js';
import { enclosing, findAll } from '../nodes.js';
import { fileOf, perNode, type SourceFile } from '../project/source-file.js';
import { variableOf } from '../scopes.js';
import { sdkConstantType, sdkFunctionType, sdkMemberType } from '../sdk/members.js';
import { sdkFieldType } from '../sdk/struct-fields.js';
import { familyOf } from '../selectors.js';
import { visibleSymbols } from '../symbols.js';
import { isSuper } from '../values/self.js';
import { plainTypeName, resolveType, resolveTypeIn, type Type } from './types.js';

const TRUTH_OPERATORS = nameSet('== != < > <= >= && ||');
const RETURNS_RECEIVER = nameSet('retain autorelease self');
const NARROW_INTEGERS = nameSet('int short char BOOL bool');

/** Who gets a message. */
export interface Receiver {
  /** Undefined for `id` and for a class that the project does not show. */
  class: ClassInfo | undefined;
  /** The class's name, even when nothing else is known about it. */
  className: string | undefined;
  /** The class object rather than an instance. */
  isClass: boolean;
  protocols: readonly string[];
}

/** The class name that an expression spells: `NSString`, or `[NSString class]`. */
export function classNameIn(expression: Expression | undefined): string | undefined {
  if (expression?.kind === 'message' && expression.selector === 'class') return classNameIn(expression.receiver);
  if (expression?.kind !== 'identifier' || !/^_*[A-Z]/.test(expression.name)) return undefined;
  const { name } = expression;
  if (variableOf(expression) ?? selfMemberOf(expression)) return undefined;
  return sdkConstantType(name) && !classNamed(name, fileOf(expression)) ? undefined : name;
}

export const receiverOf = perNode((message: Message): Receiver => {
  const { receiver } = message;
  const of = (info: ClassInfo | undefined, isClass: boolean, className = info?.name): Receiver => ({
    class: info,
    className,
    isClass,
    protocols: [],
  });
  const isOwnReceiver =
    receiver.kind === 'identifier' && (receiver.name === 'self' || isSuper(receiver)) && !receiver.casts;
  const method = isOwnReceiver ? enclosing(message, 'method') : undefined;
  if (method) {
    const own = classOf(method);
    return isSuper(receiver)
      ? of(own?.superclass, method.isClassMethod, own?.superclassName)
      : of(own, method.isClassMethod);
  }
  const className = classNameIn(receiver);
  if (className) return of(classNamed(className, fileOf(message)), true, className);
  if (receiver.kind === 'message' && receiver.selector === 'class') return { ...receiverOf(receiver), isClass: true };
  const type = typeOf(receiver);
  const isNamed = type?.pointers === 1 && (type.category === 'object' || type.category === 'unknown');
  return {
    ...of(type?.class, type?.category === 'class', isNamed ? type.name : undefined),
    protocols: type?.protocols ?? [],
  };
});

/** Whether the message goes to one of these classes, a subclass, or an instance of either. */
export function isSentTo(message: Message, ...classNames: string[]): boolean {
  const receiver = receiverOf(message);
  return receiver.class?.isKindOf(...classNames) ?? classNames.includes(receiver.className ?? '');
}

/** The project's declaration of the method or property that a message uses. */
export function declarationOf(message: Message): Method | Property | undefined {
  const receiver = receiverOf(message);
  return (
    receiver.class?.findDeclaration(selectorSentBy(message, receiver.class, receiver.isClass), receiver.isClass) ??
    protocolMember(
      receiver.protocols,
      message.selector,
      receiver.isClass,
      typeOf(message.receiver)?.viewer ?? fileOf(message),
    )
  );
}

/** The type of a variable, property or method result, with `auto` and `typeof` inferred from the initializer. */
export const declaredTypeOf = perNode((node: Variable | Property | Method): Type => {
  const type = resolveType(node.kind === 'method' ? node.returns : node.type, node);
  const isInferred = node.kind === 'variable' && (type.name === 'auto' || type.name === 'typeof');
  const value = isInferred && !mentionsItself(node) ? node.value : undefined;
  const inferred = value && typeOf(value);
  return inferred
    ? { ...inferred, ownership: type.ownership, qualifiers: type.qualifiers, nullability: undefined }
    : type;
});

function mentionsItself(variable: Variable): boolean {
  return findAll(variable, 'identifier').some(({ name }) => name === variable.name);
}

const plainTypesIn = perObject<SourceFile, Map<string, Type>[]>(() => []);

function named(name: string, at: Expression, pointers = 0): Type {
  const file = fileOf(at);
  const known = (plainTypesIn(file)[pointers] ??= new Map());
  return cached(known, name, () => resolveTypeIn(plainTypeName(name, pointers), file));
}

const instanceTypeIn = perNode((method: Method) => resolveType(plainTypeName('instancetype'), method));

function typeOfIdentifier(identifier: Identifier): Type | undefined {
  const method =
    identifier.name === 'self' || identifier.name === 'super' ? enclosing(identifier, 'method') : undefined;
  if (method) return method.isClassMethod ? named('Class', identifier) : instanceTypeIn(method);
  if (identifier.name === '_cmd') return named('SEL', identifier);
  const declaration = variableOf(identifier) ?? selfMemberOf(identifier)?.declaration;
  if (declaration?.kind === 'variable' || declaration?.kind === 'property') return declaredTypeOf(declaration);
  const owner = visibleSymbols(identifier.name, fileOf(identifier)).find(({ kind }) => kind === 'enumerator')?.parent;
  if (owner?.kind === 'enum')
    return { ...named('int', identifier), name: owner.name ?? 'int', category: 'enum', enum: owner };
  const constant = sdkConstantType(identifier.name);
  return constant && resolveType(constant, identifier);
}

/** Puts a collection's type arguments in the place of the SDK table's `Element` and `Key`. */
function specialize(written: TypeName, collection: Type | undefined): TypeName {
  const given = collection?.typeArguments ?? [];
  if (written.name === 'Element') return given.at(-1) ?? plainTypeName('id');
  if (written.name === 'Key') return given[0] ?? plainTypeName('id');
  return { ...written, typeArguments: written.typeArguments.map((argument) => specialize(argument, collection)) };
}

/** Whatever an `id` is, these selectors give the same type, since the compiler must pick one declaration for them. */
function classesImpliedBy({ selector, dotName }: Message, { className, isClass, protocols }: Receiver): string[] {
  if (dotName || className || isClass || protocols.length > 0) return [];
  if (selector === 'count') return ['NSArray'];
  return selector.endsWith('Value') ? ['NSNumber'] : [];
}

function typeOfMessage(message: Message): Type | undefined {
  const { selector } = message;
  if (message.dotName && message.args[0]) return typeOf(message.args[0]);
  const struct = message.dotName ? typeOf(message.receiver) : undefined;
  const field = struct?.category === 'struct' ? sdkFieldType(struct.name, selector) : undefined;
  if (field) return resolveType(field, message);
  const receiver = receiverOf(message);
  const instance = (): Type | undefined => {
    if (!receiver.isClass) return typeOf(message.receiver);
    return receiver.className ? { ...named(receiver.className, message, 1), category: 'object' } : undefined;
  };
  const declaration = declarationOf(message);
  const declared = declaration && (declaration.kind === 'method' ? declaration.returns : declaration.type);
  const family = familyOf(selector);
  const isConstructor = receiver.isClass
    ? family === 'alloc' || selector === 'new'
    : family === 'init' || RETURNS_RECEIVER.has(selector);
  if (declared?.name === 'instancetype' || (isConstructor && (!declared || declared.name === 'id'))) return instance();
  if (declaration) return declaredTypeOf(declaration);

  const sdkClasses = receiver.class?.lineage.map(({ name }) => name) ?? classesImpliedBy(message, receiver);
  const isObject = sdkClasses.length > 0 || receiver.isClass || typeOf(message.receiver)?.category === 'object';
  const written = firstDefined(isObject ? [...sdkClasses, 'NSObject'] : [], (name) =>
    sdkMemberType(name, selector, receiver.isClass),
  );
  if (!written) return undefined;
  if (written.name === 'instancetype') return instance();
  const collection = typeOf(message.receiver);
  return resolveTypeIn(specialize(written, collection), collection?.viewer ?? fileOf(message));
}

function typeOfCall(call: Call): Type | undefined {
  const callee = typeOf(call.callee);
  if (callee?.block) return resolveTypeIn(callee.block.returns, callee.viewer);
  if (!call.name) return undefined;
  const written = sdkFunctionType(call.name);
  if (written) return resolveType(written, call);
  const declaration = visibleSymbols(call.name, fileOf(call)).find((symbol) => symbol.kind === 'function');
  return declaration && resolveType(declaration.returns, declaration);
}

function typeOfBinary(binary: Binary): Type | undefined {
  if (TRUTH_OPERATORS.has(binary.operator)) return named('BOOL', binary);
  const [left, right] = [typeOf(binary.left), typeOf(binary.right)];
  if (binary.operator === ',') return right;
  if (left?.category === 'float') return left;
  if (right?.category === 'float') return right;
  if (!left || !right || left.category === 'unknown' || right.category === 'unknown') return undefined;
  return NARROW_INTEGERS.has(left.name) && !['<<', '>>'].includes(binary.operator) ? right : left;
}

function pointee(type: Type | undefined): Type | undefined {
  if (type?.isArray) return resolveTypeIn({ ...type, isArray: false }, type.viewer);
  return type && type.pointers > 0
    ? resolveTypeIn({ ...type, pointers: type.pointers - 1, nullability: undefined }, type.viewer)
    : undefined;
}

/** The type that the expression has before any cast. */
export const uncastTypeOf = perNode((expression: Expression): Type | undefined => {
  switch (expression.kind) {
    case 'identifier':
      return typeOfIdentifier(expression);
    case 'message':
      return typeOfMessage(expression);
    case 'call':
      return typeOfCall(expression);
    case 'binary':
      return typeOfBinary(expression);
    case 'string':
      return named(expression.isObject ? 'NSString' : 'char', expression, 1);
    case 'number':
      return named(expression.isFloat ? 'double' : 'int', expression);
    case 'boolean':
      return named('BOOL', expression);
    case 'boxed':
      return named(
        typeOf(expression.value)?.name === 'char' && typeOf(expression.value)?.category === 'pointer'
          ? 'NSString'
          : 'NSNumber',
        expression,
        1,
      );
    case 'array':
      return named('NSArray', expression, 1);
    case 'dictionary':
      return named('NSDictionary', expression, 1);
    case 'selector':
      return named('SEL', expression);
    case 'block':
      return named('^', expression);
    case 'assignment':
      return typeOf(expression.target);
    case 'ternary':
      return typeOf(expression.whenTrue ?? expression.condition) ?? typeOf(expression.whenFalse);
    case 'unevaluated':
      return expression.operator === 'sizeof' ? named('size_t', expression) : undefined;
    case 'arrow': {
      const owner = typeOf(expression.object)?.class;
      const member = owner && memberWithIvar(owner, expression.name);
      return member && resolveType(member.type, member.declaration);
    }
    case 'subscript': {
      const object = typeOf(expression.object);
      if (object?.category === 'pointer') return pointee(object);
      return object?.category === 'object'
        ? resolveTypeIn(specialize(plainTypeName('Element'), object), object.viewer)
        : undefined;
    }
    case 'unary': {
      if (expression.operator === '!') return named('BOOL', expression);
      const operand = typeOf(expression.operand);
      if (expression.operator === '*') return pointee(operand);
      if (expression.operator !== '&' || !operand) return operand;
      return { ...operand, pointers: operand.pointers + 1, category: 'pointer', class: undefined };
    }
    default:
      return undefined;
  }
});

/** The static type, after casts; undefined when the code does not tell. */
export function typeOf(expression: Expression | undefined): Type | undefined {
  const cast = expression?.casts?.[0];
  return expression && (cast ? resolveType(cast.type, expression) : uncastTypeOf(expression));
}
