import { endOutput, putByte } from "../borsh/output";
import { decode } from "../borsh/read";
import { encode } from "../borsh/write";
import { readKey, writeKey } from "../fields/slot";
import { appendBlob, Blob, EMPTY } from "../internal/blob";
import { sizeOf } from "../internal/heap";
import { Option } from "../option";
import {
  deleteEntry,
  Entry,
  getEntry,
  getEntryOr,
  hasEntry,
  requireEntry,
  setEntry,
} from "./entry";
import { Location, locationOf, newCollection } from "./location";
import { copyOf } from "./nested";

/** The byte after the prefix. */
const enum Table {
  KeyByIndex,
  IndexByKey,
  ValueByKey,
}

export { Entry };

/**
 * A map that can list its entries. They are in the order of insertion, except that deleting one
 * moves the last into its place. A new key costs four writes, and an update one read and one write.
 */
@final
export class IterableMap<K, V> {
  constructor() {
    return newCollection<IterableMap<K, V>>();
  }

  get size(): i32 {
    return locationOf(this).count;
  }

  get(key: K): Option<V> {
    return getEntry<V>(this.valueKey(encode<K>(key)));
  }

  /** The value of `key`, or `fallback` if it has none. The fallback is not stored. */
  getOr(key: K, fallback: V): V {
    return getEntryOr<V>(this.valueKey(encode<K>(key)), fallback);
  }

  has(key: K): bool {
    return hasEntry<V>(this.valueKey(encode<K>(key)));
  }

  set(key: K, value: V): void {
    const encoded = encode<K>(key);
    listKey(locationOf(this), encoded);
    setEntry<V>(this.valueKey(encoded), value);
  }

  /** Deletes the entry from storage, and returns whether there was one. */
  delete(key: K): bool {
    return this.deleteEncoded(encode<K>(key));
  }

  /** Deletes every entry from storage, at the cost of three writes each. */
  clear(): void {
    while (this.size) this.deleteEncoded(listedKey(locationOf(this), this.size - 1));
  }

  /** The key at a position from 0 to `size - 1`, for reading a large map a page at a time. */
  keyAt(index: i32): K {
    assert(<u32>index < <u32>this.size, `Index ${index} is outside a map of ${this.size}`);
    return decode<K>(listedKey(locationOf(this), index));
  }

  keys(): K[] {
    const keys: K[] = [];
    for (let index = 0; index < this.size; index++) keys.push(this.keyAt(index));
    return keys;
  }

  values(): V[] {
    const values: V[] = [];
    for (let index = 0; index < this.size; index++) {
      values.push(requireEntry<V>(this.valueKey(listedKey(locationOf(this), index))));
    }
    return values;
  }

  entries(): Entry<K, V>[] {
    const entries: Entry<K, V>[] = [];
    for (let index = 0; index < this.size; index++) {
      const key = listedKey(locationOf(this), index);
      entries.push(Entry.__listed<K, V>(decode<K>(key), this.valueKey(key)));
    }
    return entries;
  }

  private deleteEncoded(key: Blob): bool {
    // Taken first, because emptying a collection that is not stored yet resets its prefix.
    const valueKey = this.valueKey(key);
    if (!unlistKey(locationOf(this), key)) return false;
    deleteEntry<V>(valueKey);
    return true;
  }

  private valueKey(key: Blob): Blob {
    return storageKey(locationOf(this), Table.ValueByKey, key);
  }

  /** @internal Copies or moves the entries of `source` into this empty map. */
  __fill(source: IterableMap<K, V>, copies: bool): void {
    const entries = source.entries();
    if (!copies) source.clear();
    for (let index = 0; index < entries.length; index++) {
      const value = entries[index].value;
      this.set(entries[index].key, copies ? copyOf<V>(value) : value);
    }
  }

  /** @internal */
  __discard(): void {
    this.clear();
  }
}

// The list of keys works on their encodings, so maps of all types share this code.

function storageKey(map: Location, table: Table, suffix: Blob): Blob {
  map.beginKey();
  putByte(table);
  appendBlob(suffix);
  return endOutput();
}

function listedKey(map: Location, index: i32): Blob {
  return readKey(storageKey(map, Table.KeyByIndex, encode<i32>(index)));
}

function writeRow(map: Location, index: Blob, key: Blob): void {
  writeKey(storageKey(map, Table.KeyByIndex, index), key);
  writeKey(storageKey(map, Table.IndexByKey, key), index);
}

function listKey(map: Location, key: Blob): void {
  map.prepareWrite();
  if (sizeOf(readKey(storageKey(map, Table.IndexByKey, key)))) return;
  const index = map.count;
  map.setCount(index + 1);
  writeRow(map, encode<i32>(index), key);
}

function unlistKey(map: Location, key: Blob): bool {
  const indexKey = storageKey(map, Table.IndexByKey, key);
  const index = readKey(indexKey);
  if (!sizeOf(index)) return false;
  const last = map.count - 1;
  if (load<i32>(index) != last) writeRow(map, index, listedKey(map, last));
  writeKey(storageKey(map, Table.KeyByIndex, encode<i32>(last)), EMPTY);
  writeKey(indexKey, EMPTY);
  map.setCount(last);
  return true;
}
