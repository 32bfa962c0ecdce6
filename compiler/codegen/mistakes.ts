// Mistakes that AssemblyScript would crash on, or describe by some consequence.
import {
  CommonFlags,
  FlowFlags,
  LiteralKind,
  NodeKind,
  ReportMode,
  Token,
  Type,
} from "assemblyscript";
import type {
  CallExpression,
  Constraints,
  Enum,
  EnumDeclaration,
  ExpressionRef,
  Module,
  Statement,
  SwitchStatement,
  UnaryPrefixExpression,
  VariableStatement,
} from "assemblyscript";
import { SPREAD } from "../hints.js";
import { nodesOf } from "../sources/tree.js";
import { CallbackResultsLayer } from "./callbacks/callback-results.js";
import { annotated } from "./callbacks/callback-types.js";

declare module "./base.js" {
  interface Overridable {
    compileEnum(element: Enum): boolean;
  }
}

export class MistakesLayer extends CallbackResultsLayer {
  /** A mistake in an argument of a generic function would be reported as a missing type argument. */
  override compile(): Module {
    const { resolver } = this;
    const infer = resolver.maybeInferCall.bind(resolver);
    resolver.maybeInferCall = (call, callee, flow, mode = ReportMode.Report) => {
      const isInferred = callee.is(CommonFlags.Generic) && !call.typeArguments;
      const mayExplain = isInferred && mode === ReportMode.Report && this.isAuthored(call.range);
      if (mayExplain && !infer(call, callee, flow, ReportMode.Swallow)) {
        for (const argument of call.args.filter(({ kind }) => kind !== NodeKind.Function)) {
          resolver.resolveExpression(argument, flow, Type.auto, mode);
        }
      }
      return infer(call, callee, flow, mode);
    };
    return super.compile();
  }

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
    // The inlined members of a const enum lose their sign, and counting up from -1 crashes.
    const signs = values.flatMap(nodesOf).some(({ kind }) => kind === NodeKind.UnaryPrefix);
    if (signs) element.unset(CommonFlags.Const);
    if (!text) return super.compileEnum(element);
    const message = "There are no string enums. Leave the values out, or use string constants.";
    this.refuse(message, text.range);
    return false;
  }
}
