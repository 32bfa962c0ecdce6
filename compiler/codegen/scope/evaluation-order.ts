// Every operand is evaluated, once, and from left to right.
import { ConditionKind, Constraints, ElementKind, getSideEffects, Node } from "assemblyscript";
import { NodeKind, OperatorKind, SideEffects, Token, TypeRef } from "assemblyscript";
import type { BinaryExpression, Expression, ExpressionRef } from "assemblyscript";
import type { ObjectLiteralExpression, Property, PropertyPrototype } from "assemblyscript";
import type { Signature, Type } from "assemblyscript";
import type { EqualityParts } from "../base.js";
import { TargetsLayer } from "./targets.js";

type IndirectCall = [
  signature: Signature,
  callee: ExpressionRef,
  node: Node,
  args?: ExpressionRef[] | null,
  dropped?: boolean,
];

declare module "../base.js" {
  interface Overridable {
    evaluateCondition(condition: ExpressionRef): ConditionKind;
    makeCallIndirect(...args: IndirectCall): ExpressionRef;
    compileObjectLiteral(node: ObjectLiteralExpression, type: Type): ExpressionRef;
  }
}

const LOGICAL = [Token.Ampersand_Ampersand, Token.Bar_Bar];

export class EvaluationOrderLayer extends TargetsLayer {
  /** `&&` and `||` leave out a left side whose value is known, even `(found = true)`. */
  override evaluateCondition(condition: ExpressionRef): ConditionKind {
    const { site } = this;
    const isLogical =
      site?.kind === NodeKind.Binary && LOGICAL.includes((site as BinaryExpression).operator);
    const assigns =
      isLogical &&
      this.isAuthored(site.range) &&
      getSideEffects(condition, this.module.ref) &
        (SideEffects.WritesLocal | SideEffects.WritesGlobal);
    return assigns ? ConditionKind.Unknown : super.evaluateCondition(condition);
  }

  /**
   * AssemblyScript evaluates the callee after simple arguments, and after it has noted their number
   * in a global, which any call in the callee overwrites.
   */
  override makeCallIndirect(...[signature, callee, ...rest]: IndirectCall): ExpressionRef {
    const { module } = this;
    if (module.isTrivialExpression(callee)) {
      return super.makeCallIndirect(signature, callee, ...rest);
    }
    const { index } = this.currentFlow.getTempLocal(signature.type);
    const call = super.makeCallIndirect(signature, module.local_get(index, TypeRef.I32), ...rest);
    const steps = [module.local_set(index, callee, false), call];
    return module.block(null, steps, signature.returnType.toRef());
  }

  /** If only the right side of `==` has the operator, AssemblyScript swaps the sides. */
  override compileCommutativeCompareBinaryExpressionFromParts(
    ...parts: EqualityParts
  ): ExpressionRef {
    const { module, program } = this;
    const [operator, left, value, leftType, ...rest] = parts;
    const [, , rightType] = rest;
    const kind = OperatorKind.fromBinaryToken(operator);
    const overload =
      !leftType.lookupOverload(kind, program) && rightType.lookupOverload(kind, program);
    if (
      !overload ||
      !this.isAuthored(overload.declaration.range) ||
      module.isConstExpression(value)
    ) {
      return super.compileCommutativeCompareBinaryExpressionFromParts(...parts);
    }
    const { index } = this.currentFlow.getTempLocal(leftType);
    const held = module.local_get(index, leftType.toRef());
    const result = super.compileCommutativeCompareBinaryExpressionFromParts(
      operator,
      left,
      held,
      leftType,
      ...rest,
    );
    return module.block(
      null,
      [module.local_set(index, value, false), result],
      this.currentType.toRef(),
    );
  }

  /** AssemblyScript calls setters after the fields are set, with the literal's first values. */
  override compileObjectLiteral(node: ObjectLiteralExpression, type: Type): ExpressionRef {
    const properties = node.names.flatMap(({ text }) => this.propertyOf(type, text) ?? []);
    const kinds = new Set(properties.map(({ isField }) => isField));
    if (kinds.size < 2 || properties.length < node.names.length) {
      return super.compileObjectLiteral(node, type);
    }
    const { module } = this;
    const steps: ExpressionRef[] = [];
    const entries = properties.map(({ isField, type }, position) => {
      const source = node.values[position]!;
      const { index } = this.currentFlow.getTempLocal(type);
      const value = this.compileExpression(source, type, Constraints.ConvImplicit);
      steps.push(module.local_set(index, value, false));
      const held = module.local_get(index, type.toRef());
      const compiled: Expression = Node.createCompiledExpression(held, type, source.range);
      return { isField, name: node.names[position]!, compiled };
    });
    entries.sort((a, b) => Number(a.isField) - Number(b.isField));
    const settersFirst = Node.createObjectLiteralExpression(
      entries.map(({ name }) => name),
      entries.map(({ compiled }) => compiled),
      node.range,
    );
    const object = super.compileObjectLiteral(settersFirst, type);
    return module.block(null, [...steps, object], TypeRef.I32);
  }

  private propertyOf(type: Type, name: string): Property | null {
    const member = type.getClass()?.getMember(name);
    if (member?.kind !== ElementKind.PropertyPrototype) return null;
    return this.resolver.resolveProperty(member as PropertyPrototype);
  }
}
