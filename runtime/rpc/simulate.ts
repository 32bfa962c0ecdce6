import { nextBaseFee } from "../chain/base-fee.js";
import { affordableGas } from "../chain/gas-limit.js";
import type { TransactionOptions } from "../chain/options.js";
import type { Receipt } from "../execution/transition.js";
import type { Address } from "../protocol/address.js";
import * as c from "../protocol/codec.js";
import type { Command } from "../protocol/command.js";
import { PchainError } from "../protocol/errors.js";
import type { Queries } from "./queries.js";

/** The receipt that a transaction would get in a node's next block. Nothing is signed or sent. */
export async function simulate(
  queries: Queries,
  commands: Command[],
  signer: Address,
  { gasLimit, observer, priorityFeePerGas = 0n }: TransactionOptions,
): Promise<Receipt> {
  c.serialize(c.u64, priorityFeePerGas);
  const head = await queries.latestHeader();
  const { nonce, balance } = await queries.account(signer);
  const maxBaseFeePerGas = nextBaseFee(head);
  gasLimit ??= affordableGas(balance, maxBaseFeePerGas + priorityFeePerGas, commands);
  const body = { signer, nonce, commands, gasLimit, maxBaseFeePerGas, priorityFeePerGas };
  const { DryRun } = await import("./dry-run.js");
  const dryRun = new DryRun(queries, await queries.protocol(), head);
  const receipt = await dryRun.foresee(body);
  if (!receipt) throw new PchainError("The transaction reads too much to be run here.");
  return observer ? dryRun.run(body, observer) : receipt;
}
