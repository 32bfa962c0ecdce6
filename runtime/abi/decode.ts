import { addressToBytes } from "../protocol/address.js";
import type { BorshReader } from "../protocol/borsh.js";
import { compareBytes, toBase64url, toUtf8 } from "../protocol/bytes.js";
import { DecodeError } from "../protocol/errors.js";
import { definitionOf, isIntegerType } from "./abi.js";
import type { AbiField, AbiType, AbiTypes, AbiValue } from "./abi.js";

/** Only a class that contains itself can nest this deep. */
export const MAX_DEPTH = 256;

export function decodeWith(reader: BorshReader, abi: AbiTypes, type: AbiType, depth = 0): AbiValue {
  if (depth > MAX_DEPTH) throw new DecodeError(`The value nests deeper than ${MAX_DEPTH} levels.`);
  const next = (inner: AbiType): AbiValue => decodeWith(reader, abi, inner, depth + 1);

  if (isIntegerType(type)) {
    const size = Number(type.slice(1)) / 8;
    const value = reader.integer(size, type.startsWith("i"));
    return size > 4 ? value : Number(value);
  }
  if (type === "bool") return reader.bool();
  if (type === "string") return reader.string();
  if (type === "bytes") return reader.bytes();
  if (type === "address") return toBase64url(reader.fixedBytes(32));
  if ("fixedBytes" in type) return reader.fixedBytes(type.fixedBytes);
  if ("array" in type) return reader.array(() => next(type.array));
  if ("option" in type) {
    if (reader.variant(2, "an Option") === 0) return null;
    return isOption(type.option) ? { some: next(type.option) } : next(type.option);
  }
  if ("result" in type) {
    const isOk = reader.variant(2, "a Result") === 1;
    return isOk ? { ok: next(type.result.ok) } : { err: next(type.result.err) };
  }
  if ("set" in type) {
    const items = reader.array(() => next(type.set));
    checkAscending(abi, type.set, items);
    return new Set(items);
  }
  if ("map" in type) {
    const pairs = reader.array(() => [next(type.map.key), next(type.map.value)] as const);
    const keys = pairs.map(([key]) => key);
    checkAscending(abi, type.map.key, keys);
    return new Map(pairs);
  }
  const definition = definitionOf(abi, type.defined);
  if (definition.kind === "enum") {
    return definition.variants[reader.variant(definition.variants.length, "an enum")]!;
  }
  const entries = (fields: AbiField[]): [string, AbiValue][] =>
    fields.map((field) => [field.name, next(field.type)]);
  if (definition.kind === "struct") return Object.fromEntries(entries(definition.fields));
  const variant = definition.variants[reader.variant(definition.variants.length, "an enum")]!;
  return Object.fromEntries([["kind", variant.name], ...entries(variant.fields)]);
}

export function isOption(type: AbiType): boolean {
  return typeof type === "object" && "option" in type;
}

/** Orders decoded keys of a Map or Set as Rust's `Ord` does, which is the order Borsh lists them in. */
export function compareKeys(abi: AbiTypes, type: AbiType, a: AbiValue, b: AbiValue): number {
  const [left, right] = [rank(abi, type, a), rank(abi, type, b)];
  if (left instanceof Uint8Array) return compareBytes(left, right as Uint8Array);
  return left < (right as bigint) ? -1 : left === right ? 0 : 1;
}

function rank(abi: AbiTypes, type: AbiType, key: AbiValue): Uint8Array | bigint {
  if (key instanceof Uint8Array) return key;
  if (typeof key === "object") throw new DecodeError("The ABI has a Map or Set with object keys.");
  if (typeof key !== "string") return BigInt(key);
  if (typeof type === "object" && "defined" in type) {
    const definition = definitionOf(abi, type.defined);
    if (definition.kind === "enum") return BigInt(definition.variants.indexOf(key));
  }
  return type === "address" ? addressToBytes(key) : toUtf8(key);
}

function checkAscending(abi: AbiTypes, type: AbiType, keys: AbiValue[]): void {
  if (keys.some((key, index) => index > 0 && compareKeys(abi, type, keys[index - 1]!, key) >= 0)) {
    throw new DecodeError("The keys of a Map or Set are repeated or out of order.");
  }
}
