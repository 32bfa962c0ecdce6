import { Node, NodeKind } from "assemblyscript";
import type { Expression, ReturnStatement } from "assemblyscript";

export function childrenOf(node: Node): Node[] {
  return Object.values(node).flatMap((value: unknown) =>
    [value].flat().filter((child) => child instanceof Node),
  );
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
