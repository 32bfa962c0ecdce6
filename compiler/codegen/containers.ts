// Where AssemblyScript's arrays and fields would lose or invent a value in the user's code.
import { CommonFlags, ElementKind, NodeKind, Type } from "assemblyscript";
import type { Class, Element, Expression, ExpressionRef } from "assemblyscript";
import type { Function } from "assemblyscript";
import { libraryClassName, wideName } from "../model/shapes.js";
import type { CompiledCall, SourceCall } from "./base.js";
import { ComparisonsLayer } from "./comparisons.js";

const TYPED_ARRAY_ITEMS = new Map([
  ["Uint8Array", Type.u8],
  ["Int8Array", Type.i8],
  ["Uint16Array", Type.u16],
  ["Int16Array", Type.i16],
]);

/** Growing by either of these shows items that were removed, or nulls. */
const ARRAY_GUARDS = new Map([
  ["__set", "setItem"],
  ["set:length", "shorten"],
]);

const LENIENT_PARSER = /^~lib\/(builtins\/[ui]\w+\.parse|number\/[UI]\w+\.parseInt)$/;

export class ContainersLayer extends ComparisonsLayer {
  override makeAssignment(
    target: Element,
    value: ExpressionRef,
    type: Type,
    node: Expression,
    owner: Expression | null,
    index: Expression | null,
    keepsValue: boolean,
  ): ExpressionRef {
    const parent = target.parent.kind === ElementKind.Class ? (target.parent as Class) : undefined;
    const isUsers = this.unit.isUsers(node.range);
    if (isUsers && target.kind === ElementKind.Global && !this.isTopLevel) {
      this.refuse(
        `${target.name} is not stored, so it starts afresh in every call. Make it a field of the contract; for state within one call, use a const object.`,
      );
    }
    if (isUsers && parent && wideName(parent.type)) {
      this.refuse(`A ${parent.name} never changes. Make a new one.`);
    }
    // The setter of a small typed array takes 32 bits, and drops the rest.
    const item = parent && TYPED_ARRAY_ITEMS.get(libraryClassName(parent.type) ?? "");
    if (item && index && type.isIntegerValue && this.isChecked(node)) {
      value = this.convertChecked(value, type, item, node);
    }
    return super.makeAssignment(target, value, type, node, owner, index, keepsValue);
  }

  override makeCallDirect(...[instance, args, node, dropped]: CompiledCall): ExpressionRef {
    const array = this.unit.isUsers(node.range) ? arrayOf(instance) : undefined;
    const guard = array && ARRAY_GUARDS.get(instance.name);
    if (guard) instance = this.sdkFunction(`internal/arrays/${guard}`, array.typeArguments);
    return super.makeCallDirect(instance, args, node, dropped);
  }

  override compileCallDirect(...[instance, args, node, ...rest]: SourceCall): ExpressionRef {
    const isUsers = this.unit.isUsers(node.range);
    const [item] = arrayOf(instance)?.typeArguments ?? [];
    const isSized = instance.is(CommonFlags.Constructor) && node.kind === NodeKind.New && args[0];
    if (isUsers && isSized && item?.isReference && !item.isNullableReference) {
      this.refuse(
        "This array would start with nulls, which its type lacks. Start with [] and push.",
      );
    }
    if (isUsers && LENIENT_PARSER.test(instance.internalName)) {
      this.refuse("This accepts junk and overflows in silence. Use u128.fromString(text).toU64().");
    }
    // The standard one subtracts, which overflows.
    const [sorted] = instance.typeArguments ?? [];
    if (instance.prototype.internalName === "~lib/util/sort/COMPARATOR" && sorted?.isIntegerValue) {
      instance = this.sdkFunction("internal/arrays/ascending", [sorted]);
    }
    return super.compileCallDirect(instance, args, node, ...rest);
  }
}

/** The standard array that `instance` is a member of. */
function arrayOf({ signature }: Function): Class | undefined {
  const { thisType } = signature;
  return thisType && libraryClassName(thisType) === "Array" ? thisType.getClass()! : undefined;
}
