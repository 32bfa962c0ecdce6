// Borsh lists the keys of a Map or Set in ascending order, by Rust's `Ord` for the key's type.
import { compare } from "../internal/blob";
import { toBlob } from "../internal/bytes-like";
import { Kind, kindOf } from "../internal/intrinsics";

export function precedes<K>(a: K, b: K): bool {
  // Rust orders strings by their UTF-8, which differs from the order of their UTF-16.
  if (kindOf<K>() == Kind.String) return compare(toBlob<K>(a), toBlob<K>(b)) < 0;
  return a < b;
}

/** Sorts in place. Keys mostly come from a decoded Map, in order, which suits an insertion sort. */
export function sortedKeys<K>(keys: K[]): K[] {
  for (let next = 1; next < keys.length; next++) {
    const key = keys[next];
    let index = next;
    for (; index > 0 && !precedes<K>(keys[index - 1], key); index--) {
      // Two strings are, when they differ only in broken surrogates.
      assert(precedes<K>(key, keys[index - 1]), "Two keys of a Map or Set have the same encoding");
      keys[index] = keys[index - 1];
    }
    keys[index] = key;
  }
  return keys;
}
