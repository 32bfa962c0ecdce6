// Checks on parsed JSON. `path` names the value in errors.
import { PchainError } from "./errors.js";
import { nearest, printable, quote } from "./text.js";

export type JsonObject = Record<string, unknown>;

export function mismatch(path: string, expected: string, value: unknown): never {
  const found = value === undefined ? "but it is missing" : `got ${quote(value)}`;
  throw new PchainError(printable(`${path} must be ${expected}, ${found}.`));
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** With `fields`, any other field is refused: a misspelt optional one would be lost silently. */
export function asObject(value: unknown, path: string, fields?: readonly string[]): JsonObject {
  if (!isObject(value)) mismatch(path, "an object", value);
  const unknown = fields && Object.keys(value).find((name) => !fields.includes(name));
  if (unknown === undefined) return value;
  const guess = nearest(unknown, fields!);
  const fix = guess ? `Did you mean ${guess}?` : `Its fields are: ${fields!.join(", ")}.`;
  throw new PchainError(printable(`${path} has no field ${quote(unknown)}. ${fix}`));
}

export function asArray(value: unknown, path: string): unknown[] {
  return Array.isArray(value) ? value : mismatch(path, "an array", value);
}

export function asString(value: unknown, path: string): string {
  return typeof value === "string" ? value : mismatch(path, "a string", value);
}

/** Passes every version of a format up to `newest`. */
export function checkVersion(value: unknown, path: string, newest: number): void {
  const version = typeof value === "bigint" ? Number(value) : (value as number);
  if (!Number.isInteger(version) || version < 1) mismatch(path, "a number from 1 up", value);
  if (version > newest) {
    throw new PchainError(
      `It is in format ${version}, and this pchain-as reads up to ${newest}. Upgrade pchain-as.`,
    );
  }
}
