import { InvalidTransactionError, UndefinedOutcomeError } from "../protocol/errors.js";
import type { TransactionBody } from "../protocol/transaction.js";
import { U64_MAX } from "../protocol/u64.js";
import type { WorldState } from "../state/world-state.js";
import type { BlockContext } from "./context.js";

/** The rest of the base fee is burnt. */
const TREASURY_PERCENT = 20n;

export function checkInclusion(gasLimit: bigint, inclusion: number): void {
  if (gasLimit < inclusion) {
    throw new InvalidTransactionError(
      "gasLimit",
      `The gas limit is ${gasLimit}, but including the transaction alone costs ${inclusion}.`,
    );
  }
}

/** Takes the fee for the whole gas limit from the signer. */
export function preCharge(
  state: WorldState,
  transaction: TransactionBody,
  block: BlockContext,
): void {
  const { signer, gasLimit, priorityFeePerGas } = transaction;
  const fee = gasLimit * (block.baseFeePerGas + priorityFeePerGas);
  const balance = state.balance(signer);
  if (balance < fee) {
    throw new InvalidTransactionError(
      "balance",
      `${signer} has ${balance} grays, but a gas limit of ${gasLimit} needs ${fee} up front. ` +
        "Fund the account or lower the gas limit.",
    );
  }
  state.setBalance(signer, balance - fee);
}

/** Refunds the unused gas, and pays the proposer and the treasury for the rest. */
export function charge(
  state: WorldState,
  { signer, gasLimit, priorityFeePerGas }: TransactionBody,
  { baseFeePerGas, proposer, treasury }: BlockContext,
  gasUsed: bigint,
): void {
  const refunded =
    state.balance(signer) + (gasLimit - gasUsed) * (baseFeePerGas + priorityFeePerGas);
  const treasuryHundredths = gasUsed * baseFeePerGas * TREASURY_PERCENT;
  if (refunded > U64_MAX || treasuryHundredths > U64_MAX) {
    throw new UndefinedOutcomeError("The transaction's fee or refund overflows a u64.");
  }

  state.setBalance(signer, refunded);
  state.addBalance(proposer, gasUsed * priorityFeePerGas);
  state.addBalance(treasury, treasuryHundredths / 100n);
}
