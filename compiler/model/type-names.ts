// Knows the types of the SDK and the standard library by their names.
import type { Type } from "assemblyscript";
import { LIBRARY, SDK } from "../sources/source-set.js";

export type WideName = "u128" | "i128" | "u256";

export const WIDE_SIZES = { u128: 16, i128: 16, u256: 32 };

/** A type as the user would write it, without the paths of its files. */
export function typeName(type: Type): string {
  return withoutPaths(type.toString());
}

export function withoutPaths(text: string): string {
  return text.replace(/(?:[\w~@.-]+\/)+(?=[\w$])/g, "").replace(/\bString\b/g, "string");
}

/** The name of the SDK's or the standard library's class that `type` is. */
export function libraryClassName(type: Type): string | undefined {
  const prototype = type.getClass()?.prototype;
  const path = prototype?.internalName ?? "";
  const isStandard = path.startsWith(LIBRARY) && path.split("/").length === 3;
  return isStandard || path.startsWith(SDK) ? prototype!.name : undefined;
}

export function wideName(type: Type): WideName | undefined {
  const name = libraryClassName(type);
  return name !== undefined && Object.hasOwn(WIDE_SIZES, name) ? (name as WideName) : undefined;
}

export function isFixed(type: Type): boolean {
  const name = libraryClassName(type);
  return name === "Address" || name === "FixedBytes" || wideName(type) !== undefined;
}
