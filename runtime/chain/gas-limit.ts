import { BLOCK_GAS_LIMIT } from "../execution/gas.js";
import type { Command } from "../protocol/command.js";
import { min } from "../protocol/u64.js";

/** About what a transfer needs in all. */
const LEAST_USEFUL_GAS = 170_000n;

function amountOf(command: Command): bigint {
  if (command.kind === "CreateDeposit") return command.balance;
  return ("amount" in command && command.amount) || 0n;
}

/**
 * The highest gas limit, up to a block's, that leaves a signer the amounts that it sends. For one
 * who is too poor, it is a limit at which the error says what is missing.
 */
export function affordableGas(balance: bigint, feePerGas: bigint, commands: Command[]): bigint {
  const spare = commands.reduce((rest, command) => rest - amountOf(command), balance);
  const gas = [spare / feePerGas, balance / feePerGas].find((it) => it >= LEAST_USEFUL_GAS);
  return min(gas ?? LEAST_USEFUL_GAS, BLOCK_GAS_LIMIT);
}
