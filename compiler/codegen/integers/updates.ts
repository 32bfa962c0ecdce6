// Makes `++`, `--`, compound assignment and `for … of` mean in the user's code what they mean in
// TypeScript. An update becomes an assignment of a checked operation; targets.ts has by then made
// its target safe to evaluate twice.
import { CommonFlags, Node, Token, Type } from "assemblyscript";
import { operatorTokenToString } from "assemblyscript";
import type {
  BinaryExpression,
  Constraints,
  Expression,
  ExpressionRef,
  ForOfStatement,
  Range,
  UnaryPostfixExpression,
  UnaryPrefixExpression,
  VariableStatement,
} from "assemblyscript";
import { isAssignment } from "../../integers/flags.js";
import { EXACT } from "../../integers/literals.js";
import { isInteger } from "../../integers/ranges.js";
import { familyOf } from "../../integers/rules.js";
import { long } from "../base.js";
import { TernariesLayer } from "./ternaries.js";

export const STEPS = new Map([
  [Token.Plus_Plus, Token.Plus_Equals],
  [Token.Minus_Minus, Token.Minus_Equals],
]);

/** The `+` of `+=`. */
function operatorOf({ operator }: BinaryExpression): Token {
  const spelling = operatorTokenToString(operator).slice(0, -1);
  return [...EXACT.keys()].find((token) => operatorTokenToString(token) === spelling)!;
}

function integer(value: number, range: Range): Expression {
  // An empty range, so that the text at that place is not taken for the literal's.
  return Node.createIntegerLiteralExpression(long.i64_new(value), range.atStart);
}

export class UpdatesLayer extends TernariesLayer {
  override compileBinaryExpression(
    node: BinaryExpression,
    type: Type,
    constraints: Constraints,
  ): ExpressionRef {
    if (node.operator === Token.Equals || !isAssignment(node) || !this.inUserCode) {
      return super.compileBinaryExpression(node, type, constraints);
    }
    const target = node.left;
    const binary = (operator: Token, right: Expression): BinaryExpression =>
      Node.createBinaryExpression(operator, target, right, node.range);
    const targetType = this.typeOf(target)?.nonNullableType;
    // A bool takes `&= 1` as it stands, though `flag & 1` is an i32.
    const isLogic = targetType === Type.bool && familyOf(operatorOf(node)) === "bits";
    const update =
      targetType && !isLogic && isInteger(targetType)
        ? binary(Token.Equals, binary(operatorOf(node), node.right))
        : node;
    return super.compileBinaryExpression(update, type, constraints);
  }

  override compileUnaryPrefixExpression(
    node: UnaryPrefixExpression,
    type: Type,
    constraints: Constraints,
  ): ExpressionRef {
    if (!this.isIntegerStep(node)) {
      return super.compileUnaryPrefixExpression(node, type, constraints);
    }
    return this.compileExpression(this.step(node, node.operand), type);
  }

  override compileUnaryPostfixExpression(
    node: UnaryPostfixExpression,
    type: Type,
    constraints: Constraints,
  ): ExpressionRef {
    if (!this.isIntegerStep(node)) {
      return super.compileUnaryPostfixExpression(node, type, constraints);
    }
    if (type === Type.void) return this.compileExpression(this.step(node, node.operand), type);
    const setup: ExpressionRef[] = [];
    const before = this.hold(node.operand, setup);
    setup.push(this.compileExpression(this.step(node, node.operand), Type.void));
    const result = this.compileExpression(before, type);
    return this.module.block(null, [...setup, result], this.currentType.toRef());
  }

  /** Walks anything that has `length` and `[]`: arrays, typed arrays and Vectors. */
  override compileForOfStatement(loop: ForOfStatement): ExpressionRef {
    const { variable, iterable, body } = loop;
    const [item] = (variable as VariableStatement).declarations ?? [];
    const listType = this.typeOf(iterable);
    const isList = listType?.getClass()?.getMember("length");
    const isText = listType?.getClass() === this.program.stringInstance;
    if (!item || !isList || isText) {
      return this.refuse(
        "for … of takes a new variable and an array or a Vector. For a map, use its keys(), values() or entries(); for a string, count with an index.",
        iterable.range,
      );
    }
    const { range } = iterable;
    const name = (): Expression => Node.createIdentifierExpression(this.temporaryName(), range);
    const [list, index] = [name(), name()];
    const declare = (id: Expression, value: Expression): VariableStatement => {
      const isItem = id === item.name;
      const declaration = Node.createVariableDeclaration(
        id as typeof item.name,
        null,
        isItem ? item.flags : CommonFlags.Let,
        isItem ? item.type : null,
        value,
        range,
      );
      return Node.createVariableStatement(null, [declaration], range);
    };
    const length = Node.createPropertyAccessExpression(
      list,
      Node.createIdentifierExpression("length", range),
      range,
    );
    const element = Node.createElementAccessExpression(list, index, range);
    const counted = Node.createForStatement(
      declare(index, integer(0, range)),
      Node.createBinaryExpression(Token.LessThan, index, length, range),
      Node.createUnaryPrefixExpression(Token.Plus_Plus, index, range),
      Node.createBlockStatement([declare(item.name, element), body], body.range),
      loop.range,
    );
    const block = Node.createBlockStatement([declare(list, iterable), counted], loop.range);
    return this.compileStatement(block);
  }

  private isIntegerStep({ operator, operand, range }: UnaryPrefixExpression): boolean {
    if (!STEPS.has(operator) || !this.unit.isUsers(range)) return false;
    const type = this.typeOf(operand);
    // A class of the user's may define ++ itself.
    return type !== null && isInteger(type.nonNullableType);
  }

  private step({ operator, range }: UnaryPrefixExpression, target: Expression): Expression {
    return Node.createBinaryExpression(STEPS.get(operator)!, target, integer(1, range), range);
  }
}
