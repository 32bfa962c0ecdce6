// Where AssemblyScript's arrays and fields would lose or invent a value in the user's code.
import { CommonFlags, ElementKind, NodeKind, OperatorKind } from "assemblyscript";
import type { CallExpression, Class, Element, Expression, ExpressionRef } from "assemblyscript";
import type { Function, Node, Type } from "assemblyscript";
import { contains } from "../integers/ranges.js";
import { libraryClassName, wideName } from "../model/type-names.js";
import { isFunction, unparenthesized } from "../sources/tree.js";
import type { CompiledCall, SourceCall } from "./base.js";
import { freeNames } from "./scope/bindings.js";
import { SignaturesLayer } from "./callbacks/signatures.js";

/** These drop the bits of a value that does not fit. Uint8ClampedArray is meant to take any. */
const TRUNCATING_ARRAY = /^(Int|Uint)\d+Array$/;

/** The operators behind `unchecked(…)`, each with the one that checks the index. */
const CHECKED_OPERATORS = new Map([
  [OperatorKind.UncheckedIndexedGet, OperatorKind.IndexedGet],
  [OperatorKind.UncheckedIndexedSet, OperatorKind.IndexedSet],
]);

/** Growing by either of these makes up items: zeros, or nulls. */
const ARRAY_GUARDS = new Map([
  ["__set", "setItem"],
  ["set:length", "shorten"],
]);

const STATIC_COPY = /^~lib\/staticarray\/StaticArray<.*>#(slice|concat)</;
const VISITOR = /^~lib\/(array\/Array|staticarray\/StaticArray)<.*>#(map|forEach)(<.*>)?$/;

const LENIENT_PARSER = /^~lib\/(builtins\/[ui]\w+\.parse|number\/[UI]\w+\.parseInt)$/;

export class ContainersLayer extends SignaturesLayer {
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
    const item = parent && truncatedTo(parent.type);
    if (item && index && type.isIntegerValue && this.isChecked(node)) {
      value = this.keepValue({ node, expr: value, type }, item);
    }
    return super.makeAssignment(target, value, type, node, owner, index, keepsValue);
  }

  override makeCallDirect(...[instance, args, node, dropped]: CompiledCall): ExpressionRef {
    instance = this.withIndexCheck(instance, node);
    if (args && this.isChecked(node)) args = this.withFittingItems(instance, args, node);
    const array = this.unit.isUsers(node.range) ? arrayOf(instance) : undefined;
    const guard = array && ARRAY_GUARDS.get(instance.name);
    instance = this.overPlaces(instance, node) ?? instance;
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
    const made =
      STATIC_COPY.test(instance.internalName) && instance.signature.returnType.getClass();
    if (made && made.nextMemoryOffset > arrayBase(made).nextMemoryOffset) {
      this.refuse(`This makes a plain array, which lacks the fields of ${made.name}. Ask for one.`);
    }
    if (isUsers && LENIENT_PARSER.test(instance.internalName)) {
      this.refuse("This accepts junk and overflows in silence. Use u128.fromString(text).toU64().");
    }
    return super.compileCallDirect(this.withIndexCheck(instance, node), args, node, ...rest);
  }

  /** An unfilled place is no object, so it fails the call, unless the callback never looks at it. */
  private overPlaces(instance: Function, node: Node): Function | undefined {
    const isVisit = node.kind === NodeKind.Call && VISITOR.test(instance.internalName);
    if (!isVisit || instance.is(CommonFlags.Overridden)) return undefined;
    const items = instance.signature.thisType!;
    const [item] = items.getClass()!.typeArguments as [Type];
    const [callback] = (node as CallExpression).args;
    const isRisky = item.isReference && !item.isNullableReference;
    if (!isRisky || !callback || !ignoresFirstParameter(callback)) return undefined;
    const types = [items, item, ...(instance.typeArguments ?? [])];
    return this.sdkFunction(`internal/arrays/${instance.prototype.name}Places`, types);
  }

  /** The user's `unchecked(…)` takes no check away. The user's own operators do as they say. */
  private withIndexCheck(instance: Function, node: Node): Function {
    const { operatorKind, declaration } = instance.prototype;
    const checked = CHECKED_OPERATORS.get(operatorKind);
    if (!checked || !this.unit.isUsers(node.range) || this.unit.isUsers(declaration.range)) {
      return instance;
    }
    return instance.signature.thisType?.getClass()?.lookupOverload(checked) ?? instance;
  }

  /** What a typed array's `fill` and `set` store must fit, as with `bytes[i] = x`. */
  private withFittingItems(instance: Function, args: ExpressionRef[], node: Node): ExpressionRef[] {
    const { thisType, parameterTypes } = instance.signature;
    const item = thisType && truncatedTo(thisType);
    const [array, value, ...rest] = args;
    const [given] = parameterTypes;
    if (!item || !given || !array || !value) return args;
    if (instance.prototype.name === "fill") {
      return [array, this.keepValue({ node, expr: value, type: given }, item), ...rest];
    }
    const source = instance.prototype.name === "set" ? given.getClass() : null;
    const sourceItem = source?.lookupOverload(OperatorKind.IndexedGet)?.signature.returnType;
    if (!sourceItem?.isIntegerValue || contains(item, sourceItem)) return args;
    return [array, this.callSdk("internal/arrays/allFitting", [given, item], [value]), ...rest];
  }
}

/** The type of the items, if `type` is a typed array that would cut other values down to it. */
function truncatedTo(type: Type): Type | undefined {
  const isTruncating = TRUNCATING_ARRAY.test(libraryClassName(type) ?? "");
  return isTruncating ? type.getClass()!.getArrayValueType() : undefined;
}

function ignoresFirstParameter(callback: Expression): boolean {
  const node = unparenthesized(callback);
  if (!isFunction(node)) return false;
  const { signature, body } = node.declaration;
  const name = signature.parameters[0]?.name.text;
  return !freeNames(body!).some(({ text }) => text === name);
}

function arrayBase(subclass: Class): Class {
  return libraryClassName(subclass.type) || !subclass.base ? subclass : arrayBase(subclass.base);
}

/** The standard array that `instance` is a member of. */
function arrayOf({ signature }: Function): Class | undefined {
  const { thisType } = signature;
  return thisType && libraryClassName(thisType) === "Array" ? thisType.getClass()! : undefined;
}
