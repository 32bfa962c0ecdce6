// Types and values as Rust spells them, which is how pchain_client's files and flags do.
import { type AbiType, isIntegerType } from "../abi/abi.js";
import { isOption } from "../abi/decode.js";
import type { AbiValue } from "../abi/values.js";
import { mismatch } from "../protocol/json-shape.js";
import { printable } from "../protocol/text.js";

const MAX_TYPE_LENGTH = 256;

const NAMED = new Map<string, AbiType>([
  ["bool", "bool"],
  ["String", "string"],
  ["usize", "u64"],
  ["isize", "i64"],
]);

function parse(text: string): AbiType | undefined {
  if (isIntegerType(text as AbiType)) return text as AbiType;
  // pchain_client also takes its own names for arrays.
  if (text.startsWith("OptionArray<")) return parse(`Option<${text.slice("Option".length)}>`);
  const size = (/^\[u8;([1-9]\d{0,6})\]$/.exec(text) ?? /^Array<u8,(32|64)>$/.exec(text))?.[1];
  if (size) return { fixedBytes: Number(size) };
  const generic = /^(Vec|Option)<(.+)>$/.exec(text);
  if (!generic) return NAMED.get(text);
  const inner = parse(generic[2]!);
  return inner && (generic[1] === "Vec" ? { array: inner } : { option: inner });
}

/** `path` names the text in the error. */
export function parseRustType(text: unknown, path: string): AbiType {
  const isShort = typeof text === "string" && text.length <= MAX_TYPE_LENGTH;
  const type = isShort ? parse(text.replace(/\s/g, "")) : undefined;
  return (
    type ??
    mismatch(path, "u8 to u128, i8 to i128, bool, String, [u8; N], Vec<T> or Option<T>", text)
  );
}

/** A decoded value as Rust's `{:?}` prints it. */
export function formatRustValue(type: AbiType, value: AbiValue): string {
  if (typeof type === "string") {
    return typeof value === "string" ? printable(JSON.stringify(value)) : String(value);
  }
  if ("option" in type) {
    if (value === null) return "None";
    const inner = isOption(type.option) ? (value as { some: AbiValue }).some : value;
    return `Some(${formatRustValue(type.option, inner)})`;
  }
  const item = "array" in type ? type.array : "u8";
  return `[${Array.from(value as AbiValue[], (each) => formatRustValue(item, each)).join(", ")}]`;
}
