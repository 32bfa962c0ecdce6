// The oracle uses JavaScript's own strings, arrays and maps. These are the places where a contract
// fails and JavaScript gives undefined, and the bridges between BigInt and Number.
import { assert, bounded, present } from "./failure.js";

const holdsNumbers = (list) => ArrayBuffer.isView(list) && list.BYTES_PER_ELEMENT < 8;

export const getItem = (list, index) => BigInt(present(list[index]));

/** Only an Array can grow, and only by its next item. */
export function setItem(list, index, value, canGrow) {
  assert(index >= 0 && index < list.length + Number(canGrow), "index out of range");
  bounded(list)[index] = holdsNumbers(list) ? Number(value) : value;
  return value;
}

/** `list[index] += …`, with the list and the index evaluated once. */
export const updateItem = (list, index, change, canGrow) =>
  setItem(list, index, change(getItem(list, index)), canGrow);

export const updateField = (object, name, change) => (object[name] = change(object[name]));

export const takingBigInts =
  (callback) =>
  (...args) =>
    callback(...args.map((value) => (typeof value === "number" ? BigInt(value) : value)));

export const givingNumber =
  (callback) =>
  (...args) =>
    Number(callback(...args));

export const ascending = (a, b) => Number(a > b) - Number(a < b);

/** Unlike `??`, a call evaluates its fallback in any case. */
export const orElse = (value, fallback) => value ?? fallback;

export function repeat(text, count) {
  assert(count >= 0, "negative count");
  return text.repeat(count);
}

export function setAll(target, source, offset) {
  assert(offset >= 0 && offset + source.length <= target.length, "offset out of range");
  target.set(source, offset);
}
