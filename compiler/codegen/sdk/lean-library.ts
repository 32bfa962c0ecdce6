// Every byte of a contract is paid for on every call, so the commonest routines of the standard
// library give way to smaller ones, and literals are decoded by the build.
import { CommonFlags, Constraints, LiteralKind, NodeKind, Type } from "assemblyscript";
import type {
  Expression,
  ExpressionRef,
  StringLiteralExpression,
  TemplateLiteralExpression,
} from "assemblyscript";
import { isAddress } from "../../../runtime/protocol/address.js";
import { fromBase64url, toUtf8 } from "../../../runtime/protocol/bytes.js";
import { quote } from "../../../runtime/protocol/text.js";
import { SDK } from "../../sources/source-set.js";
import type { CompiledCall, SourceCall } from "../base.js";
import { unparenthesized } from "../../sources/tree.js";
import { MessagesLayer } from "./messages.js";

const REPLACEMENTS = new Map([
  ["~lib/util/number/utoa32", "formatU32"],
  ["~lib/util/number/itoa32", "formatI32"],
  ["~lib/util/number/utoa64", "formatU64"],
  ["~lib/util/number/itoa64", "formatI64"],
  ["~lib/string/String#concat", "concat"],
  ["~lib/typedarray/Uint8Array#constructor", "newBytes"],
  ["~lib/arraybuffer/ArrayBuffer#constructor", "newBuffer"],
  [`${SDK}address/Address#constructor`, "newAddress"],
  ["~lib/string/String.__eq", "stringsEqual"],
]);

const BYTES_LIKE = "~lib/contract-runtime/BytesLike";

export function stringLiteral(node: Expression | undefined): string | undefined {
  const literal = node && unparenthesized(node);
  const isText = literal?.isLiteralKind(LiteralKind.String);
  return isText ? (literal as StringLiteralExpression).value : undefined;
}

export class LeanLibraryLayer extends MessagesLayer {
  override makeCallDirect(...[instance, args, node, dropped]: CompiledCall): ExpressionRef {
    const isInheritedConstructor =
      instance.is(CommonFlags.Constructor) && node.kind !== NodeKind.New;
    const replacement = !isInheritedConstructor && REPLACEMENTS.get(instance.internalName);
    const target = replacement
      ? this.sdkFunction(`internal/lean-library/${replacement}`)
      : instance;
    return super.makeCallDirect(target, args, node, dropped);
  }

  /** Converts whatever is passed as a `BytesLike`: see std/runtime.ts in the SDK. */
  override compileExpression(
    node: Expression,
    type: Type,
    constraints = Constraints.None,
  ): ExpressionRef {
    const converts = constraints & Constraints.ConvImplicit;
    if (!converts || type.getClass()?.internalName !== BYTES_LIKE) {
      return super.compileExpression(node, type, constraints);
    }
    const text = stringLiteral(node);
    let blob: ExpressionRef;
    if (text === undefined) {
      const value = this.compileExpression(node, Type.auto);
      const from = this.currentFlow.isNonnull(value, this.currentType)
        ? this.currentType.nonNullableType
        : this.currentType;
      if (from.isNullableReference)
        this.refuse("This may be null. Test it first, or add `!`.", node.range);
      blob =
        from === type || from.isNullableReference
          ? value
          : this.callSdk("internal/bytes-like/toBlob", [from], [value]);
    } else {
      blob = this.module.i32(this.blob(toUtf8(text)));
    }
    this.currentType = type;
    return blob;
  }

  override compileTemplateLiteral(
    node: TemplateLiteralExpression,
    constraints: Constraints,
  ): ExpressionRef {
    if (node.tag) return super.compileTemplateLiteral(node, constraints);
    const { parts, expressions } = node;
    return this.concatenate(parts.flatMap((part, index) => [part, expressions[index] ?? ""]));
  }

  override compileCallDirect(...[instance, args, node, ...rest]: SourceCall): ExpressionRef {
    const text = args.length === 1 ? stringLiteral(args[0]) : undefined;
    if (text === undefined || instance.internalName !== `${SDK}address/Address.fromString`) {
      return super.compileCallDirect(instance, args, node, ...rest);
    }
    this.currentType = instance.signature.returnType;
    if (!isAddress(text)) {
      return this.refuse(`${quote(text)} is not an address, which is 43 base64url characters.`);
    }
    return this.module.i32(this.constant(fromBase64url(text), this.currentType.getClass()!));
  }
}
