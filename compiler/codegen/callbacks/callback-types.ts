// The types that TypeScript infers for callbacks: the U of `map<U>` and `reduce<U>`, and the result
// of an arrow function.
import { isTypeOmitted, Node, NodeKind, ReportMode, Token, Type } from "assemblyscript";
import type {
  CallExpression,
  Expression,
  ExpressionStatement,
  Flow,
  ForOfStatement,
  FunctionExpression,
  FunctionPrototype,
  FunctionTypeNode,
  ReturnStatement,
  TypeNode,
  UnaryPrefixExpression,
  VariableDeclaration,
  VariableStatement,
} from "assemblyscript";
import { wideName } from "../../model/type-names.js";
import { childrenOf, unparenthesized } from "../../sources/tree.js";

const SCOPES = [NodeKind.Block, NodeKind.For, NodeKind.ForOf, NodeKind.Switch];

/** The type argument of an array's `map`, `reduce` or `reduceRight`, if it can be told. */
export function inferTypeArgument(
  { args: [first, initial] }: CallExpression,
  method: FunctionPrototype,
  flow: Flow,
  mode: ReportMode,
): Type | null {
  const callback = unparenthesized(first!) as FunctionExpression;
  // `map` passes nothing of the type that is sought.
  if (!initial) return resultOf(callback, parameterTypes(method, Type.i32), flow, mode);

  const { parameters, returnType } = callback.declaration.signature;
  const accumulator = parameters[0] && annotated(parameters[0].type, flow);
  if (accumulator) return accumulator;
  const declared = annotated(returnType, flow);
  const given = typeOf(initial, flow);
  if (!isNumber(initial)) {
    const isWider = given && initial.kind !== NodeKind.Null && declared?.isAssignableTo(given);
    return declared && !isWider ? declared : given;
  }
  // A bare `0` is an i32, unless more than that is added to it. A u8 gives way to any type.
  const sum = declared ?? resultOf(callback, parameterTypes(method, Type.u8), flow);
  return sum && (declared || wideName(sum) || sum.isLongIntegerValue) ? sum : given;
}

/** The type that a function gives for parameters of these types. */
export function resultOf(
  { declaration: { signature, body } }: FunctionExpression,
  types: Type[],
  host: Flow,
  mode = ReportMode.Swallow,
): Type | null {
  if (!isTypeOmitted(signature.returnType)) return annotated(signature.returnType, host);
  const flow = host.fork();
  signature.parameters.forEach((one, index) => declare(flow, one, types[index]));
  if (body!.kind === NodeKind.Expression) {
    return typeOf((body as ExpressionStatement).expression, flow, mode);
  }
  const results = returnsOf(body!, flow, mode);
  if (results.length === 0) return Type.void;
  // A number or null takes its type from the other results.
  const values = results.filter(([node]) => node.kind !== NodeKind.Null);
  const typed = values.filter(([node]) => !isNumber(node));
  const [first = null, ...rest] = (typed.length > 0 ? typed : values).map(([, type]) => type);
  const common = rest.reduce((a, b) => a && b && Type.commonType(a, b), first);
  return values.length < results.length && common?.isReference ? common.asNullable() : common;
}

export function annotated(node: TypeNode, flow: Flow): Type | null {
  if (isTypeOmitted(node)) return null;
  const { program, sourceFunction, contextualTypeArguments: known } = flow;
  return program.resolver.resolveType(node, flow, sourceFunction, known, ReportMode.Swallow);
}

/** What the method passes to its callback, if its type argument is `unknown`. */
function parameterTypes(method: FunctionPrototype, unknown: Type): Type[] {
  const known = new Map(method.getBoundClassOrInterface()!.contextualTypeArguments);
  known.set(method.typeParameterNodes![0]!.name.text, unknown);
  const { parameters } = method.functionTypeNode.parameters[0]!.type as FunctionTypeNode;
  const { resolver } = method.program;
  return parameters.map(({ type }) => resolver.resolveType(type, null, method.parent, known)!);
}

/** Each returned value and its type. The variables on the way are declared in `flow`. */
function returnsOf(node: Node, outer: Flow, mode: ReportMode): [Expression, Type | null][] {
  if (node.kind === NodeKind.Function) return [];
  const flow = SCOPES.includes(node.kind) ? outer.fork() : outer;
  if (node.kind === NodeKind.Return) {
    const { value } = node as ReturnStatement;
    return value ? [[unparenthesized(value), typeOf(value, flow, mode)]] : [];
  }
  if (node.kind === NodeKind.VariableDeclaration) {
    const { type, initializer } = node as VariableDeclaration;
    const known = type ? annotated(type, flow) : initializer && typeOf(initializer, flow, mode);
    declare(flow, node as VariableDeclaration, known);
    return [];
  }
  if (node.kind === NodeKind.ForOf) {
    const { variable, iterable, body } = node as ForOfStatement;
    const [item] = (variable as VariableStatement).declarations ?? [];
    const index = Node.createCompiledExpression(0, Type.i32, node.range);
    const element = Node.createElementAccessExpression(iterable, index, node.range);
    if (item) declare(flow, item, item.type ? annotated(item.type, flow) : typeOf(element, flow));
    return returnsOf(body, flow, mode);
  }
  return childrenOf(node).flatMap((child) => returnsOf(child, flow, mode));
}

function declare(flow: Flow, node: Node & { name: { text: string } }, type?: Type | null): void {
  const { text } = node.name;
  if (!type || type === Type.void || flow.getScopedLocal(text)) return;
  flow.addScopedDummyLocal(text, type, node);
}

function typeOf(node: Expression, flow: Flow, mode = ReportMode.Swallow): Type | null {
  const type = flow.program.resolver.resolveExpression(node, flow, Type.auto, mode);
  return type === Type.auto ? null : type;
}

function isNumber(expression: Expression): boolean {
  const node = unparenthesized(expression) as UnaryPrefixExpression;
  const isNegated = node.kind === NodeKind.UnaryPrefix && node.operator === Token.Minus;
  return isNegated ? isNumber(node.operand) : node.isNumericLiteral;
}
