// From commands to a receipt: the plan, the signature and the wait.
import type { Draft } from "../chain/deployment.js";
import type { TransactionOptions } from "../chain/options.js";
import { shareReplay } from "../chain/replay.js";
import * as c from "../protocol/codec.js";
import type { Signer } from "../protocol/ed25519.js";
import { mismatch } from "../protocol/json-shape.js";
import { type Protocol, signUniquely } from "../protocol/transaction.js";
import { DEFAULT_TIMEOUT_MS, REAL_CLOCK } from "./clock.js";
import { makeDistinct } from "./distinct.js";
import type { ExternalSigner } from "./external-signer.js";
import { type Plan, Planner, type SenderOptions } from "./planner.js";
import { type Queries, throwNotSent } from "./queries.js";
import { NonceTakenError, type Patience, type Sent, settle } from "./settle.js";
import { signExternally } from "./sign-externally.js";
import { identify, writeTicket } from "./ticket-format.js";
import { checkWallet, sendThroughWallet, type WalletAccount } from "./wallet-send.js";

export { WouldFailError } from "./planner.js";
export type { Sent };

/** Who a transaction is from, and how it gets signed. */
export type Author = Signer | ExternalSigner | WalletAccount;

export class Sender {
  /** A signer's transactions go one after another, since each needs the nonce that the last left. */
  private readonly queues = new Map<string, Promise<unknown>>();
  private readonly patience: Required<Patience>;
  private readonly planner: Planner;

  constructor(
    private readonly queries: Queries,
    { timeoutMs = DEFAULT_TIMEOUT_MS, clock = REAL_CLOCK, ...rest }: SenderOptions = {},
  ) {
    this.patience = { timeoutMs, clock };
    this.planner = new Planner(queries, { ...rest, ...this.patience });
  }

  /** After an UnsettledError the transaction may still happen. After any other it never does. */
  send(draft: Draft, author: Author, options: TransactionOptions): Promise<Sent> {
    const turn = this.queues.get(author.address) ?? Promise.resolve();
    const sent = turn.then(() => this.sendNow(draft, author, options));
    this.queues.set(
      author.address,
      sent.catch(() => {}),
    );
    return sent;
  }

  private async sendNow(draft: Draft, author: Author, options: TransactionOptions): Promise<Sent> {
    const { clock, timeoutMs } = this.patience;
    const { onSent } = options;
    if (onSent !== undefined && typeof onSent !== "function")
      mismatch("onSent", "a function", onSent);
    c.serialize(c.option(c.u64), options.priorityFeePerGas);
    const protocol = await this.queries.protocol().catch(throwNotSent);
    // On another network the dry run would blame the balance or the contract.
    if ("wallet" in author) await checkWallet(author);
    const deadline = clock.now() + timeoutMs;
    for (let leastNonce = 0n; ;) {
      const planned = this.planner.plan(draft, author.address, leastNonce, options);
      const plan = await planned.catch(throwNotSent);
      const { body, foreseen } = plan;
      try {
        const sent = await this.dispatch(plan, author, protocol, options);
        this.planner.noteMined(sent.transaction);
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

  /**
   * A node that lags gives a spent nonce. Signed the usual way, a repeated payment would then be the
   * very same transaction. So either the signature or the body is made unlike any other.
   */
  private async dispatch(
    { body, since, spareGas }: Plan,
    author: Author,
    protocol: Protocol,
    { onSent }: TransactionOptions,
  ): Promise<Sent> {
    const { queries, patience } = this;
    if ("wallet" in author) {
      const request = { protocol, since, body: makeDistinct(body, spareGas) };
      return sendThroughWallet(queries, author, request, { ...patience, onSent });
    }
    const isOwn = "signUniquely" in author;
    const transaction = isOwn
      ? signUniquely(body, author, protocol)
      : await signExternally(makeDistinct(body, spareGas), author, protocol);
    const ticket = { protocol, since, transaction };
    await onSent?.({ ...identify(transaction, protocol), ticket: writeTicket(ticket) });
    return settle(queries, ticket, patience, !isOwn && spareGas === 0n);
  }
}
