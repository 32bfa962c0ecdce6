import { LiteralKind } from "assemblyscript";
import type { Expression } from "assemblyscript";

/** The value of a decorator's argument, if it is a literal from 0 to 255. */
export function byteLiteral(node: Expression | undefined): number | undefined {
  if (!node?.isLiteralKind(LiteralKind.Integer)) return undefined;
  const value = Number(node.range.toString().replaceAll("_", ""));
  return value <= 0xff ? value : undefined;
}
