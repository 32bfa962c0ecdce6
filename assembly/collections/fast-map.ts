import { endOutput } from "../borsh/output";
import { write } from "../borsh/write";
import { Blob } from "../internal/blob";
import { Option } from "../option";
import { deleteEntry, getEntry, getEntryOr, hasEntry, setEntry } from "./entry";
import { locationOf, newCollection } from "./location";

/**
 * The cheapest map: a `get` is one read of storage and a `set` one write. It keeps no list of its
 * keys, so it cannot be iterated, cleared or copied; an IterableMap can.
 *
 * @example
 * ```ts
 * balances: FastMap<Address, u64> = new FastMap<Address, u64>();
 * this.balances.set(owner, this.balances.getOr(owner, 0) + amount);
 * ```
 */
@final
export class FastMap<K, V> {
  constructor() {
    return newCollection<FastMap<K, V>>();
  }

  get(key: K): Option<V> {
    return getEntry<V>(this.keyOf(key));
  }

  /** The value of `key`, or `fallback` if it has none. The fallback is not stored. */
  getOr(key: K, fallback: V): V {
    return getEntryOr<V>(this.keyOf(key), fallback);
  }

  has(key: K): bool {
    return hasEntry<V>(this.keyOf(key));
  }

  set(key: K, value: V): void {
    locationOf(this).prepareWrite();
    setEntry<V>(this.keyOf(key), value);
  }

  /** Deletes the entry from storage, and returns whether there was one. */
  delete(key: K): bool {
    const storageKey = this.keyOf(key);
    if (!hasEntry<V>(storageKey)) return false;
    deleteEntry<V>(storageKey);
    return true;
  }

  private keyOf(key: K): Blob {
    locationOf(this).beginKey();
    write<K>(key);
    return endOutput();
  }

  /** @internal */
  __fill(_source: FastMap<K, V>, _copies: bool): void {
    throw new Error(
      "A FastMap cannot be copied. Delete it from its old key first, or use an IterableMap",
    );
  }

  /** @internal Its entries cannot be listed. They stay in storage, where nothing can reach them. */
  __discard(): void {}
}
