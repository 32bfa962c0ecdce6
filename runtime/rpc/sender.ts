// From commands to a receipt: the nonce, the fee, the gas limit, the signature and the wait.
import { sleep } from "#platform/timers";
import { nextBaseFee } from "../chain/block-builder.js";
import { commandsOf, type Draft } from "../chain/deployment.js";
import { affordableGas } from "../chain/gas-limit.js";
import type { ViewOptions } from "../chain/options.js";
import { shareReplay } from "../chain/replay.js";
import { inclusionGas } from "../execution/gas.js";
import type { Receipt } from "../execution/transition.js";
import type { BlockReceipt } from "../protocol/block.js";
import type { Signer } from "../protocol/ed25519.js";
import { PchainError } from "../protocol/errors.js";
import type { Outcome } from "../protocol/receipt.js";
import { signTransaction, transactionSize } from "../protocol/transaction.js";
import type { Protocol, Transaction, TransactionBody } from "../protocol/transaction.js";
import { DryRun } from "./dry-run.js";
import { RpcError } from "./http.js";
import { RIVAL_IS_WAITING } from "./messages.js";
import { type Queries, RejectedError } from "./queries.js";

/** The state may change before the block, and unused gas is refunded: so twice the need, and this. */
const SPARE_GAS = 100_000n;
/** Twice the base fee outlasts five full blocks. A transaction pays only its block's. */
const BASE_FEE_HEADROOM = 2n;
const MAX_POLL_MS = 1000;

export interface SenderOptions {
  priorityFeePerGas: bigint;
  timeoutMs: number;
  /** On this machine gas is free, and nothing between us and the node can repeat a request. */
  isLocal: boolean;
}

export interface Sent {
  transaction: Transaction;
  receipt: Receipt;
}

/** The dry run failed, and on a distant node gas is not free. */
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

/** Adds what the wire leaves out of a V1 receipt. */
function complete(protocol: Protocol, transaction: Transaction, receipt: BlockReceipt): Receipt {
  const { commands } = transaction;
  if (receipt.outcomes.length > commands.length || (commands[0] && !receipt.outcomes[0])) {
    throw new RpcError(`The node's receipt does not fit the transaction ${transaction.hash}.`);
  }
  const outcomes = receipt.outcomes.map((outcome, at) => ({
    ...outcome,
    kind: commands[at]!.kind,
  }));
  const inclusion = inclusionGas(protocol, transactionSize(transaction), commands);
  return {
    exitCode: receipt.exitCode ?? outcomes.at(-1)?.exitCode ?? "Success",
    gasUsed: receipt.gasUsed ?? outcomes.reduce((sum, it) => sum + it.gasUsed, BigInt(inclusion)),
    outcomes,
  };
}

export class Sender {
  /** A signer's transactions go one after another, since each needs the nonce that the last left. */
  private readonly queues = new Map<string, Promise<unknown>>();
  /** The nonce after each signer's latest receipt from a distant node. */
  private readonly nextNonces = new Map<string, bigint>();

  constructor(
    private readonly queries: Queries,
    private readonly options: SenderOptions,
  ) {}

  send(draft: Draft, signer: Signer, options: ViewOptions): Promise<Sent> {
    const turn = this.queues.get(signer.address) ?? Promise.resolve();
    const sent = turn.then(() => this.sendNow(draft, signer, options));
    this.queues.set(
      signer.address,
      sent.catch(() => {}),
    );
    return sent;
  }

  private async sendNow(draft: Draft, signer: Signer, options: ViewOptions): Promise<Sent> {
    const { queries } = this;
    const protocol = await queries.protocol();
    const deadline = Date.now() + this.options.timeoutMs;
    for (;;) {
      const { body, foreseen } = await this.plan(draft, signer, options);
      const transaction = signTransaction(body, signer, protocol);
      try {
        await queries.submit(transaction, protocol);
      } catch (error) {
        throwIfUnsettled(transaction, error);
        const lostNonce =
          error instanceof RejectedError &&
          (error.code.includes("Nonce") || error.message.includes(RIVAL_IS_WAITING));
        if (!lostNonce || !this.options.isLocal || Date.now() > deadline) throw error;
        await sleep(20);
        continue;
      }
      const receipt = complete(protocol, transaction, await this.waitFor(transaction));
      // A local node may be restarted with a new chain, so only its own word counts.
      if (!this.options.isLocal) this.nextNonces.set(signer.address, transaction.nonce + 1n);
      receipt.outcomes.forEach((outcome, at) => shareReplay(outcome, foreseen?.outcomes[at]));
      return { transaction, receipt };
    }
  }

  private async plan(
    draft: Draft,
    { address: signer }: Signer,
    { gasLimit, observer }: ViewOptions,
  ): Promise<{ body: TransactionBody; foreseen?: Receipt }> {
    const { queries } = this;
    const { priorityFeePerGas, isLocal } = this.options;
    const [head, account] = await Promise.all([queries.latestHeader(), queries.account(signer)]);
    const baseFee = nextBaseFee(head);
    const maxBaseFeePerGas = BASE_FEE_HEADROOM * baseFee;
    // One of several nodes behind a URL may lag. With its nonce, a repeated payment would be the
    // very same transaction, and the first one's receipt would pass for the second's.
    const known = this.nextNonces.get(signer) ?? 0n;
    const nonce = known > account.nonce ? known : account.nonce;
    const commands = commandsOf(draft, await queries.protocol(), signer, nonce);
    const most = affordableGas(account.balance, baseFee + priorityFeePerGas, commands);
    const body = {
      signer,
      nonce,
      commands,
      gasLimit: gasLimit ?? most,
      maxBaseFeePerGas,
      priorityFeePerGas,
    };
    if (gasLimit !== undefined && !observer) return { body };

    const dryRun = new DryRun(queries, await queries.protocol(), head);
    const foreseen = await dryRun.foresee(body);
    if (foreseen && gasLimit === undefined) {
      if (foreseen.exitCode === "GasExhausted" && !isLocal) {
        throw new PchainError(
          `The transaction would run out of gas even with ${most}, the most that a block holds or the signer can pay for. To send it anyway, give a gas limit.`,
        );
      }
      const failure = foreseen.outcomes.find(({ exitCode }) => exitCode === "Failed");
      if (failure && !isLocal) throw new WouldFailError(failure);
      const fitted = { ...body, gasLimit: 2n * foreseen.gasUsed + SPARE_GAS };
      // A refund can hide a peak above what is used in the end.
      const isEnough = fitted.gasLimit < most && dryRun.run(fitted).exitCode === foreseen.exitCode;
      if (isEnough) body.gasLimit = fitted.gasLimit;
    }
    return { body, foreseen: foreseen && observer ? dryRun.run(body, observer) : foreseen };
  }

  private async waitFor(transaction: Transaction): Promise<BlockReceipt> {
    const { timeoutMs } = this.options;
    const deadline = Date.now() + timeoutMs;
    let problem = `No block had it after ${timeoutMs / 1000} s.`;
    for (let pause = 10; Date.now() < deadline; pause = Math.min(pause * 1.5, MAX_POLL_MS)) {
      try {
        const receipt = await this.queries.receipt(transaction.hash);
        if (receipt) return receipt;
      } catch (error) {
        if (!(error instanceof RpcError)) throw error;
        problem = error.message;
        // A distant node may come back; one on this machine has been stopped.
        if (this.options.isLocal) break;
      }
      await sleep(pause);
    }
    throw unsettled(transaction, problem);
  }
}

/** A lost reply, or a gateway's error, does not say whether the node got the transaction. */
export function throwIfUnsettled(transaction: Transaction, error: unknown): void {
  if (error instanceof RpcError && (error.status ?? 500) >= 500) {
    throw unsettled(transaction, error.message);
  }
}

function unsettled({ hash }: Transaction, problem: string): RpcError {
  return new RpcError(
    `The transaction ${hash} was sent, but has no receipt. ${problem} It may still take effect: look it up before you send it again.`,
  );
}
