import { type Address, addressToBytes } from "../protocol/address.js";
import { concatBytes, fromHex, toBase64url, toHex } from "../protocol/bytes.js";
import { type Hash, hashOf } from "../protocol/hash.js";
import type { Protocol } from "../protocol/transaction.js";
import { saturatingAdd } from "../protocol/u64.js";
import type { Origin } from "./origin.js";
import { flatHex, pack, type Packed, packShort, unpack, unpackInto } from "./packed.js";
import * as trie from "./trie.js";
import {
  EMPTY_ROOT,
  Node,
  type NodeSink,
  type NodeSource,
  openTrie,
  rootHash,
  saveTrie,
} from "./trie-node.js";

const Field = { nonce: 0, balance: 1, code: 2, cbiVersion: 3, storage: 4 } as const;

// An account's keys are made once for all the reads and writes of its transactions.
const MAX_CACHED_ACCOUNTS = 4096;
const accountKeys = { v1: new Map<Address, string[]>(), v2: new Map<Address, string[]>() };

/** V1 marks an account's fields with the byte 1 and storage keys with the byte 0; V2 does not. */
function accountKey(protocol: Protocol, address: Address, field: number): string {
  const cache = accountKeys[protocol];
  let keys = cache.get(address);
  if (!keys) {
    const prefix = [...addressToBytes(address), ...(protocol === "v1" ? [1] : [])];
    keys = Object.values(Field).map((last) => toHex(Uint8Array.of(...prefix, last)));
    if (cache.size === MAX_CACHED_ACCOUNTS) cache.clear();
    cache.set(address, keys);
  }
  return keys[field]!;
}

function deletionKey(address: Address, key: Uint8Array): string {
  return toHex(addressToBytes(address)) + toHex(key);
}

// Converting through one shared buffer avoids a DataView for every balance.
const scratch = new Uint8Array(8);
const scratchView = new DataView(scratch.buffer);

function toInteger(stored: Packed): bigint {
  unpackInto(scratch, 0, stored);
  return scratchView.getBigUint64(0, true);
}

function fromInteger(value: bigint): string {
  scratchView.setBigUint64(0, value, true);
  return packShort(scratch);
}

/**
 * Every account's nonce, balance, code and storage, in the network's own tries. Forks share their
 * bytes, so neither change an array that was read from here nor one that was written.
 */
export class WorldState {
  private constructor(
    readonly protocol: Protocol,
    private root: Node | undefined,
    private source: NodeSource | undefined,
    private origin?: Origin,
    /** The storage keys that were deleted here, for which the origin no longer speaks. */
    private deleted?: Node,
  ) {}

  static empty(protocol: Protocol): WorldState {
    return new WorldState(protocol, undefined, undefined);
  }

  /** A layer of changes on top of `origin`. Its hashes and `storageEntries` cover the layer alone. */
  static over(protocol: Protocol, origin: Origin): WorldState {
    return new WorldState(protocol, undefined, undefined, origin);
  }

  /** The state that `save` put in a store. It loads only the nodes that are asked for. */
  static open(protocol: Protocol, stateHash: Hash, source: NodeSource): WorldState {
    return new WorldState(protocol, openTrie(addressToBytes(stateHash), source), source);
  }

  /** An independent copy, in constant time. This is how to take a snapshot. */
  fork(): WorldState {
    return new WorldState(this.protocol, this.root, this.source, this.origin, this.deleted);
  }

  /** Becomes equal to `other`, in constant time. */
  restore(other: WorldState): void {
    this.root = other.root;
    this.source = other.source;
    this.origin = other.origin;
    this.deleted = other.deleted;
  }

  stateHash(): Hash {
    const root = rootHash(this.root);
    // Deleting an origin's key leaves no trace in the trie, and different states must not hash alike.
    return this.deleted ? hashOf(concatBytes([root, rootHash(this.deleted)])) : toBase64url(root);
  }

  /** Adds what is new to a store, which must be the one that this state was opened from, if any. */
  save(sink: NodeSink): Hash {
    if (this.root) saveTrie(this.root, sink);
    return this.stateHash();
  }

  nonce(address: Address): bigint {
    const stored = this.read(address, Field.nonce);
    return stored ? toInteger(stored) : (this.origin?.account(address)?.nonce ?? 0n);
  }

  setNonce(address: Address, nonce: bigint): void {
    this.write(address, Field.nonce, fromInteger(nonce));
  }

  balance(address: Address): bigint {
    const stored = this.read(address, Field.balance);
    return stored ? toInteger(stored) : (this.origin?.account(address)?.balance ?? 0n);
  }

  setBalance(address: Address, balance: bigint): void {
    this.write(address, Field.balance, fromInteger(balance));
  }

  /** Stops at the top of a u64. Adding zero still gives the account a balance in the trie. */
  addBalance(address: Address, amount: bigint): void {
    if (amount === 0n && this.read(address, Field.balance)) return;
    this.setBalance(address, saturatingAdd(this.balance(address), amount));
  }

  code(address: Address): Uint8Array | undefined {
    // Code is never packed: compiled modules are found by the identity of its array.
    const stored = this.read(address, Field.code) as Uint8Array | undefined;
    return stored ?? this.origin?.account(address)?.code;
  }

  cbiVersion(address: Address): number | undefined {
    const stored = this.read(address, Field.cbiVersion);
    return stored
      ? Number(BigInt.asUintN(32, toInteger(stored)))
      : this.origin?.account(address)?.cbiVersion;
  }

  setContract(address: Address, code: Uint8Array, cbiVersion: number): void {
    this.write(address, Field.code, code);
    this.write(address, Field.cbiVersion, fromInteger(BigInt(cbiVersion)).slice(0, 4));
  }

  storage(address: Address, key: Uint8Array): Uint8Array | undefined {
    const stored = trie.get(this.storageTrie(address), this.storageKey(key));
    if (stored) return unpack(stored as Packed);
    if (!this.origin || trie.get(this.deleted, deletionKey(address, key))) return undefined;
    return this.origin.storage(address, key);
  }

  /** An empty value deletes the key. */
  setStorage(address: Address, key: Uint8Array, value: Uint8Array): void {
    const stored = value.length > 0 ? pack(value) : undefined;
    const root = trie.set(this.storageTrie(address), this.storageKey(key), stored);
    this.write(address, Field.storage, root ?? EMPTY_ROOT);
    if (this.origin && !stored)
      this.deleted = trie.set(this.deleted, deletionKey(address, key), "deleted");
  }

  get canPrefetch(): boolean {
    return this.origin?.prefetch !== undefined;
  }

  prefetch(address: Address, keys: Uint8Array[]): void {
    this.origin?.prefetch?.(address, keys);
  }

  /** See `misleadsDeletion`. Of an origin's keys, only those that it knows of can count. */
  isUnsafeToDelete(address: Address, key: Uint8Array): boolean {
    let root = this.storageTrie(address);
    // No other key shapes the trie at the place where this one ends.
    const stem = toHex(key).slice(0, -1);
    for (const hex of this.origin?.knownKeys?.(address) ?? []) {
      const known = hex.startsWith(stem) && fromHex(hex);
      if (known && this.storage(address, known))
        root = trie.set(root, this.storageKey(known), "set");
    }
    return trie.misleadsDeletion(root, this.storageKey(key));
  }

  /** In the order of the keys, from `first` on. */
  *storageEntries(
    address: Address,
    first: Uint8Array = new Uint8Array(),
  ): Generator<[key: Uint8Array, value: Uint8Array]> {
    const prefix = this.storageKey(new Uint8Array()).length;
    for (const [key, value] of trie.entries(this.storageTrie(address), this.storageKey(first))) {
      yield [fromHex(key.slice(prefix)), unpack(value as Packed)];
    }
  }

  /** Undefined for an account that never had storage, which differs from having it empty. */
  storageHash(address: Address): Hash | undefined {
    const value = this.storageRoot(address);
    return value && toBase64url(value instanceof Node ? rootHash(value) : value);
  }

  /** Gives the account an empty storage if it has none. */
  ensureStorage(address: Address): void {
    if (!this.storageRoot(address)) this.write(address, Field.storage, EMPTY_ROOT);
  }

  private storageKey(key: Uint8Array): string {
    return flatHex(key, this.protocol === "v1" ? 1 : 0);
  }

  private storageTrie(address: Address): Node | undefined {
    const value = this.storageRoot(address);
    if (value === undefined || value instanceof Node) return value;
    if (value === EMPTY_ROOT) return undefined;
    // It came from the store as a hash. Remembering its trie keeps the nodes that get loaded.
    if (!openedTries.has(value)) openedTries.set(value, openTrie(value, this.source!));
    return openedTries.get(value);
  }

  private storageRoot(address: Address): Uint8Array | Node | undefined {
    const key = accountKey(this.protocol, address, Field.storage);
    return trie.get(this.root, key) as Uint8Array | Node | undefined;
  }

  private read(address: Address, field: number): Packed | undefined {
    return trie.get(this.root, accountKey(this.protocol, address, field)) as Packed | undefined;
  }

  private write(address: Address, field: number, value: Packed | Node): void {
    this.root = trie.set(this.root, accountKey(this.protocol, address, field), value);
  }
}

const openedTries = new WeakMap<Uint8Array, Node | undefined>();
