// No RPC estimates gas, so a transaction is tried here first. It runs on an empty state, what it
// read is fetched from the node, and it runs again, until it reads nothing new.
import { BlockBuilder, type Head, nextTimestamp } from "../chain/block-builder.js";
import { genesisValidator, treasury } from "../chain/genesis.js";
import type { ViewOptions } from "../chain/options.js";
import { runView, type ViewCall } from "../chain/view.js";
import type { ExecutionOptions } from "../execution/context.js";
import { BLOCK_GAS_LIMIT } from "../execution/gas.js";
import type { Observer } from "../execution/observer.js";
import type { Receipt } from "../execution/transition.js";
import type { Outcome } from "../protocol/receipt.js";
import {
  type Protocol,
  type TransactionBody,
  unsignedTransaction,
} from "../protocol/transaction.js";
import { FetchedState } from "./fetched-state.js";
import type { Queries } from "./queries.js";

/** Each costs a request, and is needed only where a key depends on a value that was read before. */
const MAX_ROUNDS = 100;

export class DryRun {
  private readonly fetched: FetchedState;
  /** A control may have set it. */
  private readonly time: number | undefined;

  constructor(
    queries: Queries,
    protocol: Protocol,
    private readonly head: Head,
  ) {
    this.fetched = new FetchedState(queries, protocol);
    this.time = queries.hints?.time;
  }

  /** What the transaction would do in the next block, or undefined if it reads too much to tell. */
  async foresee(body: TransactionBody): Promise<Receipt | undefined> {
    // These are sure to be read, and asking now saves a round.
    for (const address of [body.signer, genesisValidator(), treasury()]) this.fetched.want(address);
    for (const command of body.commands)
      if (command.kind === "Call") this.fetched.want(command.target);
    return this.settle(() => this.run(body));
  }

  /** What the view gives. Only the last run, which has all that it reads, is observed. */
  async view(
    call: ViewCall,
    { gasLimit = BLOCK_GAS_LIMIT, observer }: ViewOptions,
  ): Promise<Outcome | undefined> {
    const run = (options: ExecutionOptions): Outcome =>
      runView(this.fetched.state, call, gasLimit, options);
    const outcome = await this.settle(() => run({}));
    return outcome && observer ? run({ observer }) : outcome;
  }

  /** Runs on what has been fetched so far. */
  run(body: TransactionBody, observer?: Observer): Receipt {
    const { head } = this;
    // The node may have moved on since the nonce was chosen. That is for it to refuse.
    this.fetched.state.setNonce(body.signer, body.nonce);
    const timestamp = this.time ?? nextTimestamp(head);
    const block = new BlockBuilder(this.fetched.state, head, head.height + 1n, timestamp);
    return block.add(unsignedTransaction(body), { observer })!;
  }

  private async settle<T>(run: () => T): Promise<T | undefined> {
    for (let round = 0; round < MAX_ROUNDS; round++) {
      await this.fetched.fetchMissing();
      try {
        const result = run();
        if (this.fetched.isComplete) return result;
      } catch (error) {
        if (this.fetched.isComplete) throw error;
      }
    }
    return undefined;
  }
}
