// From commands to the body of a transaction: its nonce, its fee and its gas limit.
import { nextBaseFee } from "../chain/base-fee.js";
import { commandsOf, type Draft } from "../chain/deployment.js";
import { affordableGas } from "../chain/gas-limit.js";
import type { TransactionOptions } from "../chain/options.js";
import type { Receipt } from "../execution/transition.js";
import type { Address } from "../protocol/address.js";
import { PchainError } from "../protocol/errors.js";
import type { Hash } from "../protocol/hash.js";
import type { Outcome } from "../protocol/receipt.js";
import type { Transaction, TransactionBody } from "../protocol/transaction.js";
import { max } from "../protocol/u64.js";
import { refuseOffDevelopmentChain } from "./keyring.js";
import { type Queries, refuseOversized } from "./queries.js";
import type { Patience } from "./settle.js";

/** The state may change before the block, and unused gas is refunded: so twice the need, and this. */
const SPARE_GAS = 100_000n;
/** Twice the base fee outlasts five full blocks. A transaction pays only its block's. */
const BASE_FEE_HEADROOM = 2n;
/** The part of the timeout for which a node's state is given to catch up with a known block. */
const CATCH_UP_SHARE = 0.1;

export interface SenderOptions extends Patience {
  priorityFeePerGas?: bigint;
  allowDevelopmentKeys?: boolean;
  /** Only there is gas free. It is asked when a transaction is about to fail. */
  isDevelopmentNode?(): Promise<boolean>;
}

export interface Plan {
  body: TransactionBody;
  /** The first block that could spend the nonce. */
  since: bigint;
  /** How much higher the gas limit could as well be. A limit that the user gave is kept to. */
  spareGas: bigint;
  foreseen?: Receipt;
}

/** The dry run failed, and on a real node gas is not free. */
export class WouldFailError extends PchainError {
  static override readonly name: string = "WouldFailError";

  /** The dry run's, which can be replayed. */
  declare readonly outcome: Outcome;

  constructor(outcome: Outcome, reason = outcome.error ?? "") {
    super(
      `The transaction would fail and still pay for its gas, so it was not sent. ${reason} To send it anyway, give a gas limit.`,
    );
    Object.defineProperty(this, "outcome", { value: outcome });
  }
}

export class Planner {
  /** The last that was seen in a block, by signer. */
  private readonly latest = new Map<Address, Pick<Transaction, "hash" | "nonce">>();

  constructor(
    private readonly queries: Queries,
    private readonly options: SenderOptions & Required<Patience>,
  ) {}

  noteMined({ signer, hash, nonce }: Transaction): void {
    this.latest.set(signer, { hash, nonce });
  }

  /** The signer's next nonce and balance. `leastNonce` is what a block has shown the nonce to be. */
  private async account(
    signer: Address,
    leastNonce: bigint,
  ): Promise<{ nonce: bigint; balance: bigint; blockHash: Hash }> {
    const { queries } = this;
    const { clock, timeoutMs } = this.options;
    let { account, blockHash } = await queries.datedAccount(signer);
    const latest = this.latest.get(signer);
    // A development node may have been restarted with a new chain, which lacks that transaction.
    if (latest && latest.nonce >= max(account.nonce, leastNonce)) {
      if (await queries.receipt(latest.hash)) leastNonce = latest.nonce + 1n;
    }
    // A dry run on the older state could miss a contract that has just been deployed.
    const deadline = clock.now() + timeoutMs * CATCH_UP_SHARE;
    for (let pause = 10; account.nonce < leastNonce && clock.now() < deadline; pause *= 2) {
      await clock.sleep(Math.min(pause, deadline - clock.now()));
      ({ account, blockHash } = await queries.datedAccount(signer));
    }
    return { nonce: max(account.nonce, leastNonce), balance: account.balance, blockHash };
  }

  async plan(
    draft: Draft,
    signer: Address,
    leastNonce: bigint,
    options: TransactionOptions,
  ): Promise<Plan> {
    const { queries } = this;
    const {
      gasLimit,
      observer,
      priorityFeePerGas = this.options.priorityFeePerGas ?? 0n,
    } = options;
    const protocol = await queries.protocol();
    const { nonce, balance, blockHash } = await this.account(signer, leastNonce);
    const head = await queries.latestHeader();
    const { height = head.height } =
      blockHash === head.hash ? head : await queries.ask("block_height_by_hash", { blockHash });
    const since = height + 1n;
    const commands = commandsOf(draft, protocol, signer, nonce);
    // A fork starts from its origin's block.
    const isFork = queries.hints?.forkHeight !== undefined;
    if (!this.options.allowDevelopmentKeys && !isFork)
      refuseOffDevelopmentChain(head, signer, commands);
    const baseFee = nextBaseFee(head);
    const most = affordableGas(balance, baseFee + priorityFeePerGas, commands);
    const body = {
      signer,
      nonce,
      commands,
      gasLimit: gasLimit ?? most,
      maxBaseFeePerGas: BASE_FEE_HEADROOM * baseFee,
      priorityFeePerGas,
    };
    refuseOversized(body);
    if (gasLimit !== undefined && !observer) return { body, since, spareGas: 0n };

    const { DryRun } = await import("./dry-run.js");
    const dryRun = new DryRun(queries, protocol, head);
    const foreseen = await dryRun.foresee(body);
    if (foreseen && gasLimit === undefined) {
      await this.refuseCostlyFailure(foreseen, most);
      const fitted = { ...body, gasLimit: 2n * foreseen.gasUsed + SPARE_GAS };
      // A refund can hide a peak above what is used in the end.
      const isEnough = fitted.gasLimit < most && dryRun.run(fitted).exitCode === foreseen.exitCode;
      if (isEnough) body.gasLimit = fitted.gasLimit;
    }
    const spareGas = gasLimit === undefined ? most - body.gasLimit : 0n;
    const watched = foreseen && observer ? dryRun.run(body, observer) : foreseen;
    return { body, since, spareGas, foreseen: watched };
  }

  private async refuseCostlyFailure({ exitCode, outcomes }: Receipt, most: bigint): Promise<void> {
    if (exitCode === "Success" || (await this.options.isDevelopmentNode?.())) return;
    if (exitCode === "GasExhausted") {
      throw new PchainError(
        `The transaction would run out of gas even with ${most}, the most that a block holds or the signer can pay for. To send it anyway, give a gas limit.`,
      );
    }
    const failure = outcomes.find((outcome) => outcome.exitCode === "Failed");
    if (failure) throw new WouldFailError(failure);
  }
}
