// Sorts AssemblyScript's types into the kinds that the SDK can encode or store.
import { TypeKind } from "assemblyscript";
import type { Class, ClassDeclaration, Enum, Range, Type } from "assemblyscript";
import { BIGNUM } from "../sources/source-set.js";
import type { Unit } from "../unit.js";
import { isDataEnum } from "./declarations.js";
import type { Declarations, DecoratedClass } from "./declarations.js";
import { libraryClassName, typeName, WIDE_SIZES } from "./type-names.js";
import type { WideName } from "./type-names.js";

/** The names are those of the SDK's `Kind`, to which a Union, an enum with data, is a Struct. */
export type Shape =
  | { kind: "Integer" | "Bool" | "String" | "Bytes" }
  | { kind: "Enum"; element: Enum }
  | { kind: "Fixed"; name: FixedName; size: number }
  | { kind: "Array" | "Set" | "Nullable" | "Option" | "Cacher"; item: Type }
  | { kind: "Map"; key: Type; value: Type }
  | { kind: "Result"; ok: Type; err: Type }
  | { kind: "Struct" | "Group"; instance: Class; source: DecoratedClass }
  | { kind: "Union"; instance: Class; source: DecoratedClass }
  | { kind: "Collection"; name: "Vector" | "FastMap" | "IterableMap"; key?: Type; value: Type };

type FixedName = "Address" | "FixedBytes" | WideName;

const MAX_FIXED_BYTES = 65_536;

/** A type that cannot be used where it is. `range` is set if a better place than that is known. */
export class TypeProblem extends Error {
  constructor(
    message: string,
    public range?: Range,
  ) {
    super(message);
  }
}

export function shapeOf(unit: Unit, declarations: Declarations, type: Type): Shape {
  if (type.isNullableReference) return { kind: "Nullable", item: type.nonNullableType };
  const instance = type.getClass();
  if (!instance) return valueShape(unit, type);

  const source = declarations.decorated.get(instance.declaration as ClassDeclaration);
  if (source && isDataEnum(source)) return { kind: "Union", instance, source };
  if (source?.role === "borsh" || source?.role === "variant") {
    return { kind: "Struct", instance, source };
  }
  if (source?.role === "contractField") return { kind: "Group", instance, source };

  const [first, second] = (instance.typeArguments ?? []) as [Type, Type];
  const name = libraryClassName(type);
  switch (name) {
    case "String":
      return { kind: "String" };
    case "Uint8Array":
      return { kind: "Bytes" };
    case "Address":
      return { kind: "Fixed", name, size: 32 };
    case "FixedBytes":
      return { kind: "Fixed", name, size: fixedSize(unit, first) };
    case "u128":
    case "i128":
    case "u256":
      return { kind: "Fixed", name, size: WIDE_SIZES[name] };
    case "Array":
    case "Set":
    case "Option":
    case "Cacher":
      return { kind: name, item: first };
    case "Map":
      return { kind: name, key: first, value: second };
    case "Result":
      return { kind: name, ok: first, err: second };
    case "Vector":
      return { kind: "Collection", name, value: first };
    case "FastMap":
    case "IterableMap":
      return { kind: "Collection", name, key: first, value: second };
  }
  throw new TypeProblem(`${typeName(type)} has no Borsh encoding. ${adviceFor(instance, source)}`);
}

function valueShape(unit: Unit, type: Type): Shape {
  const tag = unit.resolver.tags.get(type);
  if (typeof tag === "object") return { kind: "Enum", element: tag };
  if (tag !== undefined) throw new TypeProblem("A number is a type only in FixedBytes<…>.");
  if (type.kind === TypeKind.Bool) return { kind: "Bool" };
  if (type.isFloatValue) {
    throw new TypeProblem(
      `${type.kind === TypeKind.F64 ? "`number` (f64)" : "f32"} is a floating-point type, and the network refuses those. Use an integer type such as u64 or i32.`,
    );
  }
  if (type.isVaryingIntegerValue) {
    throw new TypeProblem(
      `${typeName(type)} has 4 bytes here, and 8 in Rust's Borsh. Use u64 or i64 to match Rust.`,
    );
  }
  if (type.isIntegerValue) return { kind: "Integer" };
  throw new TypeProblem(`${typeName(type)} has no Borsh encoding. Use a data type.`);
}

function fixedSize(unit: Unit, type: Type): number {
  const size = unit.resolver.tags.get(type);
  if (typeof size === "number" && size >= 1 && size <= MAX_FIXED_BYTES) return size;
  throw new TypeProblem(`FixedBytes takes a size from 1 to ${MAX_FIXED_BYTES}: FixedBytes<32>.`);
}

function adviceFor(instance: Class, source: DecoratedClass | undefined): string {
  const { internalName, name } = instance.prototype;
  if (source?.role === "useContract") return "Use its Address, and make the client when needed.";
  if (source?.role === "event") return "An @event can only be emitted. Use a @borsh class here.";
  if (source) return "Use a @borsh class.";
  if (internalName.startsWith(BIGNUM)) {
    return `This is as-bignum's class; import ${name} from "pchain-as/assembly" instead.`;
  }
  if (libraryClassName(instance.type)) return "Use Uint8Array, an array T[] or FixedBytes<N>.";
  return `Make ${name} a class with @borsh on it.`;
}
