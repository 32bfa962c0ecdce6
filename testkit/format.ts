// How values, calls and logs are shown to people.
import type { DecodedEvent } from "../runtime/abi/events.js";
import type { AbiValue } from "../runtime/abi/values.js";
import { isAddress } from "../runtime/protocol/address.js";
import { fromUtf8, toBase64url, toHex } from "../runtime/protocol/bytes.js";
import { printable } from "../runtime/protocol/text.js";

/** What an account is called, if `text` is the address of one that has a name. */
export type NameOf = (text: string) => string | undefined;

const MAX_RAW_BYTES = 80;

/** A value much as it would be written in source. */
export function formatValue(value: AbiValue, nameOf?: NameOf): string {
  const inner = (item: AbiValue): string => formatValue(item, nameOf);
  if (typeof value === "string") {
    return (isAddress(value) && nameOf?.(value)) || printable(JSON.stringify(value));
  }
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Uint8Array) return formatBytes(value);
  if (Array.isArray(value) || value instanceof Set) {
    return `[${Array.from(value, inner).join(", ")}]`;
  }
  const fields =
    value instanceof Map
      ? Array.from(value, ([key, item]) => `${inner(key)} => ${inner(item)}`)
      : Object.entries(value).map(([name, item]) => `${printable(name)}: ${inner(item)}`);
  return fields.length > 0 ? `{ ${fields.join(", ")} }` : "{}";
}

/** Such as `bank.deposit("alice", 5)`. */
export function formatCall(contract: string, method: string, args: readonly AbiValue[]): string {
  return `${printable(contract)}.${printable(method)}(${args.map((value) => formatValue(value)).join(", ")})`;
}

/** Such as `Minted { to: bob, amount: 5 }`. */
export function formatEvent({ name, fields }: DecodedEvent, nameOf?: NameOf): string {
  const hasFields = Object.keys(fields).length > 0;
  return printable(name) + (hasFields ? ` ${formatValue(fields, nameOf)}` : "");
}

export function formatBytes(bytes: Uint8Array): string {
  return `base64url(${toBase64url(bytes)})`;
}

/** Logs are usually text, but may be any bytes. */
export function formatLogPart(bytes: Uint8Array): string {
  const text = fromUtf8(bytes);
  return text === undefined || /[^\P{Cc}\t\n\r]/u.test(text) ? formatBytes(bytes) : printable(text);
}

/** Bytes of no known type, for debugging: as text if they are, and else in hexadecimal. */
export function formatRaw(bytes: Uint8Array, maxBytes = MAX_RAW_BYTES): string {
  const text = fromUtf8(bytes);
  const isText = text !== undefined && !/[^\P{Cc}\n]/u.test(text) && text !== "\n";
  const shown = isText
    ? printable(JSON.stringify(text.slice(0, maxBytes)))
    : `0x${toHex(bytes.subarray(0, maxBytes))}`;
  return (isText ? text : bytes).length > maxBytes ? `${shown}… (${bytes.length} bytes)` : shown;
}
