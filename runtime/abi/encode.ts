import { compareKeys, decodeWith, isOption, MAX_DEPTH } from "./decode.js";
import { definitionOf, isIntegerType } from "./abi.js";
import type { AbiDefinition, AbiField, AbiType, AbiTypes, IntegerType } from "./abi.js";
import { addressToBytes, checkAddress } from "../protocol/address.js";
import { decode, encode } from "../protocol/borsh.js";
import type { BorshWriter } from "../protocol/borsh.js";
import { fromBase64url } from "../protocol/bytes.js";
import { PchainError } from "../protocol/errors.js";
import { printable, quote } from "../protocol/text.js";

type EncodeInner = (type: AbiType, value: unknown, step: string) => void;

/** `path` names the value in errors, such as `Argument order.items[2]`. */
export function encodeWith(
  writer: BorshWriter,
  abi: AbiTypes,
  type: AbiType,
  value: unknown,
  path: string,
  depth = 0,
): void {
  if (depth > MAX_DEPTH) throw new PchainError(`The value nests deeper than ${MAX_DEPTH} levels.`);
  const next: EncodeInner = (innerType, inner, step) =>
    encodeWith(writer, abi, innerType, inner, path + step, depth + 1);

  if (isIntegerType(type)) {
    writer.integer(toInteger(type, value, path), Number(type.slice(1)) / 8, type.startsWith("i"));
  } else if (type === "bool") {
    writer.bool(typeof value === "boolean" ? value : refuse(path, "true or false", value));
  } else if (type === "string") {
    if (typeof value !== "string") refuse(path, "a string", value);
    if (/\p{Surrogate}/u.test(value)) refuse(path, "text with no broken surrogate pair", value);
    writer.string(value);
  } else if (type === "bytes") {
    writer.bytes(toBytes(value, path));
  } else if (type === "address") {
    writer.fixedBytes(addressToBytes(checkAddress(value, printable(path))));
  } else if ("fixedBytes" in type) {
    const bytes = toBytes(value, path);
    if (bytes.length !== type.fixedBytes) refuse(path, `${type.fixedBytes} bytes`, bytes);
    writer.fixedBytes(bytes);
  } else if ("array" in type) {
    const items = toList(value, path);
    writer.u32(items.length);
    items.forEach((item, index) => next(type.array, item, `[${index}]`));
  } else if ("option" in type) {
    const isSome = value !== null && value !== undefined;
    writer.bool(isSome);
    if (!isSome) return;
    next(type.option, isOption(type.option) ? toVariant(value, ["some"], path)[1] : value, "");
  } else if ("result" in type) {
    const [name, inner] = toVariant(value, ["ok", "err"], path);
    writer.bool(name === "ok");
    next(name === "ok" ? type.result.ok : type.result.err, inner, `.${name}`);
  } else if ("set" in type) {
    const keys = sortKeys(abi, type.set, toList(value, path), path);
    writer.array(keys, ({ bytes }) => writer.fixedBytes(bytes));
  } else if ("map" in type) {
    const pairs = toPairs(value, path);
    const keys = pairs.map(([key]) => key);
    writer.array(sortKeys(abi, type.map.key, keys, path), ({ bytes, index }) => {
      writer.fixedBytes(bytes);
      next(type.map.value, pairs[index]![1], `[${quote(keys[index])}]`);
    });
  } else {
    encodeDefined(writer, definitionOf(abi, type.defined), value, path, next);
  }
}

function encodeDefined(
  writer: BorshWriter,
  definition: AbiDefinition,
  value: unknown,
  path: string,
  next: EncodeInner,
): void {
  if (definition.kind === "enum") {
    const index = definition.variants.indexOf(value as string);
    if (index < 0) refuse(path, `one of ${definition.variants.join(", ")}`, value);
    return writer.u8(index);
  }
  if (definition.kind === "struct") return encodeFields(definition.fields, [], value, path, next);
  const kinds = definition.variants.map(({ name }) => name);
  const expected = `one of ${kinds.join(", ")}`;
  if (!isRecord(value)) refuse(path, `an object whose "kind" is ${expected}`, value);
  const index = kinds.indexOf(value.kind as string);
  if (index < 0) refuse(`${path}.kind`, expected, value.kind);
  writer.u8(index);
  encodeFields(definition.variants[index]!.fields, ["kind"], value, path, next);
}

/** `others` are the properties that the object has besides its fields. */
function encodeFields(
  fields: AbiField[],
  others: string[],
  value: unknown,
  path: string,
  next: EncodeInner,
): void {
  const names = [...others, ...fields.map((field) => field.name)];
  const expected = `an object with the fields ${names.join(", ")}`;
  if (!isRecord(value)) refuse(path, expected, value);
  const unknown = Object.keys(value).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new PchainError(printable(`${path} has no field ${quote(unknown)}; it is ${expected}.`));
  }
  for (const { name, type } of fields) {
    next(type, Object.hasOwn(value, name) ? value[name] : undefined, `.${name}`);
  }
}

function refuse(path: string, expected: string, value: unknown): never {
  throw new PchainError(printable(`${path} must be ${expected}, got ${quote(value)}.`));
}

function toInteger(type: IntegerType, value: unknown, path: string): bigint {
  const signed = type.startsWith("i");
  const max = (1n << BigInt(Number(type.slice(1)) - Number(signed))) - 1n;
  const min = signed ? -max - 1n : 0n;
  const expected = `${signed ? "an" : "a"} ${type} (a whole number from ${min} to ${max})`;
  if (Number.isInteger(value) && !Number.isSafeInteger(value) && max > Number.MAX_SAFE_INTEGER) {
    refuse(path, "a bigint or a decimal string, since a number this large may be rounded", value);
  }
  const isWhole =
    typeof value === "bigint" ||
    Number.isSafeInteger(value) ||
    (typeof value === "string" && /^-?\d{1,100}$/.test(value));
  const integer = isWhole ? BigInt(value as bigint | number | string) : undefined;
  if (integer === undefined || integer < min || integer > max) refuse(path, expected, value);
  return integer;
}

function toBytes(value: unknown, path: string): Uint8Array {
  if (value instanceof Uint8Array) return value;
  if (Array.isArray(value)) {
    return Uint8Array.from(value, (byte, at) => Number(toInteger("u8", byte, `${path}[${at}]`)));
  }
  try {
    if (typeof value === "string") return fromBase64url(value);
  } catch {
    // Refused below, with the path.
  }
  return refuse(path, "bytes (a Uint8Array, base64url or an array of numbers)", value);
}

function toList(value: unknown, path: string): unknown[] {
  const isList = Array.isArray(value) || value instanceof Set || value instanceof Uint8Array;
  return isList ? Array.from<unknown>(value) : refuse(path, "an array", value);
}

function toPairs(value: unknown, path: string): (readonly [unknown, unknown])[] {
  if (value instanceof Map) return [...value];
  if (isRecord(value)) return Object.entries(value);
  if (Array.isArray(value) && value.every((pair) => Array.isArray(pair) && pair.length === 2)) {
    return value;
  }
  return refuse(path, "a Map, an object or an array of [key, value] pairs", value);
}

function toVariant(value: unknown, names: string[], path: string): [string, unknown] {
  const entries = isRecord(value) ? Object.entries(value) : [];
  if (entries.length === 1 && names.includes(entries[0]![0])) return entries[0]!;
  return refuse(path, names.map((name) => `{ "${name}": … }`).join(" or "), value);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

/** Each key's encoding and its index in `keys`, in Borsh's order. */
function sortKeys(
  abi: AbiTypes,
  type: AbiType,
  keys: unknown[],
  path: string,
): { bytes: Uint8Array; index: number }[] {
  const rows = keys.map((given, index) => {
    const bytes = encode((writer) => encodeWith(writer, abi, type, given, `A key of ${path}`));
    // Decoded again, so that the forms a key may be given in all compare alike.
    return { bytes, index, key: decode(bytes, (reader) => decodeWith(reader, abi, type)) };
  });
  rows.sort((a, b) => compareKeys(abi, type, a.key, b.key));
  const repeat = rows.find((row, at) => at && !compareKeys(abi, type, rows[at - 1]!.key, row.key));
  if (repeat) throw new PchainError(printable(`${path} has the key ${quote(repeat.key)} twice.`));
  return rows;
}
