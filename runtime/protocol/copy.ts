import { copyRange } from "./bytes.js";

/** A deep copy of plain objects, arrays and bytes. `structuredClone` costs as much as two calls. */
export function copyData<T>(value: T): T {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Uint8Array) return copyRange(value, 0, value.length) as T;
  if (Array.isArray(value)) return value.map(copyData) as T;
  const copy = { ...value };
  for (const key in copy) if (typeof copy[key] === "object") copy[key] = copyData(copy[key]);
  return copy;
}
