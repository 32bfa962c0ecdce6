// Steps that are really sent. A signed transaction is recorded before it leaves and stays so until
// its fate is known, and only those very bytes are ever sent again.
import type { ViewCall } from "../runtime/chain/blockchain.js";
import type { Sending, ViewOptions } from "../runtime/chain/options.js";
import { findReplay } from "../runtime/chain/replay.js";
import type { Receipt } from "../runtime/execution/transition.js";
import type { Address } from "../runtime/protocol/address.js";
import type { Command } from "../runtime/protocol/command.js";
import { PchainError } from "../runtime/protocol/errors.js";
import type { Outcome } from "../runtime/protocol/receipt.js";
import { quote } from "../runtime/protocol/text.js";
import type { Connection } from "../runtime/rpc/connection.js";
import { RejectedError, UnsettledError } from "../runtime/rpc/errors.js";
import { Sender, type Sent, WouldFailError } from "../runtime/rpc/sender.js";
import { resume } from "../runtime/rpc/settle.js";
import { simulate } from "../runtime/rpc/simulate.js";
import type { Network } from "../runtime/workspace/network.js";
import type { Step } from "../runtime/workspace/script-record.js";
import { formatNumber } from "../testkit/style.js";
import type { Journal } from "./journal.js";
import { printStep } from "./output.js";
import { type Attempt, failureOf, type Request, resultOf, type Stage } from "./step.js";

/** The step stays recorded as sent, so the next run finds out. */
function interrupted(name: string, { hash }: Step, error: unknown): unknown {
  if (!(error instanceof PchainError)) return error;
  const what = error instanceof UnsettledError ? "" : ` Its transaction is ${hash}.`;
  return new PchainError(
    `The step ${quote(name)} is not settled.${what} ${error.message}\nRun the script again: it goes on with this same transaction, and signs no other.`,
    { cause: error },
  );
}

export class Live implements Stage {
  private readonly sender: Pick<Connection, "send">;
  private count = 0;

  constructor(
    private readonly network: Network,
    private readonly journal: Journal,
    private readonly priorityFeePerGas: bigint | undefined,
  ) {
    // The local chain's own `send` signs and mines at once, with no moment to record in between.
    this.sender = network.url ? network : new Sender(network.queries);
  }

  /** What an earlier run left may still happen, whatever the script says now. */
  async prepare(): Promise<void> {
    this.journal.noteNode();
    for (const [name, step] of this.journal.steps) {
      if (step.ticket === undefined) continue;
      printStep("waiting", name, "resuming", step.hash);
      try {
        await this.conclude(name, step, await resume(this.network.queries, step.ticket));
      } catch (error) {
        if (!(error instanceof RejectedError)) throw interrupted(name, step, error);
        this.journal.drop(name);
        printStep("failed", name, "never happened: another transaction took its nonce");
      }
    }
  }

  recorded(name: string): Step | undefined {
    return this.journal.steps.get(name);
  }

  async perform(request: Request): Promise<Attempt> {
    const { name, title } = request;
    for (const [other, { ticket }] of this.journal.steps) {
      if (ticket === undefined) continue;
      throw new PchainError(`The step ${quote(other)} is not settled. Run the script again.`);
    }
    let sent: Sent;
    try {
      sent = await this.send(request);
    } catch (error) {
      if (error instanceof UnsettledError) throw interrupted(name, this.recorded(name)!, error);
      // Only a known error is a promise that the transaction can never happen.
      if (error instanceof PchainError) this.journal.drop(name);
      printStep("failed", name, title, this.recorded(name) ? undefined : "not sent");
      if (error instanceof WouldFailError) return { failed: error.outcome };
      throw error;
    }
    const step = this.recorded(name)!;
    const attempt = await this.conclude(name, step, sent).catch((error: unknown) => {
      throw interrupted(name, step, error);
    });
    if ("failed" in attempt) {
      // With a gas limit there was no dry run to take the reason from.
      const { commands, signer, gasLimit } = sent.transaction;
      await findReplay(attempt.failed, async () => {
        const receipt = await this.simulate(commands, signer, { gasLimit });
        return failureOf(receipt) ?? receipt.outcomes[0]!;
      });
    }
    return attempt;
  }

  async view(call: ViewCall, options: ViewOptions): Promise<Outcome> {
    await this.journal.catchUp();
    return this.network.view(call, options);
  }

  async simulate(commands: Command[], signer: Address, options: ViewOptions): Promise<Receipt> {
    await this.journal.catchUp();
    return simulate(this.network.queries, commands, signer, options);
  }

  async code(address: Address): Promise<Uint8Array | undefined> {
    await this.journal.catchUp();
    return (await this.network.queries.account(address, true)).contract;
  }

  async storage(address: Address, key: Uint8Array): Promise<Uint8Array | undefined> {
    await this.journal.catchUp();
    return this.network.queries.storage(address, key);
  }

  async summary(): Promise<string> {
    if (this.count === 0) return "Nothing was left to do.";
    const steps = this.count === 1 ? "1 step is" : `${this.count} steps are`;
    return `${steps} done, and recorded in ${this.journal.path}.`;
  }

  private async send(request: Request): Promise<Sent> {
    const { name, title, intent, abi, draft, gasLimit } = request;
    const onSent = async ({ hash, nonce, address, ticket }: Sending): Promise<void> => {
      const step = { ...intent, hash, nonce: String(nonce), address, ticket, abi };
      await this.journal.begin(name, step);
      printStep("waiting", name, title, address && `at ${address}`, `sent as ${hash}`);
    };
    const signer = await request.unlock();
    const { priorityFeePerGas } = this;
    await this.journal.catchUp();
    return this.sender.send(draft, signer, { gasLimit, priorityFeePerGas, onSent });
  }

  private async conclude(
    name: string,
    step: Step,
    { transaction, receipt }: Sent,
  ): Promise<Attempt> {
    if (transaction.hash !== step.hash) {
      throw new PchainError(`Its ticket in ${this.journal.path} is another transaction's.`);
    }
    const gas = `${formatNumber(receipt.gasUsed)} gas`;
    const failed = failureOf(receipt);
    if (failed) {
      this.journal.drop(name);
      printStep("failed", name, "failed, and changed nothing", gas, step.hash);
      return { failed };
    }
    const done = { ...step, ticket: undefined, result: resultOf(receipt) };
    await this.journal.finish(name, done);
    this.count++;
    printStep("done", name, done.address, gas);
    return { done };
  }
}
