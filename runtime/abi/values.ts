// Values of ABI types in TypeScript. Encoding also takes each value's JSON form.
import { decode, encode } from "../protocol/borsh.js";
import { toBase64url } from "../protocol/bytes.js";
import { PchainError } from "../protocol/errors.js";
import { findMethod, formatSignature } from "./abi.js";
import type { Abi, AbiType, AbiTypes, AbiValue } from "./abi.js";
import { decodeWith } from "./decode.js";
import { encodeWith } from "./encode.js";

export type { AbiValue };

export type Json = number | boolean | string | null | Json[] | { [field: string]: Json };

const NO_TYPES: AbiTypes = { types: {} };

/**
 * The Borsh encoding of a value. `abi` is needed for classes and enums.
 *
 * @example encodeValue({ option: "u32" }, 5) // 01 05 00 00 00
 */
export function encodeValue(type: AbiType, value: unknown, abi: AbiTypes = NO_TYPES): Uint8Array {
  return encode((writer) => encodeWith(writer, abi, type, value, "The value"));
}

/** The inverse of {@link encodeValue}. Any encoding but the canonical one is a DecodeError. */
export function decodeValue(type: AbiType, bytes: Uint8Array, abi: AbiTypes = NO_TYPES): AbiValue {
  return decode(bytes, (reader) => decodeWith(reader, abi, type));
}

/** A call's arguments, checked against the ABI. For a method with no parameters they are None. */
export function encodeArguments(
  abi: Abi,
  methodName: string,
  values: readonly unknown[],
): Uint8Array[] | undefined {
  const method = findMethod(abi, methodName);
  const { parameters } = method;
  if (values.length !== parameters.length) {
    const expected = `${parameters.length} argument${parameters.length === 1 ? "" : "s"}`;
    throw new PchainError(`${formatSignature(method)} takes ${expected}, got ${values.length}.`);
  }
  if (parameters.length === 0) return undefined;
  return parameters.map(({ name, type }, index) =>
    encode((writer) => encodeWith(writer, abi, type, values[index], `Argument ${name}`)),
  );
}

/** What a method returned, or undefined if it returns nothing. */
export function decodeResult(
  abi: Abi,
  methodName: string,
  bytes: Uint8Array,
): AbiValue | undefined {
  const { returns } = findMethod(abi, methodName);
  return returns && decodeValue(returns, bytes, abi);
}

export function toJson(value: AbiValue): Json {
  if (typeof value === "bigint") return value.toString();
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Uint8Array) return toBase64url(value);
  if (Array.isArray(value) || value instanceof Map || value instanceof Set) {
    return Array.from<AbiValue, Json>(value, (item) => toJson(item));
  }
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, toJson(item)]));
}
