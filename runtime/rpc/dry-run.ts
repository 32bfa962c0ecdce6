// No RPC estimates gas, so a transaction is tried here first. It runs on an empty state, what it
// read is fetched from the node, and it runs again, until it reads nothing new.
import { BlockBuilder, type Head, nextTimestamp } from "../chain/block-builder.js";
import { Blockchain, type ViewCall } from "../chain/blockchain.js";
import type { ViewOptions } from "../chain/options.js";
import type { ExecutionOptions } from "../execution/context.js";
import { BLOCK_GAS_LIMIT } from "../execution/gas.js";
import type { Observer } from "../execution/observer.js";
import type { Receipt } from "../execution/transition.js";
import type { Address } from "../protocol/address.js";
import { toHex } from "../protocol/bytes.js";
import type { Outcome } from "../protocol/receipt.js";
import {
  type Protocol,
  type TransactionBody,
  unsignedTransaction,
} from "../protocol/transaction.js";
import { WorldState } from "../state/world-state.js";
import type { Queries } from "./queries.js";

/** Each costs a request, and is needed only where a key depends on a value that was read before. */
const MAX_ROUNDS = 100;
const MAX_READS_PER_ROUND = 1000;

const ACCOUNT_READS: unknown[] = ["nonce", "balance", "code", "cbiVersion"];

export class DryRun {
  private readonly known: WorldState;
  private readonly asked = new Set<string>();
  private missing: { address: Address; key?: Uint8Array }[] = [];

  constructor(
    private readonly queries: Queries,
    protocol: Protocol,
    private readonly head: Head,
  ) {
    this.known = WorldState.empty(protocol);
  }

  /** What the transaction would do in the next block, or undefined if it reads too much to tell. */
  async foresee(body: TransactionBody): Promise<Receipt | undefined> {
    this.note(body.signer);
    for (const command of body.commands) if (command.kind === "Call") this.note(command.target);
    return this.settle(() => this.run(body));
  }

  /** What the view gives. Only the last run, which has all that it reads, is observed. */
  async view(
    call: ViewCall,
    { gasLimit = BLOCK_GAS_LIMIT, observer }: ViewOptions,
  ): Promise<Outcome | undefined> {
    const run = (options: ExecutionOptions): Outcome =>
      new Blockchain(this.watch(this.known), this.head, false).view(call, gasLimit, options);
    const outcome = await this.settle(() => run({}));
    return outcome && observer ? run({ observer }) : outcome;
  }

  /** Runs on what has been fetched so far. */
  run(body: TransactionBody, observer?: Observer): Receipt {
    const { head } = this;
    // The node may have moved on since the nonce was chosen. That is for it to refuse.
    this.known.setNonce(body.signer, body.nonce);
    const timestamp = nextTimestamp(head);
    const block = new BlockBuilder(this.watch(this.known), head, head.height + 1n, timestamp);
    return block.add(unsignedTransaction(body), { observer })!;
  }

  private async settle<T>(run: () => T): Promise<T | undefined> {
    for (let round = 0; round < MAX_ROUNDS; round++) {
      await this.fetchMissing();
      try {
        const result = run();
        if (this.missing.length === 0) return result;
      } catch (error) {
        if (this.missing.length === 0) throw error;
      }
    }
    return undefined;
  }

  private note(address: Address, key?: Uint8Array): void {
    const name = key ? `${address}/${toHex(key)}` : address;
    if (this.asked.has(name) || this.missing.length >= MAX_READS_PER_ROUND) return;
    this.asked.add(name);
    this.missing.push({ address, key: key?.slice() });
  }

  /** The same state, except that it and its forks note what is read from them. */
  private watch(state: WorldState): WorldState {
    return new Proxy(state, {
      get: (target, name) => {
        const member: unknown = Reflect.get(target, name);
        if (typeof member !== "function") return member;
        if (name === "fork") return () => this.watch(target.fork());
        return (...args: [Address, Uint8Array]) => {
          if (name === "storage") this.note(args[0], args[1]);
          else if (ACCOUNT_READS.includes(name)) this.note(args[0]);
          return member.apply(target, args);
        };
      },
    });
  }

  private async fetchMissing(): Promise<void> {
    const accounts: Address[] = [];
    const keysOf = new Map<Address, Uint8Array[]>();
    for (const { address, key } of this.missing.splice(0)) {
      if (key) keysOf.set(address, [...(keysOf.get(address) ?? []), key]);
      else accounts.push(address);
    }
    if (accounts.length + keysOf.size === 0) return;
    const storageKeys = Array.from(keysOf, ([address, keys]) => ({ address, keys }));
    const snapshot = await this.queries.state({ accounts, includeContract: true, storageKeys });
    for (const { address, account } of snapshot.accounts) {
      this.known.setBalance(address, account.balance);
      if (account.contract)
        this.known.setContract(address, account.contract, account.cbiVersion ?? 0);
    }
    for (const { address, tuples } of snapshot.storage) {
      for (const { key, value } of tuples) this.known.setStorage(address, key, value);
    }
  }
}
