import type { Command } from "../../runtime/protocol/command.js";
import { printable } from "../../runtime/protocol/text.js";
import { refuseDevelopmentRecipients } from "../../runtime/rpc/keyring.js";
import { formatXpll } from "../../runtime/workspace/amounts.js";
import { chooseSender, requireAddress } from "../../runtime/workspace/names.js";
import { asUsage } from "../../runtime/workspace/usage-error.js";
import { grays } from "../arguments/flags.js";
import { openNetwork } from "../arguments/network.js";
import { addTransactionFlags, sendOrder, type TransactionFlags } from "../arguments/sending.js";
import { outcomeReport } from "../output/outcome.js";
import type { Report } from "../output/report.js";
import type { Program } from "../program.js";

export function define(command: Program): void {
  command
    .description("Send XPLL to an account. No method of a contract runs.")
    .argument("<address|name>", "who gets it")
    .argument("<amount>", "how much: Grays, or as in 1.5XPLL", grays);
  addTransactionFlags(command);
  command.handle(transfer);
}

async function transfer(flags: TransactionFlags, name: string, amount: bigint): Promise<Report> {
  const network = await openNetwork(flags);
  const unlock = await chooseSender(network, flags.from);
  const recipient = requireAddress(network, name, "The recipient");
  const draft: Command[] = [{ kind: "Transfer", recipient, amount }];
  asUsage(() => refuseDevelopmentRecipients(draft, network.publicUrl));

  const order = { draft, signer: await unlock(), named: [recipient], runsCode: false };
  const { transaction, receipt } = await sendOrder(network, flags, order);
  const title = `transfer ${formatXpll(amount)} to ${printable(name)}`;
  const facts = { recipient, hash: transaction.hash, node: network.url };
  const report = outcomeReport(title, receipt.outcomes[0]!, facts);
  return { ...report, json: { ...report.json, amount } };
}
