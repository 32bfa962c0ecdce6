// Which blocks hold transactions, and whom each concerns. The node's records are only by hash and
// height, so this reads each block once, and from then on only the new ones.
import { setImmediate } from "node:timers/promises";
import type { DevelopmentNode } from "../runtime/devnet/development-node.js";
import type { Address } from "../runtime/protocol/address.js";
import type { Block } from "../runtime/protocol/block.js";
import type { Hash } from "../runtime/protocol/hash.js";
import { contractAddress } from "../runtime/protocol/transaction.js";

/** The node answers others between slices. */
const SLICE_MS = 20;

export interface Place {
  height: bigint;
  position: number;
  blockHash: Hash;
}

export class ChainIndex {
  /** Of every transaction, oldest first. The maps below hold positions in this list. */
  readonly places: Place[] = [];
  readonly byAccount = new Map<Address, number[]>();
  /** Where each was first deployed or called, or created its pool. */
  readonly contracts = new Map<Address, number>();
  readonly operators = new Map<Address, number>();
  private last: Omit<Place, "position"> | undefined;

  constructor(private readonly node: DevelopmentNode) {}

  async build(): Promise<void> {
    while (!this.readSlice()) await setImmediate();
  }

  /** Returns whether it has reached the latest block. */
  private readSlice(): boolean {
    this.node.latest();
    const { history } = this.node;
    if (this.last && !this.stands(this.last)) this.dropReverted();
    const deadline = performance.now() + SLICE_MS;
    for (;;) {
      const block = history.block(this.last ? this.last.height + 1n : history.firstHeight);
      if (!block) return true;
      this.add(block);
      if (performance.now() > deadline) return false;
    }
  }

  private stands({ height, blockHash }: Omit<Place, "position">): boolean {
    return this.node.history.block(height)?.header.hash === blockHash;
  }

  /** A block's hash covers its parent's, so the places that stand come before all that do not. */
  private dropReverted(): void {
    let [kept, end] = [0, this.places.length];
    while (kept < end) {
      const middle = (kept + end) >>> 1;
      if (this.stands(this.places[middle]!)) kept = middle + 1;
      else end = middle;
    }
    this.places.length = kept;
    this.last = this.places.at(-1);
    for (const list of this.byAccount.values()) while (list.at(-1)! >= kept) list.pop();
    for (const firsts of [this.contracts, this.operators]) {
      for (const [address, at] of firsts) if (at >= kept) firsts.delete(address);
    }
  }

  private add({ header: { height, hash: blockHash }, transactions, receipts }: Block): void {
    transactions.forEach(({ signer, nonce, commands }, position) => {
      const at = this.places.push({ height, position, blockHash }) - 1;
      const isDone = receipts[position]!.outcomes.every(({ exitCode }) => exitCode === "Success");
      const note = (address: Address, firsts?: Map<Address, number>): void => {
        const list = this.byAccount.get(address);
        if (!list) this.byAccount.set(address, [at]);
        else if (list.at(-1) !== at) list.push(at);
        if (isDone && firsts && !firsts.has(address)) firsts.set(address, at);
      };
      note(signer);
      commands.forEach((command, index) => {
        if (command.kind === "Transfer") note(command.recipient);
        else if (command.kind === "Call") note(command.target, this.contracts);
        else if (command.kind === "CreatePool") note(signer, this.operators);
        else if ("operator" in command) note(command.operator, this.operators);
        else if (command.kind === "Deploy") {
          note(contractAddress(this.node.protocol, signer, nonce, index), this.contracts);
        }
      });
    });
    this.last = { height, blockHash };
  }
}
