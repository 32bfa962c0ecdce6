import { NodeKind } from "assemblyscript";
import type { Expression, ParenthesizedExpression, Range } from "assemblyscript";

export function unparenthesized(node: Expression): Expression {
  while (node.kind === NodeKind.Parenthesized) node = (node as ParenthesizedExpression).expression;
  return node;
}

export function isWithin(inner: Range, outer: Range): boolean {
  return inner.source === outer.source && outer.start <= inner.start && inner.end <= outer.end;
}
