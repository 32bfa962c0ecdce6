// A chain's records in a store. docs/formats.md lists them.
import { BlockBuilder, MinedBlock } from "../chain/block-builder.js";
import type { Fork } from "../chain/fork.js";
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

/** A block, with why each of its transactions failed. */
interface Entry {
  block: Block;
  errors: (string | undefined)[];
}

const CONTROL_RECORD_VERSION = 1;

/**
 * For the records that controls write. They have a version of their own, since a release without
 * controls rightly passes over them, and a new version of the folder would lock it out.
 */
export function versioned<T>(codec: c.Codec<T>): c.Codec<T> {
  return {
    read(reader) {
      const version = reader.u8();
      if (version === CONTROL_RECORD_VERSION) return codec.read(reader);
      throw new PchainError(
        `The chain's clock or snapshots are in format ${version}, and this pchain-as reads up to ${CONTROL_RECORD_VERSION}. Upgrade pchain-as.`,
      );
    },
    write(writer, value) {
      writer.u8(CONTROL_RECORD_VERSION);
      codec.write(writer, value);
    },
  };
}

function entryCodec(protocol: Protocol): c.Codec<Entry> {
  const errors = c.array(c.option(c.string));
  return versioned(c.struct<Entry>({ block: blockCodecs[protocol], errors }));
}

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
  readonly firstHeight: bigint;

  constructor(private readonly store: Store) {
    this.protocol = this.settings().protocol;
    this.firstHeight = readRecord(store, "first", c.u64) ?? 0n;
  }

  /** Writes the first block to an empty store: genesis, or the header of a fork's origin. */
  static start(store: Store, protocol: Protocol, fork?: Fork): void {
    store.write(() => {
      store.set(
        "settings",
        c.serialize(settingsCodec, { protocol, epochLength: BLOCKS_PER_EPOCH }),
      );
      if (fork) store.set("first", c.serialize(c.u64, fork.header.height));
      const state = fork?.startState() ?? genesisState(protocol);
      const block = fork && { header: fork.header, transactions: [], receipts: [] };
      new History(store).append(block ?? MinedBlock.genesis(state).seal(), state);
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
    const { store } = this;
    if (store.states) store.states.set(block.header.hash, state.fork());
    else {
      state.save({
        has: (node) => store.get(`node/${toBase64url(node)}`) !== undefined,
        put: (node, bytes) => store.set(`node/${toBase64url(node)}`, bytes),
      });
    }
    const errors = block.receipts.map(({ outcomes }) => outcomes.find((it) => it.error)?.error);
    this.index({ block, errors });
  }

  /**
   * Makes the latest of a block that the chain has, or once had. The blocks that go are kept aside,
   * with their states, since a later snapshot may be returned to as well.
   */
  returnTo(blockHash: Hash): void {
    const { store, protocol } = this;
    const codec = entryCodec(protocol);
    const comingBack: Entry[] = [];
    let common = blockHash;
    while (this.heightOf(common) === undefined) {
      const reverted = requireRecord(store, `reverted/${common}`, codec);
      comingBack.push(reverted);
      common = reverted.block.header.justify.block;
    }
    for (let head = this.head(); head.hash !== common; head = this.head()) {
      const block = this.block(head.height)!;
      const errors = block.transactions.map(({ hash }) => this.placementOf(hash)!.error);
      store.set(`reverted/${head.hash}`, c.serialize(codec, { block, errors }));
      store.set(`block/${head.height}`, undefined);
      store.set(`height/${head.hash}`, undefined);
      for (const { hash } of block.transactions) store.set(`transaction/${hash}`, undefined);
      this.setHead(this.block(head.height - 1n)!.header);
    }
    for (const reverted of comingBack.reverse()) this.index(reverted);
  }

  private index({ block, errors }: Entry): void {
    const { store, protocol } = this;
    const { height, hash } = block.header;
    store.set(`block/${height}`, c.serialize(blockCodecs[protocol], block));
    store.set(`height/${hash}`, c.serialize(c.u64, height));
    block.transactions.forEach((transaction, position) => {
      const placement = c.serialize(placementCodec, { height, position, error: errors[position] });
      store.set(`transaction/${transaction.hash}`, placement);
    });
    this.setHead(block.header);
  }

  private setHead(header: BlockHeader): void {
    this.store.set("head", c.serialize(headerCodecs[this.protocol], header));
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
export function memoryStore(protocol: Protocol, fork?: Fork): Store {
  const store = new MemoryStore();
  History.start(store, protocol, fork);
  return store;
}
