// In the user's code an integer never changes its value without a cast. AssemblyScript would turn
// -1 into the largest u64, and cut a long literal short. Integers also widen to u128, i128 and u256.
import { Constraints, Node, NodeKind, Token, Type } from "assemblyscript";
import type {
  BinaryExpression,
  Expression,
  ExpressionRef,
  Function,
  UnaryPrefixExpression,
} from "assemblyscript";
import { encode } from "../../runtime/protocol/borsh.js";
import { quote } from "../../runtime/protocol/text.js";
import { typeName, wideName } from "../model/shapes.js";
import { SDK } from "../sources/source-set.js";
import type { SourceCall } from "./base.js";
import { unparenthesized } from "./core.js";
import { bitsOf, constantOf, contains, fits, literalValue, makeConstant } from "./integers.js";
import { LeanLibraryLayer, stringLiteral } from "./lean-library.js";

/** These work on bits, where the sign of an operand means nothing. */
const BITWISE = new Set([
  ...[Token.Ampersand, Token.Bar, Token.Caret],
  ...[Token.Ampersand_Equals, Token.Bar_Equals, Token.Caret_Equals],
]);

const WIDE_FACTORY = new RegExp(`^${SDK}wide/integers/\\w+\\.(from|fromString)$`);

export class ConversionsLayer extends LeanLibraryLayer {
  /** The argument of each `wrapping(…)` that is being compiled. */
  private readonly wrapped: Expression[] = [];
  private readonly bitOperands = new WeakSet<Node>();

  /** Whether overflow in `node` must fail the call. */
  protected isChecked({ range }: Node): boolean {
    return this.unit.isUsers(range) && !this.isWrapping(range);
  }

  protected isWrapping({ source, start, end }: Node["range"]): boolean {
    return this.wrapped.some(
      ({ range }) => range.source === source && range.start <= start && end <= range.end,
    );
  }

  override compileBinaryExpression(
    node: BinaryExpression,
    type: Type,
    constraints: Constraints,
  ): ExpressionRef {
    if (BITWISE.has(node.operator)) {
      for (const operand of [node.left, node.right]) this.bitOperands.add(unparenthesized(operand));
    }
    return super.compileBinaryExpression(node, type, constraints);
  }

  override compileExpression(
    node: Expression,
    type: Type,
    constraints = Constraints.None,
  ): ExpressionRef {
    const value = this.unit.isUsers(node.range) ? literalValue(node) : undefined;
    if (value === undefined || type.isFloatValue) {
      return super.compileExpression(node, type, constraints);
    }
    if (wideName(type)) return this.wideConstant(value, type.nonNullableType, node);
    // A condition's operands are compiled as if for a bool, which only the whole of it is.
    const converts = constraints & (Constraints.ConvImplicit | Constraints.ConvExplicit);
    const isMeant = type !== Type.auto && (type !== Type.bool || converts);
    const preferred = type.isIntegerValue && isMeant ? [type] : [];
    const own = [...preferred, Type.i32, Type.u32, Type.i64, Type.u64].find((one) =>
      fits(one, value),
    );
    if (!own) {
      this.currentType = type;
      return this.refuse(`${value} needs more than 64 bits. Give it the type u128.`, node.range);
    }
    const constant = makeConstant(this.module, value, own);
    const compiled = Node.createCompiledExpression(constant, own, node.range);
    if (this.bitOperands.has(unparenthesized(node))) this.bitOperands.add(compiled);
    return super.compileExpression(compiled, type, constraints);
  }

  override convertExpression(
    expr: ExpressionRef,
    from: Type,
    to: Type,
    explicit: boolean,
    node: Node,
  ): ExpressionRef {
    if (from.isIntegerValue && wideName(to) && this.unit.isUsers(node.range)) {
      return this.callSdk("wide/convert/fromInteger", [to.nonNullableType, from], [expr]);
    }
    const { tags } = this.unit.resolver;
    if (
      !explicit &&
      this.unit.isUsers(node.range) &&
      tags.has(from) &&
      tags.has(to) &&
      from !== to
    ) {
      this.refuse(`${typeName(from)} and ${typeName(to)} are different enums.`, node.range);
    }
    const isSilent =
      from.isIntegerValue && to.isIntegerValue && !explicit && from.isAssignableTo(to);
    if (isSilent && this.bitOperands.has(node)) this.checkMask(node, from, to);
    else if (isSilent && !contains(to, from) && this.isChecked(node)) {
      return this.convertChecked(expr, from, to, node);
    }
    return super.convertExpression(expr, from, to, explicit, node);
  }

  /** `wide & ~narrow` would clear all the high bits too. */
  private checkMask(node: Node, from: Type, to: Type): void {
    const isInverted =
      node.kind === NodeKind.UnaryPrefix &&
      (node as UnaryPrefixExpression).operator === Token.Tilde;
    if (
      isInverted &&
      !from.isSignedIntegerValue &&
      from.size < to.size &&
      this.unit.isUsers(node.range)
    ) {
      this.refuse(
        `This inverts ${from.size} bits of ${to.size}. Widen first: ~<${typeName(to)}>x.`,
        node.range,
      );
    }
  }

  protected convertChecked(expr: ExpressionRef, from: Type, to: Type, node: Node): ExpressionRef {
    if (contains(to, from)) return expr;
    const value = constantOf(this.module, expr, from);
    if (value === undefined) return this.callSdk("internal/checked/convert", [from, to], [expr]);
    this.currentType = to;
    if (fits(to, value)) return makeConstant(this.module, value, to);
    const name = typeName(to);
    return this.refuse(
      `${value} is out of range for ${name}. Use another type, or cast it with <${name}> to keep its bits.`,
      node.range,
    );
  }

  override compileCallDirect(...[instance, args, node, ...rest]: SourceCall): ExpressionRef {
    const path = instance.prototype.internalName;
    const [argument] = args;
    if (args.length === 1 && path === `${SDK}wrapping/wrapping`) {
      this.wrapped.push(argument!);
      const result = this.compileExpression(argument!, this.wrappingContext(instance, node));
      this.wrapped.pop();
      return result;
    }
    if (args.length === 1 && WIDE_FACTORY.test(path)) {
      const type = instance.signature.returnType;
      const text = stringLiteral(argument);
      const digits = wideName(type) === "i128" ? /^-?\d+$/ : /^\d+$/;
      if (text !== undefined && !digits.test(text)) {
        this.currentType = type;
        return this.refuse(`${quote(text)} is not a ${typeName(type)}. Use decimal digits only.`);
      }
      const value = text === undefined ? literalValue(argument!) : BigInt(text);
      if (value !== undefined) return this.wideConstant(value, type, argument!);
    }
    return super.compileCallDirect(instance, args, node, ...rest);
  }

  /** The inferred type may be a literal's i32, where the expression as a whole is wider. */
  private wrappingContext(instance: Function, call: Node): Type {
    const isExplicit = call.kind === NodeKind.Call && "typeArguments" in call && call.typeArguments;
    return isExplicit || this.currentType === Type.void || this.currentType === Type.auto
      ? instance.signature.returnType
      : this.currentType;
  }

  private wideConstant(value: bigint, type: Type, node: Node): ExpressionRef {
    this.currentType = type;
    if (!fits(type, value)) {
      return this.refuse(`${value} is out of range for ${typeName(type)}.`, node.range);
    }
    const bytes = encode((writer) => writer.integer(value, bitsOf(type) / 8, value < 0n));
    return this.module.i32(this.constant(bytes, type.getClass()!));
  }
}
