// Mistakes that AssemblyScript would crash on, or describe by some consequence.
import { FlowFlags, LiteralKind, NodeKind, Token, Type } from "assemblyscript";
import type {
  CallExpression,
  Constraints,
  Enum,
  EnumDeclaration,
  ExpressionRef,
  Statement,
  SwitchStatement,
  UnaryPrefixExpression,
  VariableStatement,
} from "assemblyscript";
import { SPREAD } from "../hints.js";
import { CallbackResultsLayer } from "./callbacks/callback-results.js";
import { annotated } from "./callbacks/callback-types.js";

declare module "./base.js" {
  interface Overridable {
    compileEnum(element: Enum): boolean;
  }
}

export class MistakesLayer extends CallbackResultsLayer {
  override compileVariableStatement(statement: VariableStatement): ExpressionRef {
    const empty = statement.declarations.find(
      ({ type }) => type && annotated(type, this.currentFlow) === Type.void,
    );
    if (!empty) return super.compileVariableStatement(statement);
    // What follows would only miss the variable.
    this.currentFlow.set(FlowFlags.Terminates);
    const message = "A variable cannot be void. Give it the type of a value, or leave it out.";
    return this.refuse(message, empty.range);
  }

  override compileStatement(statement: Statement): ExpressionRef {
    const subject = statement.kind === NodeKind.Switch && (statement as SwitchStatement).condition;
    if (!subject || this.typeOf(subject) !== Type.void) return super.compileStatement(statement);
    return this.refuse("This gives no value to switch on.", subject.range);
  }

  override compileUnaryPrefixExpression(
    node: UnaryPrefixExpression,
    type: Type,
    constraints: Constraints,
  ): ExpressionRef {
    if (node.operator === Token.Dot_Dot_Dot) return this.refuse(SPREAD);
    if (node.operator === Token.Yield)
      return this.refuse("There are no generators. Return an array.");
    return super.compileUnaryPrefixExpression(node, type, constraints);
  }

  override compileCallExpression(node: CallExpression, type: Type, c: Constraints): ExpressionRef {
    const spread = node.args.find(
      (one) =>
        one.kind === NodeKind.UnaryPrefix &&
        (one as UnaryPrefixExpression).operator === Token.Dot_Dot_Dot,
    );
    return spread ? this.refuse(SPREAD, spread.range) : super.compileCallExpression(node, type, c);
  }

  override compileEnum(element: Enum): boolean {
    const { values } = element.declaration as EnumDeclaration;
    const text = values.find(({ initializer }) => initializer?.isLiteralKind(LiteralKind.String));
    if (!text) return super.compileEnum(element);
    const message = "There are no string enums. Leave the values out, or use string constants.";
    this.refuse(message, text.range);
    return false;
  }
}
