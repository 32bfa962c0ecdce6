// A scenario plays on our runtime, and leaves a list of requests that the real one can be asked too.
import type { EpochPerformance, ExecutionOptions } from "../../runtime/execution/context.js";
import type { Receipt } from "../../runtime/execution/transition.js";
import { toHex, toUtf8 } from "../../runtime/protocol/bytes.js";
import { serialize } from "../../runtime/protocol/codec.js";
import { type Command, commandCodec } from "../../runtime/protocol/command.js";
import { LimitError, UndefinedOutcomeError } from "../../runtime/protocol/errors.js";
import { hashOf } from "../../runtime/protocol/hash.js";
import {
  contractAddress,
  type Protocol,
  transactionCodec,
  unsignedTransaction,
} from "../../runtime/protocol/transaction.js";
import { WorldState } from "../../runtime/state/world-state.js";
import { hexOf, LocalRunner } from "./local-runner.js";
import type { Random } from "./random.js";

/** `size` is 1 in the recorded slice, and scales the number of steps. */
export type Scenario = (session: Session, random: Random, size: number) => void;

export const named = (name: string) => hashOf(toUtf8(name));
export const ALICE = named("alice");

export interface Sending {
  from?: string;
  nonce?: bigint;
  gasLimit?: bigint;
  priorityFee?: bigint;
  baseFee?: bigint;
  timestamp?: number;
  proposer?: string;
  treasury?: string;
  performance?: EpochPerformance;
}

export interface Exchange {
  request: string;
  answer: string;
  /** What our runtime made of it, in words. */
  summary: string;
}

export class Session {
  readonly exchanges: Exchange[] = [];
  /** The errors of requests that the real runtime must not be asked. */
  readonly unasked: string[] = [];
  /** Begins the summaries, to say which case a difference is in. */
  label = "";
  private readonly runner: LocalRunner;

  constructor(
    readonly protocol: Protocol,
    options: ExecutionOptions,
  ) {
    this.runner = new LocalRunner(WorldState.empty(protocol), options);
    this.fund(ALICE);
  }

  get state(): WorldState {
    return this.runner.state;
  }

  ask(...words: (string | number | bigint)[]): Receipt | undefined {
    const request = words.join(" ");
    let answer = "panic";
    try {
      answer = this.runner.answer(request);
    } catch (error) {
      if (!(error instanceof UndefinedOutcomeError || error instanceof LimitError)) throw error;
      // The real runtime would hang or corrupt its memory, so it is not asked.
      if (
        error instanceof LimitError ||
        /from its \w+ function|deletes the absent/.test(error.message)
      ) {
        this.unasked.push(error.message);
        return;
      }
    }
    const { receipt } = this.runner;
    const outcomes = receipt?.outcomes.map(
      (one) => `${one.exitCode} ${one.gasUsed} ${one.error ?? ""}`,
    );
    this.exchanges.push({ request, answer, summary: `${this.label} ${outcomes ?? words[0]}` });
    return receipt;
  }

  fund(address: string, balance = 10n ** 15n): void {
    this.ask("set-balance", hexOf(address), balance);
  }

  setStorage(address: string, key: Uint8Array, value: Uint8Array): void {
    if (value.length === 0 && this.state.isUnsafeToDelete(address, key)) return;
    this.ask("set-storage", hexOf(address), toHex(key), toHex(value));
  }

  /** Compares the account's balance, nonce and storage hash. */
  inspect(address: string): void {
    this.ask("account", hexOf(address));
  }

  /** Returns a function that comes back to this moment. */
  snapshot(): () => void {
    const root = this.runner.root();
    return () => void this.ask("revert", root);
  }

  encode(commands: Command[], sending: Sending = {}): string {
    const { from = ALICE, nonce = this.state.nonce(from), gasLimit = 250_000_000n } = sending;
    const fees = { maxBaseFeePerGas: 8n, priorityFeePerGas: sending.priorityFee ?? 1n };
    const transaction = unsignedTransaction({ signer: from, nonce, commands, gasLimit, ...fees });
    return toHex(serialize(transactionCodec, transaction));
  }

  send(commands: Command[], sending: Sending = {}): Receipt | undefined {
    const { baseFee = 8n, proposer = named("proposer"), treasury = named("treasury") } = sending;
    const height = this.exchanges.length;
    const { performance, timestamp = 4_000_000_000 + height } = sending;
    const blocks = [...(performance?.proposedBlocks ?? [])];
    return this.ask(
      "transaction",
      this.encode(commands, sending),
      ...[height, timestamp, hexOf(named(`block ${height}`)), baseFee],
      ...[hexOf(proposer), hexOf(treasury)],
      ...(performance ? [performance.blocksPerEpoch] : []),
      ...blocks.flatMap(([operator, count]) => [hexOf(operator), count]),
    );
  }

  /** Returns the contract's address, if it was deployed. */
  deploy(contract: Uint8Array): string | undefined {
    const address = contractAddress(this.protocol, ALICE, this.state.nonce(ALICE));
    const receipt = this.send([{ kind: "Deploy", contract, cbiVersion: 0 }], {
      gasLimit: 10n ** 10n,
    });
    return receipt?.exitCode === "Success" ? address : undefined;
  }

  call(target: string, args?: Uint8Array[], sending?: Sending): Receipt | undefined {
    return this.send([{ kind: "Call", target, method: "run", arguments: args }], sending);
  }

  view(target: string, method: string, args?: Uint8Array[], gasLimit = 250_000_000n) {
    const command = serialize(commandCodec, { kind: "Call", target, method, arguments: args });
    return this.ask("view", toHex(command), gasLimit);
  }
}
