// From what was typed after a method's name to the Borsh arguments of a call.
import { definitionOf, findMethod, formatSignature, formatType } from "../../runtime/abi/abi.js";
import { type Abi, type AbiMethod, type AbiType, isIntegerType } from "../../runtime/abi/abi.js";
import { isOption } from "../../runtime/abi/decode.js";
import { paidViewWarning } from "../../runtime/abi/paid-view.js";
import { decodeValue, encodeArguments } from "../../runtime/abi/values.js";
import type { AbiValue } from "../../runtime/abi/values.js";
import type { Address } from "../../runtime/protocol/address.js";
import { DecodeError, PchainError } from "../../runtime/protocol/errors.js";
import { isObject } from "../../runtime/protocol/json-shape.js";
import { quote } from "../../runtime/protocol/text.js";
import { parseAmount } from "../../runtime/workspace/amounts.js";
import { readArgumentFile } from "../../runtime/workspace/argument-file.js";
import { parseJson } from "../../runtime/workspace/json.js";
import { asUsage } from "../../runtime/workspace/usage-error.js";
import { formatCall } from "../../testkit/format.js";
import { warn } from "../output/report.js";
import { parseInteger } from "./flags.js";

/** The address that an account's or contract's name stands for, if any. */
export type AddressBook = (name: string) => Address | undefined;

export interface TypedCall {
  contract: { name: string; abi?: Abi };
  method: string;
  words: string[];
  /** The path that `--arguments` gives. */
  file?: string;
  amount?: bigint;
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

/** Decoding is also the check that a file's arguments fit the method. */
function decodeArguments(abi: Abi, method: AbiMethod, args: Uint8Array[]): AbiValue[] {
  const signature = formatSignature(method);
  if (args.length !== method.parameters.length) {
    throw new PchainError(`The file has ${args.length} arguments, but the method is ${signature}.`);
  }
  return method.parameters.map(({ name, type }, at) => {
    try {
      return decodeValue(type, args[at]!, abi);
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      const problem = `Argument ${at + 1} does not have the type of ${name} in ${signature}.`;
      throw new PchainError(`${problem} ${error.message}`);
    }
  });
}

function encodeWords(
  abi: Abi,
  method: AbiMethod,
  words: string[],
  book: AddressBook,
): Uint8Array[] | undefined {
  const isCountRight = words.length === method.parameters.length;
  const values = words.map((word, at) => {
    if (!isCountRight) return word;
    const { name, type } = method.parameters[at]!;
    return withAddresses(abi, type, parseWord(abi, type, word, name), book);
  });
  return encodeArguments(abi, method.name, values);
}

export function warnIfPaidView(...call: Parameters<typeof paidViewWarning>): void {
  const warning = paidViewWarning(...call);
  if (warning) warn(warning);
}

/** The call's arguments, and the call written out for a heading. */
export function prepareCall(
  { contract: { name, abi }, method, words, file, amount }: TypedCall,
  book: AddressBook,
): { args: Uint8Array[] | undefined; title: string } {
  return asUsage(() => {
    if (file !== undefined && words.length > 0) {
      throw new PchainError("Give the arguments after the method or with --arguments, not both.");
    }
    const fromFile = file === undefined ? undefined : readArgumentFile(file).encoded;
    if (!abi) {
      if (words.length === 0)
        return { args: fromFile, title: formatCall(name, method, fromFile ?? []) };
      throw new PchainError(
        `${name} has no ABI here, so the types of its arguments are unknown. ` +
          "Give them with --arguments <file>, or name the ABI with --abi <file>.",
      );
    }
    const found = findMethod(abi, method);
    const args = file === undefined ? encodeWords(abi, found, words, book) : fromFile;
    warnIfPaidView(abi, { method, amount });
    return { args, title: formatCall(name, method, decodeArguments(abi, found, args ?? [])) };
  });
}
