// The names that a nested function mentions, by syntax alone: its own variables are among them.
import { CommonFlags, NodeKind } from "assemblyscript";
import type {
  BinaryExpression,
  FunctionExpression,
  IdentifierExpression,
  Node,
  TypeName,
  VariableDeclaration,
} from "assemblyscript";
import { isAssignment } from "../../integers/flags.js";
import { childrenOf, nodesOf, unparenthesized } from "../../sources/tree.js";

export interface Mentions {
  /** Without those that it declares with `var`, which hide the host's in all of the function. */
  names: Set<string>;
  assigned: Set<string>;
  types: Set<string>;
}

export function mentionsOf({ declaration }: FunctionExpression): Mentions {
  const mentions: Mentions = { names: new Set(), assigned: new Set(), types: new Set() };
  for (const node of nodesOf(declaration)) {
    if (node.kind === NodeKind.Identifier) mentions.names.add((node as IdentifierExpression).text);
    if (node.kind === NodeKind.TypeName) mentions.types.add((node as TypeName).identifier.text);
    if (node.kind !== NodeKind.Binary || !isAssignment(node as BinaryExpression)) continue;
    const target = unparenthesized((node as BinaryExpression).left) as IdentifierExpression;
    if (target.kind === NodeKind.Identifier) mentions.assigned.add(target.text);
  }
  for (const name of varsOf(declaration)) mentions.names.delete(name);
  return mentions;
}

function varsOf(node: Node): string[] {
  if (node.kind === NodeKind.Function) return [];
  if (node.kind !== NodeKind.VariableDeclaration) return childrenOf(node).flatMap(varsOf);
  const declaration = node as VariableDeclaration;
  return declaration.isAny(CommonFlags.Let | CommonFlags.Const) ? [] : [declaration.name.text];
}
