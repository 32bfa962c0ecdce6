// pchain_client's argument file: { "arguments": [{ "argument_type", "argument_value" }, …] }.
import { encodeWith } from "../abi/encode.js";
import { type BorshWriter, encode } from "../protocol/borsh.js";
import { PchainError } from "../protocol/errors.js";
import { asArray, asObject, asString, mismatch } from "../protocol/json-shape.js";
import { quote } from "../protocol/text.js";
import { parseJson, readJsonFile } from "./json.js";
import { parseRustType } from "./rust-type.js";

function writeEntry(writer: BorshWriter, entry: unknown, path: string): void {
  const { argument_type, argument_value: given } = asObject(entry, path);
  const typeName = asString(argument_type, `${path}'s argument_type`).replace(/\s/g, "");
  if (typeName === "Custom" || typeName === "Vec<Custom>") {
    const parts = asArray(given, `${path}'s argument_value`);
    const part = typeName === "Custom" ? "field" : "item";
    if (part === "item") writer.u32(parts.length);
    return parts.forEach((inner, at) => writeEntry(writer, inner, `${path}, ${part} ${at + 1}`));
  }
  const type = parseRustType(argument_type, `${path}'s argument_type`);
  if (given === undefined) mismatch(`${path}'s argument_value`, `of type ${typeName}`, given);
  if (type === "string" && typeof given === "string" && !given.trimStart().startsWith('"')) {
    const quoted = quote(JSON.stringify(given));
    throw new PchainError(`${path} is a String, so it needs quotes of its own: write ${quoted}.`);
  }
  // The value is JSON inside a string. One that stands bare can mean only one thing, so it passes.
  const value = typeof given === "string" ? parseJson(given, `${path}'s argument_value`) : given;
  encodeWith(writer, { types: {} }, type, value, path);
}

/** Each entry's Borsh. Errors count the arguments from 1. */
export function encodeArgumentEntries(
  entries: readonly unknown[],
  label = "Argument",
): Uint8Array[] {
  return entries.map((entry, at) =>
    encode((writer) => writeEntry(writer, entry, `${label} ${at + 1}`)),
  );
}

export interface ArgumentFile {
  /** As they are written, for a transaction file. */
  entries: unknown[];
  /** An empty list is None, as it is to pchain_client. */
  encoded: Uint8Array[] | undefined;
}

export function readArgumentFile(path: string): ArgumentFile {
  return readJsonFile(path, (json) => {
    const entries = asArray(asObject(json, "The file").arguments, '"arguments"');
    return { entries, encoded: entries.length > 0 ? encodeArgumentEntries(entries) : undefined };
  });
}
