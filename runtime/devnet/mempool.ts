// Transactions that a node has accepted and no block holds yet. They live in the store, so that an
// accepted transaction survives the process.
import type { Address } from "../protocol/address.js";
import * as c from "../protocol/codec.js";
import type { Hash } from "../protocol/hash.js";
import { type Transaction, transactionCodec } from "../protocol/transaction.js";
import { readRecord, requireRecord } from "./history.js";
import type { Store } from "./store.js";

/** Transactions whose nonce is not their signer's next may fill only half of each limit. */
const MAX_TRANSACTIONS = 2048;
const MAX_BYTES = 64 * 2 ** 20;
export const MAX_NONCE_GAP = 1024n;

/** Enough of a transaction to choose it by. */
export interface Pending {
  hash: Hash;
  signer: Address;
  nonce: bigint;
  maxBaseFeePerGas: bigint;
  priorityFeePerGas: bigint;
  size: number;
}

const indexCodec = c.array(
  c.struct<Pending>({
    hash: c.address,
    signer: c.address,
    nonce: c.u64,
    maxBaseFeePerGas: c.u64,
    priorityFeePerGas: c.u64,
    size: c.u32,
  }),
);

function slotOf({ signer, nonce }: Pick<Pending, "signer" | "nonce">): string {
  return `${signer}/${nonce}`;
}

/** The mempool during one write of the store. Call `save` before that ends. */
export class Mempool {
  /** In order of arrival. */
  private readonly slots: Map<string, Pending>;
  private isChanged = false;

  constructor(private readonly store: Store) {
    const index = readRecord(store, "mempool", indexCodec) ?? [];
    this.slots = new Map(index.map((pending) => [slotOf(pending), pending]));
  }

  all(): Pending[] {
    return [...this.slots.values()];
  }

  find(signer: Address, nonce: bigint): Pending | undefined {
    return this.slots.get(slotOf({ signer, nonce }));
  }

  read(pending: Pending): Transaction {
    return requireRecord(this.store, `pending/${slotOf(pending)}`, transactionCodec);
  }

  /** Takes the place of any with the same signer and nonce. Returns false if there is no room. */
  add(transaction: Transaction, isNext: boolean): boolean {
    const bytes = c.serialize(transactionCodec, transaction);
    const slot = slotOf(transaction);
    const replaced = this.slots.get(slot);
    const others = this.all().filter((pending) => pending !== replaced);
    const size = others.reduce((sum, pending) => sum + pending.size, bytes.length);
    const share = isNext ? 1 : 0.5;
    if (others.length >= MAX_TRANSACTIONS * share || size > MAX_BYTES * share) return false;
    this.slots.set(slot, { ...transaction, size: bytes.length });
    this.store.set(`pending/${slot}`, bytes);
    return (this.isChanged = true);
  }

  remove(pending: Pending): void {
    this.slots.delete(slotOf(pending));
    this.store.set(`pending/${slotOf(pending)}`, undefined);
    this.isChanged = true;
  }

  save(): void {
    if (this.isChanged) this.store.set("mempool", c.serialize(indexCodec, this.all()));
  }
}
