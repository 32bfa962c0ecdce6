// A bool, or an integer of 8 or 16 bits, lives in 32. AssemblyScript lets the other bits go astray,
// and analyses where it must clear them; where that analysis errs, a u8 holds 300. Here they are
// cleared wherever they can arise, in all code, so every value is in range and no analysis is needed.
import {
  BinaryOp,
  Constraints,
  ExpressionId,
  getBinaryOp,
  getExpressionId,
  Node,
} from "assemblyscript";
import {
  getConstValueI32,
  getExpressionType,
  Token,
  TypeKind,
  TypeRef,
  UnaryOp,
} from "assemblyscript";
import type { CallExpression, ExpressionRef, Type, UnaryPrefixExpression } from "assemblyscript";
import { contains, wrapTo } from "../../integers/ranges.js";
import type { BuiltInCall, Overridable } from "../base.js";
import { makeConstant } from "./constants.js";
import { LeanLibraryLayer } from "../sdk/lean-library.js";

type Operands = [left: ExpressionRef, right: ExpressionRef, type: Type];

/** These would take the copies of a small integer's sign for bits of its own. */
const SEES_SIGN_BITS = /^~lib\/builtins\/(rotl|rotr|popcnt)$/;

export class SmallIntegersLayer extends LeanLibraryLayer {
  override ensureSmallIntegerWrap(...[expr]: [ExpressionRef, Type]): ExpressionRef {
    return expr;
  }

  override makeAdd(...operands: Operands): ExpressionRef {
    return this.inRange(super.makeAdd(...operands), operands[2]);
  }

  override makeSub(...operands: Operands): ExpressionRef {
    return this.inRange(super.makeSub(...operands), operands[2]);
  }

  override makeMul(...operands: Operands): ExpressionRef {
    return this.inRange(super.makeMul(...operands), operands[2]);
  }

  override makeDiv(...operands: Operands): ExpressionRef {
    return this.inRange(super.makeDiv(...operands), operands[2]);
  }

  override makePow(...args: [...Operands, Node]): ExpressionRef {
    return this.inRange(super.makePow(...args), args[2]);
  }

  override makeShl(...operands: Operands): ExpressionRef {
    return this.inRange(super.makeShl(...operands), operands[2]);
  }

  /** Zeros come in at the top of the type, not at the top of the 32 bits. */
  override makeShru(...[left, right, type]: Operands): ExpressionRef {
    if (!type.isShortIntegerValue || !type.isSignedIntegerValue) {
      return super.makeShru(left, right, type);
    }
    return this.inRange(super.makeShru(this.inRange(left, type.toUnsigned()), right, type), type);
  }

  override compileUnaryPrefixExpression(
    node: UnaryPrefixExpression,
    type: Type,
    constraints: Constraints,
  ): ExpressionRef {
    const result = super.compileUnaryPrefixExpression(node, type, constraints);
    const strays = node.operator === Token.Minus || node.operator === Token.Tilde;
    return strays ? this.inRange(result, this.currentType) : result;
  }

  /** `++` and `--` make their sums by themselves. */
  override makeAssignment(...args: Parameters<Overridable["makeAssignment"]>): ExpressionRef {
    const [target, value, type, ...rest] = args;
    const operation = getExpressionId(value) === ExpressionId.Binary && getBinaryOp(value);
    const isStep = operation === BinaryOp.AddI32 || operation === BinaryOp.SubI32;
    return super.makeAssignment(target, isStep ? this.inRange(value, type) : value, type, ...rest);
  }

  override compileCallExpressionBuiltin(...[callee, node, expected]: BuiltInCall): ExpressionRef {
    const [first, ...rest] = node.args;
    const type = first && SEES_SIGN_BITS.test(callee.internalName) && this.subjectOf(node);
    if (!type || !type.isShortIntegerValue || !type.isSignedIntegerValue) {
      const result = super.compileCallExpressionBuiltin(callee, node, expected);
      return this.inRange(result, this.currentType);
    }
    const value = this.compileExpression(first, type, Constraints.ConvImplicit);
    const bits = Node.createCompiledExpression(
      this.inRange(value, type.toUnsigned()),
      type,
      first.range,
    );
    const call = Node.createCallExpression(
      node.expression,
      node.typeArguments,
      [bits, ...rest],
      node.range,
    );
    return this.inRange(super.compileCallExpressionBuiltin(callee, call, expected), type);
  }

  /** The type that a built-in function works in: its type argument, or else its first argument's. */
  private subjectOf({ typeArguments, args }: CallExpression): Type | null {
    const flow = this.currentFlow;
    const [given] = typeArguments ?? [];
    if (!given) return this.typeOf(args[0]!);
    return this.resolver.resolveType(
      given,
      flow,
      flow.sourceFunction,
      flow.contextualTypeArguments,
    );
  }

  override convertExpression(...args: Parameters<Overridable["convertExpression"]>): ExpressionRef {
    const [, from, to] = args;
    const result = super.convertExpression(...args);
    return from.isIntegerValue && contains(to, from) ? result : this.inRange(result, to);
  }

  /** `&&` and `||` give this as their bool. */
  override makeIsTrueish(expr: ExpressionRef, type: Type, node: Node): ExpressionRef {
    const result = super.makeIsTrueish(expr, type, node);
    const isSame = result === expr && type.kind !== TypeKind.Bool;
    return isSame ? this.module.binary(BinaryOp.NeI32, result, this.module.i32(0)) : result;
  }

  private inRange(expr: ExpressionRef, type: Type): ExpressionRef {
    const { module } = this;
    if (!type.isShortIntegerValue || getExpressionType(expr) !== TypeRef.I32) return expr;
    const isBool = type.kind === TypeKind.Bool;
    if (getExpressionId(expr) === ExpressionId.Const) {
      const value = BigInt(getConstValueI32(expr));
      return makeConstant(module, isBool ? BigInt(value !== 0n) : wrapTo(type, value), type);
    }
    if (isBool) return module.binary(BinaryOp.NeI32, expr, module.i32(0));
    if (type.isSignedIntegerValue) {
      return module.unary(type.size === 8 ? UnaryOp.Extend8I32 : UnaryOp.Extend16I32, expr);
    }
    return module.binary(BinaryOp.AndI32, expr, module.i32(2 ** type.size - 1));
  }
}
