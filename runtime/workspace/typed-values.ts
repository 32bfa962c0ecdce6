// From what a person typed, on the command line or in a form, to values of ABI types.
import { definitionOf, formatType, isIntegerType } from "../abi/abi.js";
import type { Abi, AbiField, AbiMethod, AbiType } from "../abi/abi.js";
import { isOption } from "../abi/decode.js";
import { encodeArguments } from "../abi/values.js";
import type { Address } from "../protocol/address.js";
import { PchainError } from "../protocol/errors.js";
import { isObject } from "../protocol/json-shape.js";
import { quote } from "../protocol/text.js";
import { parseAmount } from "./amounts.js";
import { parseJson } from "./json.js";

/** The address that an account's or contract's name stands for, if any. */
export type AddressBook = (name: string) => Address | undefined;

/** Digits may be grouped with underscores. */
export function parseInteger(text: string): bigint | undefined {
  return /^[-+]?\d+(?:_\d+)*$/.test(text) ? BigInt(text.replaceAll("_", "")) : undefined;
}

/** A word that does not fit its type is passed on as it is, for the encoder to refuse. */
function parseWord(abi: Abi, type: AbiType, word: string, name: string): unknown {
  if (type === "string" || type === "address") return word;
  // Grays are a u64, so only that type can be an amount of XPLL.
  if (type === "u64") return parseInteger(word) ?? parseAmount(word) ?? word;
  if (isIntegerType(type)) return parseInteger(word) ?? word;
  if (type === "bool") return word === "true" || (word !== "false" && word);
  if (type === "bytes" || "fixedBytes" in type) {
    if (!word.startsWith("[")) return word;
  } else if ("option" in type) {
    if (word === "null") return null;
    if (!isOption(type.option)) return parseWord(abi, type.option, word, name);
  } else if ("defined" in type) {
    const { kind } = definitionOf(abi, type.defined);
    if (kind === "enum") return word;
    // A variant with no fields can be given by its name.
    if (kind === "union" && !word.trimStart().startsWith("{")) return { kind: word };
  }
  return parseJson(word, `Argument ${name} (${formatType(type)})`);
}

/** `value` with each name that stands where an address belongs replaced by that address. */
function withAddresses(abi: Abi, type: AbiType, value: unknown, book: AddressBook): unknown {
  const next = (inner: AbiType | undefined, item: unknown): unknown =>
    inner ? withAddresses(abi, inner, item, book) : item;
  if (type === "address" && typeof value === "string") return book(value) ?? value;
  // Much hexadecimal is valid base64url too, for other bytes.
  if (type === "bytes" && typeof value === "string" && /^0x(?:[\da-f]{2})+$/i.test(value)) {
    throw new PchainError(
      `${quote(value)} looks like hexadecimal. Write bytes in base64url, or as a list such as [1,2,3].`,
    );
  }
  if (typeof type === "string") return value;
  const byField = (types: Map<string, AbiType>): unknown =>
    isObject(value)
      ? Object.fromEntries(
          Object.entries(value).map(([name, item]) => [name, next(types.get(name), item)]),
        )
      : value;
  if ("option" in type) {
    return isOption(type.option)
      ? byField(new Map([["some", type.option]]))
      : next(type.option, value);
  }
  if ("result" in type) return byField(new Map(Object.entries(type.result)));
  if ("map" in type) {
    const pairs = isObject(value) ? Object.entries(value) : value;
    const parts = [type.map.key, type.map.value];
    if (!Array.isArray(pairs) || !pairs.every(Array.isArray)) return value;
    return pairs.map((pair: unknown[]) => pair.map((item, at) => next(parts[at], item)));
  }
  if (Array.isArray(value)) {
    const item = "array" in type ? type.array : "set" in type ? type.set : undefined;
    return value.map((each) => next(item, each));
  }
  const definition = "defined" in type ? definitionOf(abi, type.defined) : undefined;
  if (!definition || definition.kind === "enum") return value;
  const { fields = [] } =
    definition.kind === "struct"
      ? definition
      : (definition.variants.find(({ name }) => isObject(value) && name === value.kind) ?? {});
  return byField(new Map(fields.map((field) => [field.name, field.type])));
}

/** What the encoder takes for `word`. It is the encoder that refuses a value of another type. */
export function readWord(
  abi: Abi,
  { name, type }: AbiField,
  word: string,
  book: AddressBook,
): unknown {
  return withAddresses(abi, type, parseWord(abi, type, word, name), book);
}

export function encodeWords(
  abi: Abi,
  { name, parameters }: AbiMethod,
  words: string[],
  book: AddressBook,
): Uint8Array[] | undefined {
  const isCountRight = words.length === parameters.length;
  const values = words.map((word, at) =>
    isCountRight ? readWord(abi, parameters[at]!, word, book) : word,
  );
  return encodeArguments(abi, name, values);
}
