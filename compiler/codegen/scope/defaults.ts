// Where AssemblyScript would lose a default argument, or pass it in the wrong type.
import { CommonFlags, Constraints, ElementKind, Node, ParameterKind } from "assemblyscript";
import { Signature, Type } from "assemblyscript";
import type { ExpressionRef, Function, FunctionDeclaration } from "assemblyscript";
import type { VariableLikeElement } from "assemblyscript";
import { EvaluationOrderLayer } from "./evaluation-order.js";

declare module "../base.js" {
  interface Overridable {
    compileInlineConstant(constant: VariableLikeElement, type: Type, c: Constraints): ExpressionRef;
  }
}

export class DefaultsLayer extends EvaluationOrderLayer {
  override compileFunction(instance: Function, force?: boolean): boolean {
    if (instance.flow.outer && !instance.is(CommonFlags.Compiled)) this.keepDefaults(instance);
    return super.compileFunction(instance, force);
  }

  /** As a default, an `@inline` constant goes into the call with nothing to convert it afterwards. */
  override compileInlineConstant(
    constant: VariableLikeElement,
    type: Type,
    c: Constraints,
  ): ExpressionRef {
    const value = super.compileInlineConstant(constant, type, c);
    const { site, currentType } = this;
    const converts = c & Constraints.ConvImplicit && type !== currentType && type !== Type.void;
    if (!converts || constant.kind !== ElementKind.Global || !site) return value;
    const converted = this.convertExpression(value, currentType, type, false, site);
    this.currentType = type;
    return converted;
  }

  /** A function expression takes the signature that is expected of it, with every parameter required. */
  private keepDefaults(instance: Function): void {
    const declaration = instance.declaration as FunctionDeclaration;
    const { parameters, returnType, explicitThisType, range } = declaration.signature;
    const required = parameters.findIndex((one) => one.parameterKind !== ParameterKind.Default);
    const { parameterTypes, requiredParameters, thisType } = instance.signature;
    if (required < 0 || requiredParameters <= required) return;
    if (
      parameters.some((one) => one.parameterKind === ParameterKind.Optional && !one.initializer)
    ) {
      return;
    }
    // The parameters that it does not name need a default too, which nothing reads.
    const unnamed = parameterTypes.slice(parameters.length).map((type) => {
      const name = Node.createIdentifierExpression(this.temporaryName(), range);
      const zero = Node.createCompiledExpression(this.makeZero(type), type, range);
      const omitted = Node.createOmittedType(range);
      return Node.createParameter(ParameterKind.Optional, name, omitted, zero, range);
    });
    const all = [...parameters, ...unnamed];
    declaration.signature = Node.createFunctionType(
      all,
      returnType,
      explicitThisType,
      false,
      range,
    );
    const result = instance.signature.returnType;
    instance.signature = Signature.create(this.program, parameterTypes, result, thisType, required);
  }
}
