// Walks AssemblyScript's syntax tree, which has no visitor of its own.
import { Expression, Node, NodeKind, Statement, SwitchCase } from "assemblyscript";
import type {
  FunctionExpression,
  ParenthesizedExpression,
  Range,
  ReturnStatement,
} from "assemblyscript";

export function unparenthesized(node: Expression): Expression {
  while (node.kind === NodeKind.Parenthesized) node = (node as ParenthesizedExpression).expression;
  return node;
}

export function isWithin(inner: Range, outer: Range): boolean {
  return inner.source === outer.source && outer.start <= inner.start && inner.end <= outer.end;
}

export function childrenOf(node: Node): Node[] {
  // Whole trees pass through here several times a build, and `flat` is slow.
  const children: Node[] = [];
  for (const value of Object.values(node) as unknown[]) {
    if (value instanceof Node) children.push(value);
    else if (Array.isArray(value))
      for (const item of value) if (item instanceof Node) children.push(item);
  }
  return children;
}

/** A node and all that is written in it, the outer ones first. */
export function nodesOf(root: Node): Node[] {
  const nodes = new Set([root]);
  for (const node of nodes) for (const child of childrenOf(node)) nodes.add(child);
  return [...nodes];
}

/** The values of the `return` statements in a function's body. */
export function returnedBy(node: Node): Expression[] {
  if (node.kind === NodeKind.Function) return [];
  if (node.kind !== NodeKind.Return) return childrenOf(node).flatMap(returnedBy);
  const { value } = node as ReturnStatement;
  return value ? [value] : [];
}

/** These hold identifiers that name something, and do not read it. */
const NAMING_KEYS = new Set(["name", "names", "property"]);

/** The statements and expressions directly in `node`. Types are left out. */
export function codeIn(node: Node): Node[] {
  if (node.kind === NodeKind.Break || node.kind === NodeKind.Continue) return [];
  return Object.entries(node)
    .flatMap(([key, value]): unknown[] => (NAMING_KEYS.has(key) ? [] : [value].flat()))
    .filter(
      (child) =>
        child instanceof Expression || child instanceof Statement || child instanceof SwitchCase,
    );
}

/** `node` and everything in it, except the insides of functions. */
export function descendantsOf(node: Node): Node[] {
  return isFunction(node) ? [node] : [node, ...codeIn(node).flatMap(descendantsOf)];
}

export function isFunction(node: Node): node is FunctionExpression {
  return node.kind === NodeKind.Function;
}
