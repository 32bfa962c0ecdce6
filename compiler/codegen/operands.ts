// Brings the operands of the user's operators to types in which the result is the expected one.
import { Constraints, Node, NodeKind, Token, Type } from "assemblyscript";
import type {
  BinaryExpression,
  CallExpression,
  CompiledExpression,
  Expression,
  ExpressionRef,
} from "assemblyscript";
import { typeName, wideName } from "../model/shapes.js";
import { ArithmeticLayer } from "./arithmetic.js";
import { constantOf } from "./integers.js";

const SHIFTS = [
  Token.LessThan_LessThan,
  Token.GreaterThan_GreaterThan,
  Token.GreaterThan_GreaterThan_GreaterThan,
];
const SHIFT_ASSIGNMENTS = [
  Token.LessThan_LessThan_Equals,
  Token.GreaterThan_GreaterThan_Equals,
  Token.GreaterThan_GreaterThan_GreaterThan_Equals,
];
const ARITHMETIC = [Token.Plus, Token.Minus, Token.Asterisk, Token.Slash, Token.Percent];

/** The sign of `a - b` that each comparison tests for, and whether it wants that or the opposite. */
const ORDERINGS = new Map([
  [Token.LessThan, { sign: -1, holds: true }],
  [Token.GreaterThan, { sign: 1, holds: true }],
  [Token.LessThan_Equals, { sign: 1, holds: false }],
  [Token.GreaterThan_Equals, { sign: -1, holds: false }],
]);

export class OperandsLayer extends ArithmeticLayer {
  override compileBinaryExpression(
    node: BinaryExpression,
    type: Type,
    constraints: Constraints,
  ): ExpressionRef {
    const { operator } = node;
    const compile = (left: Expression, right: Expression): ExpressionRef => {
      const prepared = Node.createBinaryExpression(operator, left, right, node.range);
      return super.compileBinaryExpression(prepared, type, constraints);
    };
    if (!this.unit.isUsers(node.range)) {
      return super.compileBinaryExpression(node, type, constraints);
    }
    if (SHIFTS.includes(operator)) {
      // AssemblyScript would work out `1 << 64` in 32 bits where a u128 is expected.
      const left = this.operand(node.left, wideName(type) ? type : type.intType);
      return compile(left, this.shiftCount(node, this.currentType));
    }
    if (SHIFT_ASSIGNMENTS.includes(operator)) {
      return compile(node.left, this.shiftCount(node, this.typeOf(node.left)));
    }

    const ordering = ORDERINGS.get(operator);
    const rightType = ordering || ARITHMETIC.includes(operator) ? this.typeOf(node.right) : null;
    if (rightType && wideName(rightType) && this.typeOf(node.left)?.isIntegerValue) {
      return compile(this.operand(node.left, rightType, Constraints.ConvImplicit), node.right);
    }
    if (!ordering || !rightType?.isIntegerValue) {
      return super.compileBinaryExpression(node, type, constraints);
    }
    const left = this.operand(node.left, Type.auto);
    if (!left.type.isIntegerValue) return compile(left, node.right);
    const right = this.operand(node.right, left.type);
    const isSameSign = left.type.isSignedIntegerValue === right.type.isSignedIntegerValue;
    if (isSameSign || !right.type.isIntegerValue) return compile(left, right);
    const types = [left.type, right.type];
    const sign = this.callSdk("internal/checked/compare", types, [left.expr, right.expr]);
    const wanted = this.module.i32(ordering.sign);
    this.currentType = Type.bool;
    return (ordering.holds ? this.makeEq : this.makeNe).call(this, sign, wanted, Type.i32, node);
  }

  /** `min`, `max` and `abs` are built in, and know neither wide integers nor overflow. */
  override compileCallExpression(
    node: CallExpression,
    type: Type,
    constraints: Constraints,
  ): ExpressionRef {
    const { expression, args } = node;
    const isNamed = expression.kind === NodeKind.Identifier && this.unit.isUsers(node.range);
    const name =
      isNamed && /^(min|max|abs)$/.test(String(expression.range)) && this.lookUp(expression);
    const builtIn = name && /^~lib\/builtins\/(\w+)$/.exec(name.internalName)?.[1];
    const wide = builtIn && args.map((one) => this.typeOf(one)).find((one) => one && wideName(one));
    if (wide && args.length === (builtIn === "abs" ? 1 : 2)) {
      const values = args.map((one) => this.compileExpression(one, wide, Constraints.ConvImplicit));
      return this.callSdk(`wide/convert/${builtIn}Of`, [wide], values);
    }
    const result = super.compileCallExpression(node, type, constraints);
    const resultType = this.currentType;
    if (builtIn !== "abs" || !resultType.isSignedIntegerValue || !this.isChecked(node))
      return result;
    return this.callSdk("internal/checked/checkAbs", [resultType], [result]);
  }

  /** Compiles an operand now, as a node that AssemblyScript takes as it is. */
  private operand(node: Expression, type: Type, constraints?: Constraints): CompiledExpression {
    const value = this.compileExpression(node, type, constraints);
    return Node.createCompiledExpression(value, this.currentType, node.range) as CompiledExpression;
  }

  /** WebAssembly takes a count modulo the width, so `byte << 8` would be the byte. */
  private shiftCount({ right }: BinaryExpression, shifted: Type | null): Expression {
    if (!shifted?.isIntegerValue) return right;
    const count = this.operand(right, Type.auto);
    if (!count.type.isIntegerValue) return count;
    let value = this.convertExpression(count.expr, count.type, shifted, true, right);
    const known = constantOf(this.module, count.expr, count.type);
    if (known === undefined && this.isChecked(right)) {
      value = this.callSdk("internal/checked/shiftCount", [count.type, shifted], [count.expr]);
    } else if (
      known !== undefined &&
      this.isChecked(right) &&
      (known < 0 || known >= shifted.size)
    ) {
      const wider = shifted.size < 64 ? "<u64>x" : "u128.from(x)";
      const problem = `This shifts ${shifted.size} bits (${typeName(shifted)}) by ${known}.`;
      value = this.refuse(`${problem} Widen the value first: ${wider} << ${known}.`, right.range);
    }
    return Node.createCompiledExpression(value, shifted, right.range);
  }
}
