// A request's parameters, checked, and the paging of lists.
import { Refusal } from "../runtime/devnet/http.js";
import { type Address, isAddress } from "../runtime/protocol/address.js";
import { fromHex } from "../runtime/protocol/bytes.js";
import { PchainError } from "../runtime/protocol/errors.js";
import { quote } from "../runtime/protocol/text.js";
import type { Page } from "./api.js";
import { clip, MAX_VALUE } from "./text.js";

export const PAGE_SIZE = 25;

/** For a step whose failure is the user's mistake, and no fault of the node. */
export function refusing<T>(step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof PchainError ? new Refusal(400, clip(error.message, MAX_VALUE)) : error;
  }
}

export function readHex(text: string): Uint8Array {
  if (/^(?:[\da-f]{2})*$/i.test(text)) return fromHex(text);
  throw new Refusal(400, `${quote(text)} is not hexadecimal: write two of 0-9 and a-f for a byte.`);
}

export class Query {
  private readonly parameters: URLSearchParams;

  constructor(url: string) {
    this.parameters = new URLSearchParams(url.replace(/^[^?]*/, ""));
  }

  text(name: string): string | undefined {
    return this.parameters.get(name) ?? undefined;
  }

  /** An address or a hash. */
  id(name: string): Address {
    const text = this.text(name) ?? "";
    if (isAddress(text)) return text;
    throw new Refusal(
      404,
      `${quote(text)} is no address or hash: they have 43 base64url characters.`,
    );
  }

  height(name: string): bigint | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (/^\d{1,20}$/.test(text)) return BigInt(text);
    throw new Refusal(400, `${name} must be a whole number, got ${quote(text)}.`);
  }

  number(name: string): number | undefined {
    const value = this.height(name);
    return value === undefined ? undefined : Number(value);
  }

  /** Bytes in hexadecimal, with a dot between one string of them and the next. */
  keys(name: string): Uint8Array[] {
    const text = this.text(name);
    return text === undefined ? [] : text.split(".").map(readHex);
  }
}

/** The rows from `from` on, of which only those that are shown get made. */
export function pageOf<Row>(
  total: number,
  from: number | undefined,
  rowAt: (index: number) => Row,
  size = PAGE_SIZE,
): Page<Row> {
  const start = from ?? 0;
  const length = Math.max(0, Math.min(size, total - start));
  const rows = Array.from({ length }, (_, at) => rowAt(start + at));
  return { rows, total, next: start + size < total ? String(start + size) : undefined };
}

/** Newest first. `from` counts from the oldest, so a page stays the same while the list grows. */
export function newestOf<Row>(
  total: number,
  from: number | undefined,
  rowAt: (index: number) => Row,
  size = PAGE_SIZE,
): Page<Row> {
  const start = Math.min(from ?? total, total - 1);
  const { rows } = pageOf(start + 1, 0, (at) => rowAt(start - at), size);
  return { rows, total, next: start >= size ? String(start - size) : undefined };
}
