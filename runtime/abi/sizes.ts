import { definitionOf, isIntegerType } from "./abi.js";
import type { AbiField, AbiType, AbiTypes } from "./abi.js";
import { MAX_DEPTH } from "./decode.js";

/** The most bytes that these fields can take in Borsh, which may be Infinity. */
export function largestSize(abi: AbiTypes, fields: AbiField[]): number {
  const known = new Map<string, number>();

  function ofFields(list: AbiField[], depth: number): number {
    return list.reduce((sum, { type }) => sum + ofType(type, depth + 1), 0);
  }

  function ofDefinition(name: string, depth: number): number {
    const definition = definitionOf(abi, name);
    if (definition.kind === "enum") return 1;
    if (definition.kind === "struct") return ofFields(definition.fields, depth);
    return 1 + Math.max(...definition.variants.map((variant) => ofFields(variant.fields, depth)));
  }

  function ofType(type: AbiType, depth: number): number {
    if (isIntegerType(type)) return Number(type.slice(1)) / 8;
    if (type === "bool") return 1;
    if (type === "address") return 32;
    if (typeof type === "string" || depth > MAX_DEPTH) return Infinity;
    if ("fixedBytes" in type) return type.fixedBytes;
    if ("option" in type) return 1 + ofType(type.option, depth + 1);
    if ("result" in type) {
      return 1 + Math.max(ofType(type.result.ok, depth + 1), ofType(type.result.err, depth + 1));
    }
    if (!("defined" in type)) return Infinity;
    if (!known.has(type.defined)) {
      // What a type that contains itself finds.
      known.set(type.defined, Infinity);
      known.set(type.defined, ofDefinition(type.defined, depth));
    }
    return known.get(type.defined)!;
  }

  return ofFields(fields, 0);
}
