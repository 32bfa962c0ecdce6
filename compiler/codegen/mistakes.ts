// Mistakes that AssemblyScript would crash on, or describe by some consequence.
import {
  CommonFlags,
  DecoratorFlags,
  FlowFlags,
  LiteralKind,
  NodeKind,
  ReportMode,
  Token,
  Type,
} from "assemblyscript";
import type {
  ArrayLiteralExpression,
  CallExpression,
  Constraints,
  Element,
  Enum,
  EnumDeclaration,
  Expression,
  ExpressionRef,
  Module,
  Statement,
  SwitchStatement,
  UnaryPrefixExpression,
  VariableStatement,
} from "assemblyscript";
import binaryen from "assemblyscript/binaryen";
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
    // A hole in an array says nothing of the items' type, and is refused once that is known.
    const resolve = resolver.resolveExpression.bind(resolver);
    resolver.resolveExpression = (node, flow, type = Type.auto, mode) =>
      node.kind === NodeKind.Omitted ? type : resolve(node, flow, type, mode);
    return super.compile();
  }

  override compileExpression(node: Expression, type: Type, c?: Constraints): ExpressionRef {
    const compiled = super.compileExpression(node, type, c);
    const hasHole =
      node.isLiteralKind(LiteralKind.Array) &&
      (node as ArrayLiteralExpression).elementExpressions.some(
        ({ kind }) => kind === NodeKind.Omitted,
      );
    if (!hasHole || !this.unit.isUsers(node.range)) return compiled;
    return this.refuse(
      "An array has no holes. Remove the extra comma, or give a value.",
      node.range,
    );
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
    if (text) {
      const message = "There are no string enums. Leave the values out, or use string constants.";
      this.refuse(message, text.range);
      return false;
    }
    if (element.is(CommonFlags.Compiled) || !this.isAuthored(element.declaration.range)) {
      return super.compileEnum(element);
    }
    const first = values.findIndex(({ initializer }) => initializer);
    const counted = values.filter(
      ({ initializer }, at) => !initializer && 0 <= first && first < at,
    );
    // The inlined members of a const enum lose their sign, and counting up from one below 0 crashes.
    const signs = values.flatMap(nodesOf).some(({ kind }) => kind === NodeKind.UnaryPrefix);
    if (signs || counted.length > 0) {
      element.unset(CommonFlags.Const);
      element.decoratorFlags &= ~DecoratorFlags.Inline;
    }
    const isCompiled = super.compileEnum(element);
    // Adding one gives the least i32 only by wrapping around.
    const wrapped = counted.find(
      ({ name }) => this.initialValueOf(element.getMember(name.text)!) === -(2 ** 31),
    );
    if (wrapped) {
      const message = `${wrapped.name.text} would be 2147483648, and an enum's members are i32s. Start lower, or use constants.`;
      this.refuse(message, wrapped.range);
    }
    return isCompiled;
  }

  private initialValueOf({ internalName }: Element): number | undefined {
    const global = this.module.getGlobal(internalName);
    if (!global) return undefined;
    const value = binaryen.getExpressionInfo(binaryen.getGlobalInfo(global).init);
    return (value as binaryen.ConstInfo).value as number | undefined;
  }
}
