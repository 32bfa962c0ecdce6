// To AssemblyScript every enum is an i32, and a number is no type at all. Borsh needs both told
// apart, so each gets a type of its own that otherwise behaves as i32.
import { ElementKind, ReportMode, Type } from "assemblyscript";
import type { Element, Enum, Property, PropertyPrototype, TypedElement } from "assemblyscript";
import { IntegerResolver } from "../integers/resolver.js";
import type { NamedTypeArguments } from "./open-resolver.js";

export class TaggingResolver extends IntegerResolver {
  readonly tags = new Map<Type, Enum | number>();
  private readonly types = new Map<Enum | number, Type>();

  override resolveNamedType(...args: NamedTypeArguments): Type | null {
    const [{ name }, flow, context, typeArguments] = args;
    const { text } = name.identifier;
    if (/^\d/.test(text)) return this.typeOf(Number(text));
    const type = super.resolveNamedType(...args);
    if (type !== Type.i32 || text === "i32" || typeArguments?.has(text)) return type;
    const element = this.resolveTypeName(name, flow, context, ReportMode.Swallow);
    return element?.kind === ElementKind.Enum ? this.typeOf(element as Enum) : type;
  }

  /**
   * A field is resolved only once. If that were in a silent try, as when `emit(new Paid())` infers
   * its type argument, a mistake in the field's type would never be reported.
   */
  override resolveProperty(prototype: PropertyPrototype): Property | null {
    return super.resolveProperty(prototype, ReportMode.Report);
  }

  /** Lets a generic function infer the enum from one of its values or a variable. */
  override getTypeOfElement(element: Element): Type | null {
    if (element.kind === ElementKind.EnumValue) return this.typeOf(element.parent as Enum);
    const plain = super.getTypeOfElement(element);
    const { type } = element as TypedElement;
    return this.tags.has(type) ? type : plain;
  }

  private typeOf(tag: Enum | number): Type {
    let type = this.types.get(tag);
    if (!type) {
      type = new Type(Type.i32.kind, Type.i32.flags, Type.i32.size);
      // Instances of generics are told apart by the names of their type arguments.
      type.toString = () => (typeof tag === "number" ? String(tag) : tag.internalName);
      const { wrapperClasses } = this.program;
      wrapperClasses.set(type, wrapperClasses.get(Type.i32)!);
      this.types.set(tag, type);
      this.tags.set(type, tag);
    }
    return type;
  }
}
