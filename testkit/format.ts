// How values, calls and logs are shown to people.
import type { AbiValue } from "../runtime/protocol/abi-values.js";
import { fromUtf8, toBase64url } from "../runtime/protocol/bytes.js";
import { printable } from "../runtime/protocol/text.js";

/** A value much as it would be written in source. */
export function formatValue(value: AbiValue): string {
  if (typeof value === "string") return printable(JSON.stringify(value));
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Uint8Array) return formatBytes(value);
  if (Array.isArray(value) || value instanceof Set) {
    return `[${Array.from(value, formatValue).join(", ")}]`;
  }
  const fields =
    value instanceof Map
      ? Array.from(value, ([key, item]) => `${formatValue(key)} => ${formatValue(item)}`)
      : Object.entries(value).map(([name, item]) => `${printable(name)}: ${formatValue(item)}`);
  return fields.length > 0 ? `{ ${fields.join(", ")} }` : "{}";
}

/** Such as `bank.deposit("alice", 5)`. */
export function formatCall(contract: string, method: string, args: readonly AbiValue[]): string {
  return `${printable(contract)}.${printable(method)}(${args.map(formatValue).join(", ")})`;
}

export function formatBytes(bytes: Uint8Array): string {
  return `base64url(${toBase64url(bytes)})`;
}

/** Logs are usually text, but may be any bytes. */
export function formatLogPart(bytes: Uint8Array): string {
  const text = fromUtf8(bytes);
  return text === undefined || /[^\P{Cc}\t\n\r]/u.test(text) ? formatBytes(bytes) : printable(text);
}
