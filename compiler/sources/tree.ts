import { Node } from "assemblyscript";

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
