// `sort((a, b) => a - b)`: only the sign of a comparator's result counts, so a difference there is
// compiled as a comparison. As a subtraction it would overflow, for unsigned integers at once.
import { Constraints, Node, NodeKind, Token, Type } from "assemblyscript";
import { BinaryOp } from "assemblyscript";
import type {
  BinaryExpression,
  Expression,
  ExpressionRef,
  ExpressionStatement,
  FunctionExpression,
  ReturnStatement,
  TernaryExpression,
} from "assemblyscript";
import { wideName } from "../model/shapes.js";
import { childrenOf } from "../sources/tree.js";
import { CapturesLayer } from "./captures.js";
import { unparenthesized } from "./core.js";

export class ComparatorsLayer extends CapturesLayer {
  private readonly differences = new WeakSet<Node>();

  override compileBinaryExpression(
    node: BinaryExpression,
    type: Type,
    constraints: Constraints,
  ): ExpressionRef {
    const isInteger = (operand: Expression): boolean => {
      const known = this.typeOf(operand);
      return known !== null && (known.isIntegerValue || wideName(known) !== undefined);
    };
    if (!this.differences.has(node) || !isInteger(node.left) || !isInteger(node.right)) {
      return super.compileBinaryExpression(node, type, constraints);
    }
    const { module } = this;
    const steps: ExpressionRef[] = [];
    const [left, right] = [this.hold(node.left, steps), this.hold(node.right, steps)];
    const compare = (operator: Token): ExpressionRef => {
      const comparison = Node.createBinaryExpression(operator, left, right, node.range);
      return this.compileExpression(comparison, Type.bool, Constraints.MustWrap);
    };
    steps.push(module.binary(BinaryOp.SubI32, compare(Token.GreaterThan), compare(Token.LessThan)));
    this.currentType = Type.i32;
    return module.block(null, steps, Type.i32.toRef());
  }

  protected markComparator({ declaration: { body }, range }: FunctionExpression): void {
    if (!this.unit.isUsers(range)) return;
    const isBlock = body!.kind === NodeKind.Block;
    const results = isBlock ? returnedBy(body!) : [(body as ExpressionStatement).expression];
    for (const difference of results.flatMap(differencesIn)) this.differences.add(difference);
  }
}

function returnedBy(node: Node): Expression[] {
  if (node.kind === NodeKind.Function) return [];
  if (node.kind !== NodeKind.Return) return childrenOf(node).flatMap(returnedBy);
  const { value } = node as ReturnStatement;
  return value ? [value] : [];
}

/** The subtractions whose value may be the result, as in `a.rank - b.rank || a.age - b.age`. */
function differencesIn(result: Expression): Expression[] {
  const node = unparenthesized(result);
  if (node.kind === NodeKind.Ternary) {
    const { ifThen, ifElse } = node as TernaryExpression;
    return [ifThen, ifElse].flatMap(differencesIn);
  }
  if (node.kind !== NodeKind.Binary) return [];
  const { operator, left, right } = node as BinaryExpression;
  if (operator === Token.Bar_Bar) return [left, right].flatMap(differencesIn);
  return operator === Token.Minus ? [node] : [];
}
