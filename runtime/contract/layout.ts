// The keys of collections and guards, as the SDK lays them out in assembly/.
import { concatBytes } from "../protocol/bytes.js";

/** The byte after an IterableMap's prefix. */
export const Table = { keyByIndex: 0, indexByKey: 1, valueByKey: 2 } as const;

const NESTED = 0xff;

/** Holds the last number that a nested collection was given. */
export const NESTED_COUNTER_KEY = Uint8Array.of(NESTED, 0);

/** Set once the `@init` has run. */
export const INITIALISED_KEY = Uint8Array.of(NESTED, 1);

/** The lock of `@nonReentrant` methods. */
export const ENTERED_KEY = Uint8Array.of(NESTED, 2);

/** The prefix of a nested collection, from the number that its entry holds. */
export function nestedPrefix(number: Uint8Array): Uint8Array {
  return concatBytes([Uint8Array.of(NESTED), number]);
}
