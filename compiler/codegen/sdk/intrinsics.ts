// Answers the SDK's questions about types and the build: see internal/intrinsics.ts there.
import { CommonFlags, Constraints, ElementKind, OperatorKind, Type } from "assemblyscript";
import type { Class, Enum, EnumDeclaration, Expression } from "assemblyscript";
import type { ExpressionRef } from "assemblyscript";
import { EventTable } from "../../model/events.js";
import { TypeProblem } from "../../model/shapes.js";
import { isFixed, libraryClassName, typeName, wideName } from "../../model/type-names.js";
import { variantCount } from "../../model/types.js";
import { SDK } from "../../sources/source-set.js";
import type { SourceCall } from "../base.js";
import { VariantsLayer } from "./variants.js";

const INTRINSICS = `${SDK}internal/intrinsics/`;

export class IntrinsicsLayer extends VariantsLayer {
  readonly events = new EventTable(this.unit, this.model);

  override compileCallDirect(...[instance, args, node, ...rest]: SourceCall): ExpressionRef {
    const { contract } = this.model.declarations;
    if (instance.is(CommonFlags.Constructor) && instance.parent.kind === ElementKind.Class) {
      if ((instance.parent as Class).declaration === contract.declaration) {
        this.currentType = instance.signature.returnType;
        return this.refuse("There is only one object of the contract. Use `this`, or pass it on.");
      }
    }
    if (!instance.internalName.startsWith(INTRINSICS)) {
      return super.compileCallDirect(instance, args, node, ...rest);
    }
    const [type] = (instance.typeArguments ?? []) as [Type];
    const answer = this.model.types.attempt(this.userRange, () =>
      Number(this.answer(instance.prototype.name, type)),
    );
    this.currentType = instance.signature.returnType;
    if (this.currentType === Type.void) return this.module.nop();
    // After an error, the answer is the one that leads to the fewest others.
    return this.module.i32(answer ?? (instance.prototype.name === "requireEvent" ? 0 : -1));
  }

  /** Gives an enum's values their enum's type, which a variable then takes on. */
  override compilePropertyAccessExpression(
    node: Expression,
    type: Type,
    constraints: Constraints,
  ): ExpressionRef {
    const result = super.compilePropertyAccessExpression(node, type, constraints);
    const element = this.currentType === Type.i32 ? this.lookUp(node) : null;
    if (element?.kind === ElementKind.EnumValue) {
      this.currentType = this.resolver.getTypeOfElement(element)!;
    }
    return result;
  }

  /** Asked of the keys of a Map or Set. */
  private comparesByValue(type: Type): boolean {
    if (isFixed(type) || type.getClass() === this.program.stringInstance) return true;
    const looksLikeValue = ["Uint8Array", "Option", "Result"].includes(
      libraryClassName(type) ?? "",
    );
    if (!looksLikeValue && !type.getClass()?.lookupOverload(OperatorKind.Eq)) return false;
    throw new TypeProblem(
      `A Map or Set would take two equal ${typeName(type)}s for different keys. Use an integer, string, Address or FixedBytes<N> as the key.`,
    );
  }

  private answer(question: string, type: Type): number | boolean {
    const { types, fields } = this.model;
    switch (question) {
      case "kindOf": {
        const { kind } = types.shape(type);
        // Describing a type checks all that is inside it.
        if (kind === "Collection") types.layout(type);
        else if (kind !== "Group" && kind !== "Cacher") types.borsh(type);
        const kinds = this.unit.sdk<Enum>("internal/intrinsics/Kind").declaration;
        const wanted = kind === "Union" ? "Struct" : kind;
        return (kinds as EnumDeclaration).values.findIndex(({ name }) => name.text === wanted);
      }
      case "requireBorsh":
        return Boolean(types.borsh(type));
      case "requireEvent":
        this.events.add(type);
        return true;
      case "hasVariants":
        return types.shape(type).kind === "Union";
      case "variantTable":
        return this.variantTable(type);
      case "countOf": {
        const shape = types.shape(type);
        if (shape.kind === "Enum") return variantCount(shape.element);
        if (shape.kind === "Union") return types.variantsOf(shape).length;
        return shape.kind === "Fixed" ? shape.size : 0;
      }
      case "hasHandle":
        return ["Group", "Collection"].includes(types.shape(type).kind);
      case "isMutable":
        return types.isMutable(type);
      case "comparesByValue":
        return this.comparesByValue(type);
      case "contractObject":
        return this.contractObject();
      case "isWide":
        return wideName(type) !== undefined;
      case "isSignedWide":
        return wideName(type) === "i128";
      case "isDebug":
        return this.unit.mode.debug;
      case "needsClassIds":
        return this.unit.mode.classIds;
      case "holdsUtf8":
        return this.unit.mode.utf8 ?? false;
      case "contractSlots":
        return this.contractSlots();
      case "contractFieldCount":
        return fields.length;
      case "methodTable":
        return this.methodTable();
      case "methodCount":
        return this.model.methods.length;
      case "writesStorage":
        return 0;
      default:
        throw new Error(`The compiler does not implement the intrinsic ${question}.`);
    }
  }
}
