// From commands to a receipt: the nonce, the fee, the gas limit, the signature and the wait.
import { nextBaseFee } from "../chain/block-builder.js";
import { commandsOf, type Draft } from "../chain/deployment.js";
import { affordableGas } from "../chain/gas-limit.js";
import type { TransactionOptions } from "../chain/options.js";
import { shareReplay } from "../chain/replay.js";
import type { Receipt } from "../execution/transition.js";
import type { Address } from "../protocol/address.js";
import * as c from "../protocol/codec.js";
import type { Signer } from "../protocol/ed25519.js";
import { PchainError } from "../protocol/errors.js";
import type { Hash } from "../protocol/hash.js";
import { mismatch } from "../protocol/json-shape.js";
import type { Outcome } from "../protocol/receipt.js";
import { signUniquely, type Transaction, type TransactionBody } from "../protocol/transaction.js";
import { max } from "../protocol/u64.js";
import { REAL_CLOCK } from "./clock.js";
import { DryRun } from "./dry-run.js";
import { refuseOffDevelopmentChain } from "./keyring.js";
import { type Queries, refuseOversized, throwNotSent } from "./queries.js";
import { DEFAULT_TIMEOUT_MS, NonceTakenError, type Patience, type Sent, settle } from "./settle.js";
import { identify, writeTicket } from "./ticket.js";

export type { Sent };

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

interface Plan {
  body: TransactionBody;
  /** The first block that could spend the nonce. */
  since: bigint;
  foreseen?: Receipt;
}

/** The dry run failed, and on a real node gas is not free. */
export class WouldFailError extends PchainError {
  /** The dry run's, which can be replayed. */
  declare readonly outcome: Outcome;

  constructor(outcome: Outcome, reason = outcome.error ?? "") {
    super(
      `The transaction would fail and still pay for its gas, so it was not sent. ${reason} To send it anyway, give a gas limit.`,
    );
    Object.defineProperty(this, "outcome", { value: outcome });
  }
}

export class Sender {
  /** A signer's transactions go one after another, since each needs the nonce that the last left. */
  private readonly queues = new Map<string, Promise<unknown>>();
  /** The last that this sender saw in a block, by signer. */
  private readonly latest = new Map<Address, Pick<Transaction, "hash" | "nonce">>();
  private readonly options: SenderOptions & Required<Patience>;

  constructor(
    private readonly queries: Queries,
    { timeoutMs = DEFAULT_TIMEOUT_MS, clock = REAL_CLOCK, ...rest }: SenderOptions = {},
  ) {
    this.options = { ...rest, timeoutMs, clock };
  }

  /** After an UnsettledError the transaction may still happen. After any other it never does. */
  send(draft: Draft, signer: Signer, options: TransactionOptions): Promise<Sent> {
    const turn = this.queues.get(signer.address) ?? Promise.resolve();
    const sent = turn.then(() => this.sendNow(draft, signer, options));
    this.queues.set(
      signer.address,
      sent.catch(() => {}),
    );
    return sent;
  }

  private async sendNow(draft: Draft, signer: Signer, options: TransactionOptions): Promise<Sent> {
    const { queries } = this;
    const { clock, timeoutMs } = this.options;
    const { onSent } = options;
    if (onSent !== undefined && typeof onSent !== "function")
      mismatch("onSent", "a function", onSent);
    c.serialize(c.option(c.u64), options.priorityFeePerGas);
    const protocol = await queries.protocol().catch(throwNotSent);
    const deadline = clock.now() + timeoutMs;
    for (let leastNonce = 0n; ;) {
      const planned = this.plan(draft, signer.address, leastNonce, options);
      const { body, since, foreseen } = await planned.catch(throwNotSent);
      // A node that lags gives a spent nonce. Signed the usual way, a repeated payment would then be
      // the very same transaction, and the first one's receipt would pass for the second's.
      const transaction = signUniquely(body, signer, protocol);
      const ticket = { protocol, since, transaction };
      await onSent?.({ ...identify(transaction, protocol), ticket: writeTicket(ticket) });
      try {
        const sent = await settle(queries, ticket, this.options);
        this.latest.set(signer.address, { hash: transaction.hash, nonce: body.nonce });
        sent.receipt.outcomes.forEach((it, at) => shareReplay(it, foreseen?.outcomes[at]));
        return sent;
      } catch (error) {
        if (!(error instanceof NonceTakenError) || clock.now() > deadline) throw error;
        // A higher fee is how a user replaces a transaction, and then both must not happen.
        if (error.rival.priorityFeePerGas > body.priorityFeePerGas && error.wasAccepted)
          throw error;
        leastNonce = body.nonce + 1n;
      }
    }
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

  private async plan(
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
    if (!this.options.allowDevelopmentKeys) refuseOffDevelopmentChain(head, signer, commands);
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
    if (gasLimit !== undefined && !observer) return { body, since };

    const dryRun = new DryRun(queries, protocol, head);
    const foreseen = await dryRun.foresee(body);
    if (foreseen && gasLimit === undefined) {
      await this.refuseCostlyFailure(foreseen, most);
      const fitted = { ...body, gasLimit: 2n * foreseen.gasUsed + SPARE_GAS };
      // A refund can hide a peak above what is used in the end.
      const isEnough = fitted.gasLimit < most && dryRun.run(fitted).exitCode === foreseen.exitCode;
      if (isEnough) body.gasLimit = fitted.gasLimit;
    }
    return { body, since, foreseen: foreseen && observer ? dryRun.run(body, observer) : foreseen };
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
