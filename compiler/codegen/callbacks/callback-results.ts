// What a callback's result means to an array's method. A predicate's is tested, as by `if`. Only the
// sign of a comparator's counts, so the `a - b` of `sort((a, b) => a - b)` is compiled as a
// comparison: as a subtraction it would overflow, for unsigned integers at once.
import { BinaryOp, Constraints, Node, NodeKind, Token, Type } from "assemblyscript";
import type {
  BinaryExpression,
  Expression,
  ExpressionRef,
  ExpressionStatement,
  FunctionExpression,
  TernaryExpression,
} from "assemblyscript";
import { wideName } from "../../model/type-names.js";
import { returnedBy, unparenthesized } from "../../sources/tree.js";
import { CapturesLayer } from "./captures.js";

const TAKES_PREDICATE = /^(filter|some|every|find.*)$/;

export class CallbackResultsLayer extends CapturesLayer {
  private readonly differences = new WeakSet<Node>();
  private readonly conditions = new WeakSet<Node>();

  override compileExpression(node: Expression, type: Type, c?: Constraints): ExpressionRef {
    if (!this.conditions.has(node)) return super.compileExpression(node, type, c);
    const value = super.compileExpression(node, Type.bool);
    if (this.currentType === Type.bool) return value;
    const test = this.makeIsTrueish(value, this.currentType, node);
    this.currentType = Type.bool;
    return test;
  }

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

  protected markResults(
    method: string,
    { declaration: { body }, range }: FunctionExpression,
  ): void {
    if (!this.unit.isUsers(range)) return;
    const isBlock = body!.kind === NodeKind.Block;
    const results = isBlock ? returnedBy(body!) : [(body as ExpressionStatement).expression];
    if (TAKES_PREDICATE.test(method)) for (const result of results) this.conditions.add(result);
    if (method !== "sort") return;
    for (const difference of results.flatMap(differencesIn)) this.differences.add(difference);
  }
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
