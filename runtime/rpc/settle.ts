// Sees a signed transaction through. Any answer may come from a node that lags, so the lack of a
// receipt proves nothing. Only a block does: it holds this transaction, or another with its nonce.
import { inclusionGas } from "../execution/gas.js";
import type { Receipt } from "../execution/transition.js";
import type { BlockReceipt } from "../protocol/block.js";
import { type Transaction, transactionSize } from "../protocol/transaction.js";
import { type Clock, DEFAULT_TIMEOUT_MS, REAL_CLOCK } from "./clock.js";
import { RejectedError, RpcError, UnsettledError } from "./errors.js";
import { RIVAL_IS_WAITING } from "./messages.js";
import type { Queries } from "./queries.js";
import { identify, type Ticket } from "./ticket-format.js";

/** Three of the network's blocks: the wait for a transaction that the node never owned to. */
const MAX_UNANSWERED_MS = 30_000;
const FIRST_POLL_MS = 10;
const POLL_GROWTH = 1.5;
const MAX_POLL_MS = 1000;
const FIRST_RESEND_MS = 250;
const MAX_BLOCKS_PER_POLL = 100;

export interface Patience {
  timeoutMs?: number;
  clock?: Clock;
}

export interface Sent {
  transaction: Transaction;
  receipt: Receipt;
}

/** A block holds another transaction with this one's nonce, so this one can never happen. */
export class NonceTakenError extends RejectedError {
  static override readonly name: string = "NonceTakenError";

  declare readonly rival: Transaction;

  constructor(
    { protocol, transaction }: Ticket,
    rival: Transaction,
    /** The node had taken this one first. */
    readonly wasAccepted: boolean,
  ) {
    super(
      protocol === "v1" ? "UnacceptableNonce" : "NonceLTCommitted",
      `The transaction ${rival.hash} took its nonce, ${transaction.nonce}, so it can never happen.`,
    );
    Object.defineProperty(this, "rival", { value: rival });
  }
}

/** The time to sleep before each next look. */
export function pauses(): () => number {
  let pause = FIRST_POLL_MS / POLL_GROWTH;
  return () => (pause = Math.min(pause * POLL_GROWTH, MAX_POLL_MS));
}

/** Adds what the wire leaves out of a V1 receipt. */
export function complete(
  { protocol, transaction }: Ticket,
  receipt: BlockReceipt | undefined,
): Sent {
  const { commands } = transaction;
  const count = receipt?.outcomes.length ?? 0;
  if (!receipt || count > commands.length || (commands[0] && count === 0)) {
    throw new RpcError("The node's receipt does not fit the transaction.");
  }
  const outcomes = receipt.outcomes.map((it, at) => ({ ...it, kind: commands[at]!.kind }));
  const inclusion = inclusionGas(protocol, transactionSize(transaction), commands);
  const exitCode = receipt.exitCode ?? outcomes.at(-1)?.exitCode ?? "Success";
  const gasUsed =
    receipt.gasUsed ?? outcomes.reduce((sum, it) => sum + it.gasUsed, BigInt(inclusion));
  return { transaction, receipt: { exitCode, gasUsed, outcomes } };
}

function isAboutNonce(error: unknown): boolean {
  if (!(error instanceof RejectedError)) return false;
  return error.code.includes("Nonce") || error.message.includes(RIVAL_IS_WAITING);
}

class Settlement {
  private nextHeight: bigint;
  private answer: "none" | "accepted" | "refused" = "none";
  private submitProblem = "";
  /** The nonce was taken before this transaction could have reached the node. */
  metTakenNonce = false;

  /** @param mayBeOut Whether a node may have the transaction already. */
  constructor(
    private readonly queries: Queries,
    private readonly ticket: Ticket,
    private mayBeOut: boolean,
  ) {
    this.nextHeight = ticket.since;
  }

  async run({ timeoutMs = DEFAULT_TIMEOUT_MS, clock = REAL_CLOCK }: Patience): Promise<Sent> {
    if (!this.mayBeOut) await this.submit();
    const start = clock.now();
    let resendAfter = this.submitProblem ? FIRST_RESEND_MS : 0;
    for (const pause = pauses(); ; await clock.sleep(pause())) {
      let problem: string | undefined;
      try {
        const sent = await this.look();
        if (sent) return sent;
      } catch (error) {
        if (error instanceof NonceTakenError) throw error;
        problem = (error as Error).message;
      }
      const waited = clock.now() - start;
      if (this.answer !== "accepted" && waited >= resendAfter) {
        // The same bytes can happen only once, however often they are sent.
        await this.submit();
        resendAfter = 2 * waited + FIRST_RESEND_MS;
      }
      const limit = this.answer === "none" ? Math.min(timeoutMs, MAX_UNANSWERED_MS) : timeoutMs;
      if (waited >= limit) {
        throw this.unsettled(problem ?? `No block had it after ${limit / 1000} s.`);
      }
    }
  }

  /** Throws only if the transaction is certain not to be out. */
  private async submit(): Promise<void> {
    try {
      await this.queries.submit(this.ticket.transaction, this.ticket.protocol);
      this.answer = "accepted";
    } catch (error) {
      const isUnsettled = error instanceof UnsettledError;
      // A gateway may repeat a request, and then it is this very transaction that has the nonce.
      if (!this.mayBeOut && !isUnsettled && !isAboutNonce(error)) throw error;
      this.metTakenNonce ||= !this.mayBeOut && isAboutNonce(error);
      if (error instanceof RejectedError) this.answer = "refused";
      this.submitProblem = ((isUnsettled ? error.cause : error) as Error).message;
    }
    this.mayBeOut = true;
  }

  private async look(): Promise<Sent | undefined> {
    const { queries, ticket } = this;
    const { hash, signer, nonce } = ticket.transaction;
    const receipt = await queries.receipt(hash);
    if (receipt) return complete(ticket, receipt);
    for (let count = 0; count < MAX_BLOCKS_PER_POLL; count++, this.nextHeight++) {
      const block = await queries.blockAt(this.nextHeight);
      if (!block) break;
      const at = block.transactions.findIndex((it) => it.signer === signer && it.nonce === nonce);
      const holder = block.transactions[at];
      if (!holder) continue;
      if (holder.hash !== hash)
        throw new NonceTakenError(ticket, holder, this.answer === "accepted");
      // Unlike the block's, the receipt RPC's may say why a call failed.
      const explained = await queries.receipt(hash).catch(() => undefined);
      return complete(ticket, explained ?? block.receipts[at]);
    }
    return undefined;
  }

  private unsettled(problem: string): UnsettledError {
    const { transaction, protocol } = this.ticket;
    const isAccepted = this.answer === "accepted";
    const problems = new Set([isAccepted ? "" : this.submitProblem.trim(), problem]);
    return new UnsettledError(identify(transaction, protocol), [...problems].join(" "), isAccepted);
  }
}

/**
 * Sends a transaction that this process has never sent, and waits for its receipt.
 *
 * @param mayHaveTwin Whether another process could well have signed the very same bytes.
 */
export async function settle(
  queries: Queries,
  ticket: Ticket,
  patience: Patience,
  mayHaveTwin = false,
): Promise<Sent> {
  const settlement = new Settlement(queries, ticket, false);
  const sent = await settlement.run(patience);
  if (!mayHaveTwin || !settlement.metTakenNonce) return sent;
  const problem = "A block holds it, but the node had it already, perhaps from another program.";
  throw new UnsettledError(identify(ticket.transaction, ticket.protocol), problem);
}

/**
 * Gives the receipt of a transaction that may have been sent, sending the same bytes again if need
 * be. A RejectedError means that it can never happen, and an UnsettledError that it still may.
 */
export async function resume(
  queries: Queries,
  ticket: string,
  patience: Patience = {},
): Promise<Sent> {
  const { readTicket } = await import("./cryptography.js");
  return new Settlement(queries, readTicket(ticket), true).run(patience);
}
