// A node's state, as far as it has been fetched. Execution cannot wait for the network, so what is
// not here yet reads as absent and is noted, and the caller fetches it and runs again.
import type { Address } from "../protocol/address.js";
import { toHex } from "../protocol/bytes.js";
import type { Protocol } from "../protocol/transaction.js";
import type { Origin, OriginAccount } from "../state/origin.js";
import { WorldState } from "../state/world-state.js";
import type { Queries } from "./queries.js";

const MAX_READS_PER_ROUND = 1000;

export class FetchedState implements Origin {
  readonly state: WorldState;
  private readonly accounts = new Map<Address, OriginAccount>();
  private readonly asked = new Set<string>();
  private readonly missing: { address: Address; key?: Uint8Array }[] = [];

  constructor(
    private readonly queries: Queries,
    protocol: Protocol,
  ) {
    this.state = WorldState.over(protocol, this);
  }

  /** Whether all that was read has been fetched. */
  get isComplete(): boolean {
    return this.missing.length === 0;
  }

  account(address: Address): OriginAccount | undefined {
    this.want(address);
    return this.accounts.get(address);
  }

  /** Fetched values go into `state` itself, since `isUnsafeToDelete` judges by its trie. */
  storage(address: Address, key: Uint8Array): undefined {
    this.want(address, key);
  }

  /** Has the next fetch bring an account, or a key of its storage. */
  want(address: Address, key?: Uint8Array): void {
    const name = key ? `${address}/${toHex(key)}` : address;
    if (this.asked.has(name) || this.missing.length >= MAX_READS_PER_ROUND) return;
    this.asked.add(name);
    this.missing.push({ address, key: key?.slice() });
  }

  async fetchMissing(): Promise<void> {
    if (this.isComplete) return;
    const accounts: Address[] = [];
    const keysOf = new Map<Address, Uint8Array[]>();
    for (const { address, key } of this.missing.splice(0)) {
      if (key) keysOf.set(address, [...(keysOf.get(address) ?? []), key]);
      else accounts.push(address);
    }
    const storageKeys = Array.from(keysOf, ([address, keys]) => ({ address, keys }));
    const snapshot = await this.queries.state({ accounts, includeContract: true, storageKeys });
    for (const { address, account } of snapshot.accounts) {
      const { nonce, balance, contract: code, cbiVersion = 0 } = account;
      this.accounts.set(address, { nonce, balance, code, cbiVersion: code && cbiVersion });
    }
    for (const { address, tuples } of snapshot.storage) {
      for (const { key, value } of tuples) this.state.setStorage(address, key, value);
    }
  }
}
