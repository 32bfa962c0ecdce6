// Describes types for the ABI. A type that this refuses can be neither passed nor stored.
import { CommonFlags, ElementKind } from "assemblyscript";
import type {
  Class,
  Enum,
  EnumDeclaration,
  FieldDeclaration,
  PropertyPrototype,
  Range,
  Type,
} from "assemblyscript";
import type {
  AbiDefinition,
  AbiField,
  AbiLayout,
  AbiType,
  IntegerType,
} from "../../runtime/abi/abi.js";
import type { Unit } from "../unit.js";
import type { Declarations, DecoratedClass } from "./declarations.js";
import { docsOf } from "./docs.js";
import { shapeOf, TypeProblem } from "./shapes.js";
import { typeName } from "./type-names.js";
import type { Shape } from "./shapes.js";
import { findVariants, prototypeOf } from "./variants.js";

/** A decorated class, with its type arguments filled in. */
interface ResolvedClass {
  instance: Class;
  source: DecoratedClass;
}

const MAX_VARIANTS = 256;
const UNRESOLVED = "A type that this uses cannot be resolved. Check its fields and their imports.";
const KEY_KINDS: Shape["kind"][] = ["Integer", "Bool", "String", "Enum", "Fixed"];

export class TypeTable {
  /** The classes and enums that have been described, by their names in the ABI. */
  readonly definitions = new Map<string, AbiDefinition>();
  private readonly names = new Map<Class | Enum, string>();
  private readonly variants: Map<DecoratedClass, DecoratedClass[]>;

  constructor(
    private readonly unit: Unit,
    private readonly declarations: Declarations,
  ) {
    this.variants = findVariants(unit, declarations);
  }

  shape(type: Type): Shape {
    return shapeOf(this.unit, this.declarations, type);
  }

  /** Reports a TypeProblem in `describe` as a build error, at `range` unless it knows better. */
  attempt<T>(range: Range, describe: () => T): T | undefined {
    try {
      return describe();
    } catch (error) {
      if (!(error instanceof TypeProblem)) throw error;
      // What cannot be described gets no code, so the build must not go on as if all were well.
      const message = error.message || (!this.unit.hasErrors && UNRESOLVED);
      if (message) this.unit.error(error.range ?? range, message);
      return undefined;
    }
  }

  fieldType(instance: Class, field: FieldDeclaration): Type {
    const member = instance.getMember(field.name.text);
    const isProperty = member?.kind === ElementKind.PropertyPrototype;
    const property = isProperty && this.unit.resolver.resolveProperty(member as PropertyPrototype);
    // The resolver has reported why.
    if (!property || !property.is(CommonFlags.Resolved)) throw new TypeProblem("");
    return property.type;
  }

  borsh(type: Type): AbiType {
    const shape = this.shape(type);
    switch (shape.kind) {
      case "Integer":
        return type.toString() as IntegerType;
      case "Bool":
        return "bool";
      case "String":
        return "string";
      case "Bytes":
        return "bytes";
      case "Fixed":
        if (shape.name === "FixedBytes") return { fixedBytes: shape.size };
        return shape.name === "Address" ? "address" : shape.name;
      case "Array":
        return { array: this.borsh(shape.item) };
      case "Nullable":
      case "Option":
        return { option: this.borsh(shape.item) };
      case "Result":
        return { result: { ok: this.borsh(shape.ok), err: this.borsh(shape.err) } };
      case "Set":
        return { set: this.orderedKey(shape.item) };
      case "Map":
        return { map: { key: this.orderedKey(shape.key), value: this.borsh(shape.value) } };
      case "Enum":
        return this.define(shape.element, type, () => describeEnum(shape.element));
      case "Struct":
        if (shape.source.role === "variant") throw notAType(shape.instance);
        return this.define(shape.instance, type, () => ({
          kind: "struct",
          fields: this.describeFields(shape.instance, shape.source),
          ...docsOf(shape.source.declaration),
        }));
      case "Union":
        return this.define(shape.instance, type, () => this.describeUnion(shape));
      case "Group":
        throw new TypeProblem(
          `${typeName(type)} is a @contractField, which can only be a field of the contract or of another @contractField. To use it as a value, make it @borsh.`,
        );
      case "Cacher":
        throw new TypeProblem("A Cacher can only be a field. Use the type inside it here.");
      case "Collection":
        throw new TypeProblem(
          `${typeName(type)} lives in storage, so it can only be a field or the value of another collection. Here, use ${shape.name === "Vector" ? "an array" : "a Map"}.`,
        );
    }
  }

  /** What a field or a collection's entry of this type keeps in storage. */
  layout(type: Type): AbiLayout {
    const shape = this.shape(type);
    if (shape.kind !== "Collection") return { value: this.borsh(type) };
    if (!shape.key) return { vector: this.layout(shape.value) };
    const entries = { key: this.borsh(shape.key), value: this.layout(shape.value) };
    return shape.name === "FastMap" ? { fastMap: entries } : { iterableMap: entries };
  }

  isMutable(type: Type): boolean {
    const shape = this.shape(type);
    if (shape.kind === "Option" || shape.kind === "Nullable") return this.isMutable(shape.item);
    // Only what is inside a Cacher is ever saved.
    if (shape.kind === "Cacher") return false;
    if (shape.kind === "Result") return this.isMutable(shape.ok) || this.isMutable(shape.err);
    return !KEY_KINDS.includes(shape.kind);
  }

  describeFields(instance: Class, source: DecoratedClass): AbiField[] {
    return source.fields.map((field) => {
      try {
        const type = this.borsh(this.fieldType(instance, field));
        return { name: field.name.text, type, ...docsOf(field) };
      } catch (error) {
        const isUsers = this.unit.isUsers(field.range);
        if (error instanceof TypeProblem && isUsers) error.range ??= field.type!.range;
        throw error;
      }
    });
  }

  /** The variants of an enum with data, in the order of their numbers. */
  variantsOf({ instance: union, source: base }: ResolvedClass): ResolvedClass[] {
    const { text, range } = base.declaration.name;
    const sources = this.variants.get(base);
    if (!sources) {
      throw new TypeProblem(
        `${text} is an enum with data, but has no variants. Add \`@variant(0) class First extends ${text} {}\`, or import the file that has them.`,
        this.unit.isUsers(range) ? range : undefined,
      );
    }
    return sources.map((source) => {
      const prototype = prototypeOf(this.unit, source);
      const fits =
        (prototype.typeParameterNodes?.length ?? 0) === (union.typeArguments?.length ?? 0);
      const instance = fits && this.unit.resolver.resolveClass(prototype, union.typeArguments);
      // It has been reported why.
      if (!instance) throw new TypeProblem("");
      return { instance, source };
    });
  }

  private orderedKey(type: Type): AbiType {
    if (KEY_KINDS.includes(this.shape(type).kind)) return this.borsh(type);
    throw new TypeProblem(
      `${typeName(type)} does not compare by value, so it cannot be the key of an encoded Map or Set. Use an integer, string, enum, Address or FixedBytes, or a FastMap, which takes any key.`,
    );
  }

  private define(element: Class | Enum, type: Type, describe: () => AbiDefinition): AbiType {
    const known = this.names.get(element);
    if (known) return { defined: known };
    const taken = new Set(this.names.values());
    let name = typeName(type);
    for (let copy = 2; taken.has(name); copy++) name = `${typeName(type)}${copy}`;
    // Named first, as a class may contain itself.
    this.names.set(element, name);
    this.definitions.set(name, describe());
    return { defined: name };
  }

  private describeUnion(union: ResolvedClass): AbiDefinition {
    const variants = this.variantsOf(union).map(({ instance, source }) => ({
      name: source.declaration.name.text,
      fields: this.describeFields(instance, source),
      ...docsOf(source.declaration),
    }));
    return { kind: "union", variants, ...docsOf(union.source.declaration) };
  }
}

function notAType(variant: Class): TypeProblem {
  const [own, base] = [typeName(variant.type), typeName(variant.base!.type)];
  return new TypeProblem(
    `${own} is one variant of ${base}, and only the whole enum has an encoding. Use the type ${base} here, as in \`value: ${base}\` or \`serialize<${base}>(value)\`.`,
  );
}

export function variantCount(element: Enum): number {
  return (element.declaration as EnumDeclaration).values.length;
}

function describeEnum(element: Enum): AbiDefinition {
  const declaration = element.declaration as EnumDeclaration;
  const { values, name } = declaration;
  if (values.length === 0 || values.length > MAX_VARIANTS) {
    throw new TypeProblem(`An encoded enum has from 1 to ${MAX_VARIANTS} variants.`, name.range);
  }
  const renumbered = values.find(
    ({ initializer }, index) => initializer && initializer.range.toString() !== String(index),
  );
  if (renumbered) {
    throw new TypeProblem(
      `Borsh numbers the variants of ${name.text} by their position, from 0. Remove this value.`,
      renumbered.initializer!.range,
    );
  }
  return { kind: "enum", variants: values.map((one) => one.name.text), ...docsOf(declaration) };
}
