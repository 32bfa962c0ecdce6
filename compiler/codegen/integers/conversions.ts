// In the user's code an integer never changes its value without a cast. AssemblyScript would turn
// -1 into the largest u64, and cut a long literal short. Integers also widen to u128, i128 and u256.
import { Constraints, Node, Type } from "assemblyscript";
import type { CallExpression, Expression, ExpressionRef } from "assemblyscript";
import { encode } from "../../../runtime/protocol/borsh.js";
import { quote } from "../../../runtime/protocol/text.js";
import { asUntyped, literalValue } from "../../integers/literals.js";
import { bitsOf, contains, fits, hintOf, isInteger, wrapTo } from "../../integers/ranges.js";
import { expectedOf, literalType } from "../../integers/rules.js";
import { typeName, wideName } from "../../model/type-names.js";
import { isWithin } from "../../sources/tree.js";
import { SDK } from "../../sources/source-set.js";
import type { SourceCall } from "../base.js";
import { constantOf, makeConstant } from "./constants.js";
import { stringLiteral } from "../sdk/lean-library.js";
import { LoopsLayer } from "../flow/loops.js";

/** A compiled expression, with its source. */
export interface Operand {
  node: Node;
  expr: ExpressionRef;
  type: Type;
}

const WIDE_FACTORY = new RegExp(`^${SDK}wide/integers/\\w+\\.(from|fromString)$`);

export class ConversionsLayer extends LoopsLayer {
  /** The argument of each `wrapping(…)` that is being compiled. */
  private readonly wrapped: Expression[] = [];

  /** Whether overflow in `node` must fail the call. */
  protected isChecked({ range }: Node): boolean {
    return this.unit.isUsers(range) && !this.isWrapping(range);
  }

  protected isWrapping(range: Node["range"]): boolean {
    return this.wrapped.some((argument) => isWithin(range, argument.range));
  }

  protected operand(node: Expression, expected: Type): Operand {
    const expr = this.compileExpression(node, expected);
    return { node, expr, type: this.currentType };
  }

  /** As a node that AssemblyScript takes as it is. */
  protected compiled({ node, expr, type }: Operand): Expression {
    return Node.createCompiledExpression(expr, type, node.range);
  }

  override compileExpression(
    node: Expression,
    type: Type,
    constraints = Constraints.None,
  ): ExpressionRef {
    if (!this.unit.isUsers(node.range) || type.isFloatValue) {
      return super.compileExpression(node, type, constraints);
    }
    const isCast = Boolean(constraints & Constraints.ConvExplicit);
    const value = literalValue(node) ?? this.wideValue(node, type);
    if (value === undefined) {
      const expected = isCast && this.isChecked(node) ? expectedOf(node, type) : type;
      const ready = expected === type ? node : this.compiled(this.operand(node, expected));
      return super.compileExpression(ready, type, constraints);
    }
    const isBool =
      type === Type.bool && constraints & Constraints.ConvImplicit && fits(type, value);
    const own = isBool ? type : literalType(value, type);
    if (!own) {
      const wide = wideName(type);
      const problem = wide
        ? `is out of range for ${wide}`
        : "needs more than 64 bits. Give it the type u128";
      this.currentType = type === Type.void ? Type.i32 : type;
      return this.refuse(`${value} ${problem}.`, node.range);
    }
    const constant = { node, expr: this.constantIn(own, value), type: own };
    return super.compileExpression(this.compiled(constant), type, constraints);
  }

  /** Literals in a wide type are worked out by the build, as the optimiser cannot do that. */
  private wideValue(node: Expression, type: Type): bigint | undefined {
    const untyped = wideName(type) && asUntyped(node);
    const isExact = untyped && fits(type, untyped.lowest) && fits(type, untyped.highest);
    return isExact ? untyped.value : undefined;
  }

  override convertExpression(
    expr: ExpressionRef,
    from: Type,
    to: Type,
    explicit: boolean,
    node: Node,
  ): ExpressionRef {
    const target = to.nonNullableType;
    if (!isInteger(from) || !isInteger(target) || !this.unit.isUsers(node.range)) {
      return super.convertExpression(expr, from, to, explicit, node);
    }
    if (wideName(from) && from !== target) {
      const fix = wideName(target) ? `${typeName(target)}.from(x)` : "toU64() or toI64()";
      this.currentType = to;
      const problem = `A ${typeName(from)} does not convert to ${typeName(target)}`;
      return this.refuse(
        `${problem}. Use ${fix}, which fails the call if the value does not fit.`,
        node.range,
      );
    }
    if (!explicit) this.checkEnums(from, target, node);
    if (!explicit && bitsOf(from) > bitsOf(target)) {
      return super.convertExpression(expr, from, to, explicit, node);
    }
    const keepsValue = !explicit && (this.isChecked(node) || wideName(target));
    const operand = { node, expr, type: from };
    const result = keepsValue ? this.keepValue(operand, target) : this.keepBits(operand, target);
    this.currentType = to;
    return result;
  }

  protected checkEnums(from: Type, to: Type, { range }: Node): void {
    const { tags } = this.unit.resolver;
    if (!tags.has(from) || !tags.has(to) || from === to) return;
    this.refuse(`${typeName(from)} and ${typeName(to)} are different enums.`, range);
  }

  /** The same number in another type. If there is none, the call fails, or the build if it can tell. */
  protected keepValue(operand: Operand, to: Type): ExpressionRef {
    const { node, expr, type: from } = operand;
    if (contains(to, from)) return this.keepBits(operand, to);
    const value = this.valueOfConstant(operand);
    if (value === undefined) {
      if (wideName(to)) return this.callSdk("wide/convert/fromInteger", [to, from], [expr]);
      if (!wideName(from)) return this.callSdk("internal/checked/convert", [from, to], [expr]);
      const low = this.makeCallDirect(from.getClass()!.getMethod("toU64")!, [expr], node);
      return this.keepValue({ node, expr: low, type: Type.u64 }, to);
    }
    this.currentType = to;
    if (fits(to, value)) return this.constantIn(to, value);
    const name = typeName(to);
    return this.refuse(
      `${value} is out of range for ${name}. Use another type, or cast it with <${name}> to keep its bits.`,
      node.range,
    );
  }

  /** The low bits of the number, in another type. */
  protected keepBits(operand: Operand, to: Type): ExpressionRef {
    const { node, expr, type: from } = operand;
    if (!wideName(to) || from === to) return super.convertExpression(expr, from, to, true, node);
    const value = this.valueOfConstant(operand);
    if (value !== undefined) return this.constantIn(to, wrapTo(to, value));
    const path = contains(to, from) ? "wide/convert/fromInteger" : "internal/mixed/extend";
    return this.callSdk(path, [to, from], [expr]);
  }

  protected valueOfConstant({ expr, type }: Operand): bigint | undefined {
    return constantOf(this.module, expr, type);
  }

  protected constantIn(type: Type, value: bigint): ExpressionRef {
    this.currentType = type;
    if (!wideName(type)) return makeConstant(this.module, value, type);
    const bytes = encode((writer) => writer.integer(value, bitsOf(type) / 8, value < 0n));
    return this.module.i32(this.constant(bytes, type.getClass()!));
  }

  /** `wrapping(…)` is no call: it only changes what the operators inside it do. */
  protected compileWrapping({ args }: CallExpression, expected: Type): ExpressionRef {
    this.wrapped.push(args[0]!);
    const result = this.compileExpression(args[0]!, hintOf(expected) ?? expected.exceptVoid);
    this.wrapped.pop();
    return result;
  }

  override compileCallDirect(...[instance, args, node, ...rest]: SourceCall): ExpressionRef {
    const path = instance.prototype.internalName;
    const type = instance.signature.returnType;
    const [argument] = args;
    if (!argument || args.length > 1) return super.compileCallDirect(instance, args, node, ...rest);
    if (path === `${SDK}wrapping/wrapping`)
      return this.compileWrapping(node as CallExpression, type);
    const made =
      WIDE_FACTORY.test(path) && this.fromLiterals(argument, type, path.endsWith("from"));
    return made || super.compileCallDirect(instance, args, node, ...rest);
  }

  /** `u128.from(1 << 64)` expects a u128 of its literals. Text is decoded by the build. */
  private fromLiterals(
    argument: Expression,
    type: Type,
    takesNumbers: boolean,
  ): ExpressionRef | undefined {
    const text = stringLiteral(argument);
    const digits = wideName(type) === "i128" ? /^-?\d+$/ : /^\d+$/;
    this.currentType = type;
    if (text !== undefined && !digits.test(text)) {
      return this.refuse(`${quote(text)} is not a ${typeName(type)}. Use decimal digits only.`);
    }
    const number = takesNumbers ? literalValue(argument) : undefined;
    const value = text === undefined ? number : BigInt(text);
    if (value !== undefined) {
      if (fits(type, value)) return this.constantIn(type, value);
      return this.refuse(`${value} is out of range for ${typeName(type)}.`, argument.range);
    }
    if (!takesNumbers || !this.unit.isUsers(argument.range)) return undefined;
    if (asUntyped(argument)) {
      return this.keepValue(this.operand(argument, expectedOf(argument, type)), type);
    }
    // An i32 may be a flag, which the conversion knows of.
    if (this.typeOf(argument)?.kind !== Type.i32.kind) return undefined;
    const { expr, type: from } = this.operand(argument, Type.auto);
    return this.convertExpression(expr, from, type, false, argument);
  }
}
