// Our runtime behind the line protocol of runner/src/main.rs.
import type { BlockContext, ExecutionOptions } from "../../runtime/execution/context.js";
import { type Receipt, transition, view } from "../../runtime/execution/transition.js";
import { toBase64url, toHex } from "../../runtime/protocol/bytes.js";
import { deserialize, serialize } from "../../runtime/protocol/codec.js";
import { commandCodec, type CommandOf } from "../../runtime/protocol/command.js";
import { createSigner } from "../../runtime/protocol/ed25519.js";
import { InvalidTransactionError } from "../../runtime/protocol/errors.js";
import * as wire from "../../runtime/protocol/receipt.js";
import { signTransaction, transactionCodec } from "../../runtime/protocol/transaction.js";
import type { WorldState } from "../../runtime/state/world-state.js";

export const fromHex = (hex: string) => new Uint8Array(Buffer.from(hex, "hex"));
export const hexOf = (address: string) => Buffer.from(address, "base64url").toString("hex");
export const addressOf = (hex: string) => toBase64url(fromHex(hex));

const UPSTREAM_ERRORS: Record<string, string> = {
  nonce: "WrongNonce",
  gasLimit: "PreExecutionGasExhausted",
  balance: "NotEnoughBalanceForGasLimit",
  nextEpoch: "InvalidNextEpochCommand",
};

function parseBlock(words: string[]): BlockContext {
  const [height, timestamp, previousHash, baseFee, proposer, treasury, blocks, ...stats] = words;
  const proposedBlocks = new Map<string, number>();
  while (stats.length > 0) proposedBlocks.set(addressOf(stats.shift()!), Number(stats.shift()));
  return {
    height: BigInt(height!),
    timestamp: Number(timestamp),
    previousHash: addressOf(previousHash!),
    baseFeePerGas: BigInt(baseFee!),
    proposer: addressOf(proposer!),
    treasury: addressOf(treasury!),
    performance: blocks ? { blocksPerEpoch: Number(blocks), proposedBlocks } : undefined,
  };
}

export class LocalRunner {
  /** The receipt of the last request, if it made one. */
  receipt: Receipt | undefined;
  private readonly history = new Map<string, WorldState>();

  constructor(
    readonly state: WorldState,
    private readonly options: ExecutionOptions,
  ) {}

  answer(request: string): string {
    const { state } = this;
    const [verb, first = "", second = "", third = ""] = request.split(" ");
    this.receipt = undefined;
    switch (verb) {
      case "transaction":
        return this.transaction(fromHex(first), parseBlock(request.split(" ").slice(2)));
      case "view":
        return this.view(fromHex(first), BigInt(second));
      case "account": {
        const address = addressOf(first);
        const storageHash = hexOf(state.storageHash(address) ?? "");
        return `${state.balance(address)} ${state.nonce(address)} ${storageHash}`;
      }
      case "sign": {
        const body = deserialize(transactionCodec, fromHex(second));
        const signed = signTransaction(body, createSigner(addressOf(first)), state.protocol);
        return toHex(serialize(transactionCodec, signed));
      }
      case "set-balance":
        state.setBalance(addressOf(first), BigInt(second));
        return this.root();
      case "set-storage":
        state.setStorage(addressOf(first), fromHex(second), fromHex(third));
        return this.root();
      case "set-code":
        state.setContract(addressOf(first), fromHex(second), 0);
        return this.root();
      case "revert":
        state.restore(this.history.get(first)!);
        return this.root();
    }
    throw new Error(`Unknown request ${verb}.`);
  }

  root(): string {
    const root = hexOf(this.state.stateHash());
    this.history.set(root, this.state.fork());
    return root;
  }

  private transaction(bytes: Uint8Array, block: BlockContext): string {
    const transaction = deserialize(transactionCodec, bytes);
    try {
      this.receipt = transition(this.state, transaction, block, this.options);
    } catch (error) {
      if (!(error instanceof InvalidTransactionError)) throw error;
      const endsEpoch = transaction.commands.some(({ kind }) => kind === "NextEpoch");
      // V2 refuses these too, but then looks for the last of the receipts that it has not made.
      if (this.state.protocol === "v2" && !endsEpoch && transaction.commands.length > 0)
        return "panic";
      return `invalid ${UPSTREAM_ERRORS[endsEpoch ? "nextEpoch" : error.reason]}`;
    }
    const { outcomes, validatorChanges: changes } = this.receipt;
    const receipt =
      this.state.protocol === "v1"
        ? serialize(wire.receiptV1Codec, outcomes)
        : serialize(wire.receiptV2Codec, this.receipt);
    return [
      toHex(receipt),
      this.root(),
      ...(changes?.updated ?? []).map(({ operator, power }) => `${hexOf(operator)}=${power}`),
      ...(changes?.removed ?? []).map((operator) => `-${hexOf(operator)}`),
    ].join(" ");
  }

  private view(command: Uint8Array, gasLimit: bigint): string {
    const request = deserialize(commandCodec, command) as CommandOf<"Call">;
    const outcome = view(this.state, request, gasLimit, this.options);
    this.receipt = { exitCode: outcome.exitCode, gasUsed: outcome.gasUsed, outcomes: [outcome] };
    const codec = this.state.protocol === "v1" ? wire.outcomeV1Codec : wire.outcomeV2Codec;
    return toHex(serialize(codec, outcome));
  }
}
