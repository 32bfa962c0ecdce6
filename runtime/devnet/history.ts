// A chain's records in a store. docs/formats.md lists them.
import { BlockBuilder, MinedBlock } from "../chain/block-builder.js";
import { BLOCKS_PER_EPOCH, genesisState } from "../chain/genesis.js";
import { type Block, blockCodecs, type BlockHeader, headerCodecs } from "../protocol/block.js";
import { toBase64url } from "../protocol/bytes.js";
import * as c from "../protocol/codec.js";
import { PchainError } from "../protocol/errors.js";
import type { Hash } from "../protocol/hash.js";
import type { Protocol } from "../protocol/transaction.js";
import { WorldState } from "../state/world-state.js";
import { MemoryStore, type Store } from "./store.js";

interface Settings {
  protocol: Protocol;
  epochLength: number;
}

/** Where a transaction is, and why it failed if it did. */
export interface Placement {
  height: bigint;
  position: number;
  error?: string;
}

const settingsCodec = c.struct<Settings>({
  protocol: c.oneOf("a protocol", ["v1", "v2"]),
  epochLength: c.u32,
});

const placementCodec = c.struct<Placement>({
  height: c.u64,
  position: c.u32,
  error: c.option(c.string),
});

export function readRecord<T>(store: Store, key: string, codec: c.Codec<T>): T | undefined {
  const bytes = store.get(key);
  return bytes && c.deserialize(codec, bytes);
}

/** For a record that the others imply. */
export function requireRecord<T>(store: Store, key: string, codec: c.Codec<T>): T {
  const value = readRecord(store, key, codec);
  if (value !== undefined) return value;
  throw new PchainError(`The stored chain is damaged: the record "${key}" is missing.`);
}

export class History {
  readonly protocol: Protocol;
  /** That of the first block. None is skipped from there to the latest. */
  readonly firstHeight = 0n;

  constructor(private readonly store: Store) {
    this.protocol = this.settings().protocol;
  }

  /** Writes the genesis block to an empty store. */
  static start(store: Store, protocol: Protocol): void {
    store.write(() => {
      store.set(
        "settings",
        c.serialize(settingsCodec, { protocol, epochLength: BLOCKS_PER_EPOCH }),
      );
      const state = genesisState(protocol);
      new History(store).append(MinedBlock.genesis(state).seal(), state);
    });
  }

  settings(): Settings {
    return requireRecord(this.store, "settings", settingsCodec);
  }

  setEpochLength(epochLength: number): void {
    this.store.set(
      "settings",
      c.serialize(settingsCodec, { protocol: this.protocol, epochLength }),
    );
  }

  head(): BlockHeader {
    return requireRecord(this.store, "head", headerCodecs[this.protocol]);
  }

  /** A copy of the state after any block of the chain. Its nodes are read as they are needed. */
  openState({ stateHash, hash }: BlockHeader): WorldState {
    if (this.store.states) return this.store.states.get(hash)!.fork();
    const source = { get: (hash: Uint8Array) => this.store.get(`node/${toBase64url(hash)}`) };
    return WorldState.open(this.protocol, stateHash, source);
  }

  /** `state` is the one that the block leaves. */
  append(block: Block, state: WorldState): void {
    const { store, protocol } = this;
    const { height, hash } = block.header;
    if (store.states) store.states.set(hash, state.fork());
    else {
      state.save({
        has: (node) => store.get(`node/${toBase64url(node)}`) !== undefined,
        put: (node, bytes) => store.set(`node/${toBase64url(node)}`, bytes),
      });
    }
    store.set(`block/${height}`, c.serialize(blockCodecs[protocol], block));
    store.set(`height/${hash}`, c.serialize(c.u64, height));
    block.transactions.forEach((transaction, position) => {
      const error = block.receipts[position]!.outcomes.find((it) => it.error)?.error;
      const placement = c.serialize(placementCodec, { height, position, error });
      store.set(`transaction/${transaction.hash}`, placement);
    });
    store.set("head", c.serialize(headerCodecs[protocol], block.header));
  }

  block(height: bigint): Block | undefined {
    if (height < this.firstHeight || height > this.head().height) return undefined;
    return requireRecord(this.store, `block/${height}`, blockCodecs[this.protocol]);
  }

  /**
   * A scratch copy of a block as it was before its first transaction. A control changes state only
   * in a block that has none, so adding them again gives the same receipts.
   */
  reopen(height: bigint): BlockBuilder | undefined {
    const [parent, block] = [this.block(height - 1n)?.header, this.block(height)?.header];
    if (!parent || !block) return undefined;
    return new BlockBuilder(this.openState(parent), parent, height, block.timestamp);
  }

  heightOf(blockHash: Hash): bigint | undefined {
    return readRecord(this.store, `height/${blockHash}`, c.u64);
  }

  placementOf(transactionHash: Hash): Placement | undefined {
    return readRecord(this.store, `transaction/${transactionHash}`, placementCodec);
  }
}

/** A new chain that ends with this process. */
export function memoryStore(protocol: Protocol): Store {
  const store = new MemoryStore();
  History.start(store, protocol);
  return store;
}
