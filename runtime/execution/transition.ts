// The life of a transaction:
//
// 1. Check that its gas limit covers its inclusion, and its nonce.
// 2. Take the fee for the whole gas limit.
// 3. Run the commands in order. The first that fails ends them and undoes them all.
// 4. Refund the unused gas, pay out the fee, and raise the nonce.
//
// The signature, the block's gas limit and `maxBaseFeePerGas` are for whoever builds the block.
import type { Address } from "../protocol/address.js";
import { sizeOf } from "../protocol/codec.js";
import { type CommandOf, commandCodec } from "../protocol/command.js";
import { InvalidTransactionError } from "../protocol/errors.js";
import type { ExitCode, OutcomeV2, ReceiptV2 } from "../protocol/receipt.js";
import { contractAddress, type Transaction, transactionSize } from "../protocol/transaction.js";
import { NETWORK_ADDRESS } from "../state/network-account.js";
import type { WorldState } from "../state/world-state.js";
import { runCommand } from "./commands.js";
import { type BlockContext, Context, type ExecutionOptions } from "./context.js";
import { nextEpoch, type ValidatorChanges } from "./epoch.js";
import { charge, checkInclusion, preCharge } from "./fees.js";
import { inclusionGas } from "./gas.js";

/** In V2 this is the wire's receipt. In V1 the wire has only `outcomes`. */
export interface Receipt extends ReceiptV2 {
  /** Set by NextEpoch. */
  validatorChanges?: ValidatorChanges;
}

function emptyOutcome(kind: OutcomeV2["kind"], exitCode: ExitCode): OutcomeV2 {
  return { kind, exitCode, gasUsed: 0n, returnValue: new Uint8Array(), logs: [] };
}

function runNextEpoch(state: WorldState, { commands }: Transaction, block: BlockContext): Receipt {
  if (commands.length > 1 || !block.performance) {
    throw new InvalidTransactionError(
      "nextEpoch",
      "NextEpoch must be the only command of its transaction, in a block that ends an epoch.",
    );
  }
  const validatorChanges = nextEpoch(state, block.performance);
  const outcomes = [emptyOutcome("NextEpoch", "Success")];
  return { exitCode: "Success", gasUsed: 0n, outcomes, validatorChanges };
}

function runCommands(
  state: WorldState,
  transaction: Transaction,
  block: BlockContext,
  inclusion: number,
  options: ExecutionOptions,
): Receipt {
  const { signer, nonce, commands, gasLimit, hash } = transaction;
  preCharge(state, transaction, block);
  const context = new Context(state, gasLimit, options, { hash, block });
  context.gas.charge("inclusion", inclusion);
  context.gas.settle();

  const outcomes: OutcomeV2[] = [];
  let exitCode: ExitCode = "Success";
  for (const [index, command] of commands.entries()) {
    if (exitCode === "Success") {
      const newAddress = (): Address => contractAddress(state.protocol, signer, nonce, index);
      const outcome = runCommand(context, { actor: signer, newAddress }, command);
      outcomes.push(outcome);
      exitCode = outcome.exitCode;
    } else if (state.protocol === "v2") outcomes.push(emptyOutcome(command.kind, "NotExecuted"));
  }
  context.ledger.close(exitCode === "Success");

  const gasUsed = BigInt(context.gas.settled);
  charge(state, transaction, block, gasUsed);
  return { exitCode, gasUsed, outcomes };
}

/**
 * Applies a transaction to `state`, by the rules of the state's protocol. A failed command is a
 * receipt. If this throws (InvalidTransactionError, LimitError), `state` is unchanged.
 */
export function transition(
  state: WorldState,
  transaction: Transaction,
  block: BlockContext,
  options: ExecutionOptions = {},
): Receipt {
  const size = transactionSize(transaction);
  const { signer, nonce, commands, gasLimit } = transaction;
  const endsEpoch = commands.some(({ kind }) => kind === "NextEpoch");
  const inclusion = endsEpoch ? 0 : inclusionGas(state.protocol, size, commands);
  checkInclusion(gasLimit, inclusion);
  const expected = state.nonce(signer);
  if (nonce !== expected) {
    throw new InvalidTransactionError(
      "nonce",
      `The transaction's nonce is ${nonce}, but the next nonce of ${signer} is ${expected}.`,
    );
  }
  const next = state.fork();
  const receipt = endsEpoch
    ? runNextEpoch(next, transaction, block)
    : runCommands(next, transaction, block, inclusion, options);
  next.setNonce(signer, nonce + 1n);
  state.restore(next);
  return receipt;
}

/** Calls a contract without a transaction. It can read and log, but change nothing. */
export function view(
  state: WorldState,
  request: Pick<CommandOf<"Call">, "target" | "method" | "arguments">,
  gasLimit: bigint,
  options: ExecutionOptions = {},
): OutcomeV2 {
  const { target, method, arguments: args } = request;
  const command = { kind: "Call", target, method, arguments: args } as const;
  // Encoding is what checks a caller's values.
  sizeOf(commandCodec, command);
  const context = new Context(state, gasLimit, options, undefined);
  return runCommand(context, { actor: NETWORK_ADDRESS }, command);
}
