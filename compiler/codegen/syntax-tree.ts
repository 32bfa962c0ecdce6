// Walks AssemblyScript's syntax tree, which has no visitor of its own.
import { Expression, NodeKind, Statement, SwitchCase } from "assemblyscript";
import type { FunctionExpression, Node } from "assemblyscript";

/** These hold identifiers that name something, and do not read it. */
const NAMING_KEYS = new Set(["name", "names", "property"]);

/** The statements and expressions directly in `node`. Types are left out. */
export function childrenOf(node: Node): Node[] {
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
  return isFunction(node) ? [node] : [node, ...childrenOf(node).flatMap(descendantsOf)];
}

export function isFunction(node: Node): node is FunctionExpression {
  return node.kind === NodeKind.Function;
}
