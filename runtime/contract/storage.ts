// A contract's storage by field name, read straight from the state: none of its code runs.
import type { Abi, AbiLayout, AbiType } from "../abi/abi.js";
import { decodeValue, encodeValue } from "../abi/values.js";
import type { Address } from "../protocol/address.js";
import { concatBytes, fromHex } from "../protocol/bytes.js";
import { PchainError } from "../protocol/errors.js";
import { printable } from "../protocol/text.js";
import { checkField } from "./code-check.js";
import type { Blueprint } from "./known-abis.js";
import { nestedPrefix, Table } from "./layout.js";
import type { Network } from "./network.js";

export interface StoredValue<T> {
  /** Undefined if nothing is stored. A field then reads as its initialiser inside the contract. */
  get(): Promise<T | undefined>;
  /** On a `Chain` or a development node. It cannot add an entry to a Vector or an IterableMap. */
  set(value: T): Promise<void>;
}

export interface StoredVector<Item> {
  length(): Promise<number>;
  at(index: number): Item;
}

export interface StoredMap<Key, Value> {
  at(key: Key): Value;
}

export interface StoredIterableMap<Key, Value> extends StoredMap<Key, Value> {
  size(): Promise<number>;
  keys(): Promise<Key[]>;
}

interface Place {
  name: string;
  /** Undefined inside a nested collection that does not exist. */
  key(): Promise<Uint8Array | undefined>;
  /** Whether the collection counts its entries, so that a write here alone cannot add one. */
  isCounted?: boolean;
}

class StorageReader {
  constructor(
    private readonly network: Network,
    private readonly address: Address,
    private readonly abi: Abi,
  ) {}

  open(layout: AbiLayout, place: Place): object {
    if ("value" in layout) return this.value(layout.value, place);
    const count = (): Promise<number> => this.count(place);
    if ("vector" in layout) {
      const at = (index: number): object =>
        this.entry(layout.vector, this.child(place, [], "u32", index, true));
      return { length: count, at };
    }
    if ("fastMap" in layout) {
      const { key: type, value } = layout.fastMap;
      return { at: (key: unknown) => this.entry(value, this.child(place, [], type, key, false)) };
    }
    const { key: type, value } = layout.iterableMap;
    return {
      size: count,
      at: (key: unknown) =>
        this.entry(value, this.child(place, [Table.valueByKey], type, key, true)),
      keys: () => this.keys(type, place),
    };
  }

  private async count(place: Place): Promise<number> {
    return ((await this.value("u32", place).get()) as number | undefined) ?? 0;
  }

  private async keys(type: AbiType, place: Place): Promise<unknown[]> {
    // Finding the prefix takes requests, so it is done once.
    const prefix = place.key();
    const map = { ...place, key: () => prefix };
    const keys = [];
    for (const size = await this.count(map); keys.length < size;) {
      const entry = this.child(map, [Table.keyByIndex], "u32", keys.length, true);
      keys.push(await this.value(type, entry).get());
    }
    return keys;
  }

  private child(
    parent: Place,
    table: number[],
    type: AbiType,
    key: unknown,
    isCounted: boolean,
  ): Place {
    const suffix = [Uint8Array.from(table), encodeValue(type, key, this.abi)];
    return {
      name: parent.name,
      isCounted,
      key: () => parent.key().then((prefix) => prefix && concatBytes([prefix, ...suffix])),
    };
  }

  private entry(layout: AbiLayout, place: Place): object {
    if ("value" in layout) return this.open(layout, place);
    const key = (): Promise<Uint8Array | undefined> =>
      this.read(place).then((number) => number && nestedPrefix(number));
    return this.open(layout, { name: place.name, key });
  }

  private async read(place: Place): Promise<Uint8Array | undefined> {
    const key = await place.key();
    return key && this.network.storage(this.address, key);
  }

  private value(type: AbiType, place: Place): StoredValue<unknown> {
    const { network, address, abi } = this;
    return {
      get: () => this.read(place).then((bytes) => bytes && decodeValue(type, bytes, abi)),
      set: async (value) => {
        const name = printable(place.name);
        if (!("setStorage" in network)) {
          throw new PchainError(`A deploy script cannot set ${name}. Call a method.`);
        }
        const key = await place.key();
        if (!key || (place.isCounted && !(await network.storage(address, key)))) {
          throw new PchainError(`${name} has no such entry to set. Add it by calling a method.`);
        }
        await network.setStorage(address, key, encodeValue(type, value, abi));
      },
    };
  }
}

/** An object with an accessor for each field, and an object for each group of fields. */
export function openStorage(network: Network, address: Address, own: Blueprint): object {
  const { abi } = own;
  type Group = { [name: string]: Group };
  const reader = new StorageReader(network, address, abi);
  // With no prototype, a field may be called `constructor` or `__proto__`.
  const root: Group = Object.create(null);
  for (const field of abi.storage) {
    const { name, layout } = field;
    // Every key under the field is made from this one, so no read or write gets past the check.
    const key = async (): Promise<Uint8Array> => {
      await checkField(network, address, own, field);
      return fromHex(field.key);
    };
    const path = name.split(".");
    const last = path.pop()!;
    const group = path.reduce<Group>((outer, step) => (outer[step] ??= Object.create(null)), root);
    group[last] = reader.open(layout, { name, key }) as Group;
  }
  return root;
}
