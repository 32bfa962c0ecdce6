// Another node's state as the origin of a chain: each part is fetched when first read, and kept.
import { type Account, fundedAccounts } from "../chain/accounts.js";
import { type Fork, ForkError, type ForkInfo } from "../chain/fork.js";
import { genesisState } from "../chain/genesis.js";
import { MAX_KEY_BYTES } from "../execution/ledger.js";
import type { Address } from "../protocol/address.js";
import type { BlockHeader } from "../protocol/block.js";
import { toHex } from "../protocol/bytes.js";
import { PchainError } from "../protocol/errors.js";
import type { Hash } from "../protocol/hash.js";
import { quote } from "../protocol/text.js";
import type { Protocol } from "../protocol/transaction.js";
import type { Origin } from "../state/origin.js";
import { WorldState } from "../state/world-state.js";
import { offTheClock } from "../wasm/limits.js";
import type { ForkRecord, RecordedAccount } from "./fork-record.js";
import type { Answer, Question, Wanted } from "./origin-reader.js";

const MAX_KEYS_PER_REQUEST = 1000;

export interface ForkSource {
  /** Without its password. */
  url?: string;
  /** Waits for the origin's answer. Throws a PchainError if there is none. */
  ask(question: Omit<Question, "endpoint">): Answer;
  /** A saved fork, which other processes may be adding to. */
  file?: { refresh(): void; saveSoon(): void };
  warn(warning: string): void;
}

export class ForkedOrigin implements Fork, Origin {
  readonly protocol: Protocol;
  readonly header: BlockHeader;
  private lastSeen: Hash;
  private hasWarned = false;

  constructor(
    private readonly record: ForkRecord,
    private readonly source: ForkSource,
  ) {
    this.protocol = record.protocol;
    this.header = record.header;
    this.lastSeen = record.header.hash;
    this.warnIfMoved();
  }

  get info(): ForkInfo {
    const { height, hash: blockHash } = this.header;
    return { url: this.source.url, height, blockHash, hasMoved: this.record.hasMoved };
  }

  get funded(): string[] {
    return this.unseenAccounts().map(({ name }) => name);
  }

  startState(): WorldState {
    const state = WorldState.over(this.protocol, this);
    const genesis = genesisState(this.protocol);
    for (const { address } of this.unseenAccounts()) {
      state.setBalance(address, genesis.balance(address));
    }
    return state;
  }

  account(address: Address): RecordedAccount {
    const { accounts } = this.record;
    if (!accounts.has(address)) {
      this.fetch(`the account ${address}`, () =>
        accounts.has(address) ? undefined : { accounts: [address], storageKeys: [] },
      );
    }
    return accounts.get(address)!;
  }

  storage(address: Address, key: Uint8Array): Uint8Array | undefined {
    const { storage } = this.account(address);
    const name = toHex(key);
    if (storage && !storage.has(name)) this.prefetch(address, [key]);
    return storage?.get(name) ?? undefined;
  }

  prefetch(address: Address, keys: Uint8Array[]): void {
    const { storage } = this.account(address);
    // No node can hold a longer key, and one may refuse to be asked.
    const isNew = (key: Uint8Array): boolean =>
      storage !== undefined && key.length <= MAX_KEY_BYTES && !storage.has(toHex(key));
    const all = keys.filter(isNew);
    for (let start = 0; start < all.length; start += MAX_KEYS_PER_REQUEST) {
      this.fetch(`the storage key ${quote(`0x${toHex(all[start]!)}`)} of ${address}`, () => {
        // A copy, since a view would take its whole buffer along to the thread that asks.
        const part = all.slice(start, start + MAX_KEYS_PER_REQUEST).filter(isNew);
        const storageKeys = [{ address, keys: part.map((key) => new Uint8Array(key)) }];
        return part.length > 0 ? { accounts: [], storageKeys } : undefined;
      });
    }
  }

  *knownKeys(address: Address): Iterable<string> {
    for (const [key, value] of this.record.accounts.get(address)?.storage ?? []) {
      if (value) yield key;
    }
  }

  /** Their keys are public, so on a real network they are mostly empty. One that is not stays so. */
  private unseenAccounts(): Account[] {
    return fundedAccounts().filter(({ address }) => {
      const { nonce, balance } = this.account(address);
      return nonce === 0n && balance === 0n;
    });
  }

  /** `lacking` gives what is still to be asked for, once the file has had its say. */
  private fetch(what: string, lacking: () => Wanted | undefined): void {
    const { file } = this.source;
    try {
      offTheClock(() => {
        file?.refresh();
        const wanted = lacking();
        if (!wanted) return;
        this.ask(wanted);
        file?.saveSoon();
      });
    } catch (cause) {
      if (!(cause instanceof PchainError)) throw cause;
      throw new ForkError(`The fork cannot read ${what}. ${cause.message.trim()}`, { cause });
    }
    this.warnIfMoved();
  }

  private ask(wanted: Wanted): void {
    const { protocol, header, lastSeen } = this;
    const { height, hash } = header;
    const { snapshot, ancestor } = this.source.ask({ wanted, protocol, height, lastSeen });
    if (ancestor && ancestor.hash !== hash) {
      const fix = this.source.file ? "delete the saved fork, to make it anew" : "fork it again";
      throw new PchainError(
        `${this.source.url} does not have block ${height} (${hash}), from which the fork starts. If it was reset or runs another chain now, ${fix}.`,
      );
    }
    this.record.add(wanted, snapshot);
    this.lastSeen = snapshot.blockHash;
  }

  private warnIfMoved(): void {
    if (!this.record.hasMoved || this.hasWarned) return;
    this.hasWarned = true;
    this.source.warn(
      `The origin moved on from block ${this.header.height} while the fork was reading it. A node serves only its latest state, so the fork mixes the state of several blocks, and its results may be those of none.`,
    );
  }
}
