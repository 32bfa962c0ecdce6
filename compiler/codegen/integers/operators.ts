// Compiles the operands of the user's operators as integers/rules.ts says, and hands each operation
// on integers to the layer that knows it. Libraries keep AssemblyScript's own semantics.
import { Constraints, Node, NodeKind, OperatorKind, Token, Type } from "assemblyscript";
import type {
  BinaryExpression,
  CallExpression,
  Expression,
  ExpressionRef,
  UnaryPrefixExpression,
} from "assemblyscript";
import { bitsOf, isInteger, isSigned } from "../../integers/ranges.js";
import * as rules from "../../integers/rules.js";
import { wideName } from "../../model/type-names.js";
import { unparenthesized } from "../../sources/tree.js";
import type { Operation } from "./arithmetic.js";
import type { BuiltInCall, EqualityParts } from "../base.js";
import { BitsLayer } from "./bits.js";
import type { Operand } from "./conversions.js";

export class OperatorsLayer extends BitsLayer {
  override compileBinaryExpression(
    node: BinaryExpression,
    expected: Type,
    constraints: Constraints,
  ): ExpressionRef {
    const { operator } = node;
    const family = this.unit.isUsers(node.range) && rules.familyOf(operator);
    if (!family) return super.compileBinaryExpression(node, expected, constraints);
    const leave = (left: Operand, right: Expression): ExpressionRef => {
      const rest = Node.createBinaryExpression(operator, this.compiled(left), right, node.range);
      return super.compileBinaryExpression(rest, expected, constraints);
    };

    // In `null == x` the null takes its type from x, and so expects none of it.
    const isNull = unparenthesized(node.left).kind === NodeKind.Null;
    const forLeft = isNull
      ? (this.ownType(node.right) ?? Type.auto)
      : rules.expectedOfLeft(node, expected.exceptVoid, (right, type) => this.ownType(right, type));
    // Beside an integer, AssemblyScript would warn that null is an "unusual usize".
    const side = (part: Expression, type: Type): Operand =>
      family === "equality" &&
      type !== Type.auto &&
      type.isIntegerValue &&
      unparenthesized(part).kind === NodeKind.Null
        ? { node: part, expr: this.makeZero(Type.usize32), type: Type.usize32 }
        : this.operand(part, type);
    const left = side(node.left, forLeft);
    if (family !== "equality" && !isInteger(left.type)) return leave(left, node.right);
    const right = side(node.right, isNull ? Type.auto : rules.expectedOfRight(node, left.type));
    if (family === "equality") {
      const sides = [node.left, left.expr, left.type, node.right, right.expr, right.type] as const;
      return this.compileCommutativeCompareBinaryExpressionFromParts(
        operator,
        ...sides,
        expected,
        node,
      );
    }
    return this.operate(node, operator, left, right) ?? leave(left, this.compiled(right));
  }

  /** A `switch` compares by this too. */
  override compileCommutativeCompareBinaryExpressionFromParts(
    ...parts: EqualityParts
  ): ExpressionRef {
    const [operator, leftNode, leftExpr, leftType, rightNode, rightExpr, rightType, , node] = parts;
    const left = { node: leftNode, expr: leftExpr, type: leftType };
    const right = { node: rightNode, expr: rightExpr, type: rightType };
    const result = this.unit.isUsers(node.range) && this.operate(node, operator, left, right);
    return result || super.compileCommutativeCompareBinaryExpressionFromParts(...parts);
  }

  /** Undefined unless both operands are integers that go together. */
  private operate(
    node: Node,
    operator: Token,
    left: Operand,
    right: Operand,
  ): ExpressionRef | undefined {
    const type = rules.operationType(operator, left.type, right.type);
    if (!type) return undefined;
    const family = rules.familyOf(operator);
    const operation = { node, operator, left, right, type };
    if (family !== "shift") this.checkEnums(right.type, left.type, right.node);
    this.setMask(node, undefined);
    let result: ExpressionRef;
    if (family === "shift") result = this.shift(operation);
    else if (family === "bits") result = this.bitwise(operation);
    else if (family === "arithmetic") result = this.arithmetic(this.asNumbers(operation));
    else result = this.comparison(this.asNumbers(operation), family === "equality");
    this.currentType = rules.isComparison(family) ? Type.bool : type;
    return result;
  }

  private asNumbers(operation: Operation): Operation {
    const { left, right } = operation;
    return {
      ...operation,
      left: this.beside(right.type, left),
      right: this.beside(left.type, right),
    };
  }

  override compileUnaryPrefixExpression(
    node: UnaryPrefixExpression,
    expected: Type,
    constraints: Constraints,
  ): ExpressionRef {
    const { operator } = node;
    const isOurs =
      [Token.Minus, Token.Tilde, Token.Plus].includes(operator) && this.unit.isUsers(node.range);
    if (!isOurs) return super.compileUnaryPrefixExpression(node, expected, constraints);
    const operand = this.operand(node.operand, expected.exceptVoid);
    if (isInteger(operand.type)) {
      if (operator === Token.Minus) return this.negate(node, operand, expected);
      const mask = this.maskOf(operand);
      if (operator === Token.Plus) {
        this.setMask(node, mask);
        return operand.expr;
      }
      this.setMask(node, mask && { hasOnes: !mask.hasOnes, width: bitsOf(operand.type) });
    }
    const rest = Node.createUnaryPrefixExpression(operator, this.compiled(operand), node.range);
    return super.compileUnaryPrefixExpression(rest, expected, constraints);
  }

  private negate(node: Node, right: Operand, expected: Type): ExpressionRef {
    // Inside `wrapping(…)` it wraps in the operand's own type, whatever is expected.
    const type = this.isChecked(node) ? rules.negationType(right.type, expected) : right.type;
    this.setMask(node, undefined);
    if (wideName(type))
      return this.callWide(type, OperatorKind.Minus, [this.keepValue(right, type)], node);
    const left = { node, expr: this.makeZero(type), type };
    const result = this.arithmetic({ node, operator: Token.Minus, left, right, type });
    this.currentType = type;
    return result;
  }

  override compileCallExpression(
    node: CallExpression,
    expected: Type,
    c: Constraints,
  ): ExpressionRef {
    const isCandidate = node.expression.kind === NodeKind.Identifier && !node.typeArguments;
    const name =
      isCandidate &&
      this.unit.isUsers(node.range) &&
      rules.integerFunction(this.lookUp(node.expression), node);
    if (name !== "wrapping") return super.compileCallExpression(node, expected, c);
    const expr = this.compileWrapping(node, expected);
    const type = this.currentType;
    this.setMask(
      node,
      isInteger(type) ? this.maskOf({ node: node.args[0]!, expr, type }) : undefined,
    );
    this.currentType = type;
    return expr;
  }

  /** `min`, `max` and `abs` are built in, and know neither wide integers nor overflow. */
  override compileCallExpressionBuiltin(...[callee, node, expected]: BuiltInCall): ExpressionRef {
    const name = this.unit.isUsers(node.range) && rules.integerFunction(callee, node);
    if (!name) return super.compileCallExpressionBuiltin(callee, node, expected);
    const builtIn = (operands: Operand[]): ExpressionRef => {
      const args = operands.map((operand) => this.compiled(operand));
      const call = Node.createCallExpression(node.expression, null, args, node.range);
      return super.compileCallExpressionBuiltin(callee, call, expected);
    };
    const operands = this.argumentsOf(node);
    const [left, right = left] = operands as [Operand, Operand?];
    const type = rules.commonType(left.type, right.type);
    if (!type) return builtIn(operands);
    if (!this.holds(type, left) || !this.holds(type, right)) {
      return this.callMixed(
        `${name}Of`,
        this.asNumbers({ node, operator: Token.LessThan, left, right, type }),
      );
    }
    const converted = operands.map((one) => ({ ...one, expr: this.keepValue(one, type), type }));
    if (wideName(type))
      return this.callSdk(
        `wide/convert/${name}Of`,
        [type],
        converted.map(({ expr }) => expr),
      );
    const result = builtIn(converted);
    const mayOverflow = name === "abs" && isSigned(type) && this.isChecked(node);
    return mayOverflow ? this.callSdk("internal/checked/checkAbs", [type], [result]) : result;
  }

  private argumentsOf({ args, typeArguments }: CallExpression): Operand[] {
    const [first, second] = args as [Expression, Expression?];
    const flow = this.currentFlow;
    const given =
      typeArguments?.[0] &&
      this.resolver.resolveType(
        typeArguments[0],
        flow,
        flow.sourceFunction,
        flow.contextualTypeArguments,
      );
    if (given) {
      return args.map((node) => ({
        node,
        expr: this.compileExpression(node, given, Constraints.ConvImplicit),
        type: given,
      }));
    }
    if (!second) return [this.operand(first, Type.auto)];
    const left = this.operand(first, rules.expectedOfFirst(first, this.ownType(second)));
    return [left, this.operand(second, rules.expectedOf(second, left.type))];
  }

  private ownType(node: Expression, expected = Type.auto): Type | null {
    if (node.kind === NodeKind.Compiled) return null;
    return this.unit.resolver.ownType(node, this.currentFlow, expected);
  }
}
