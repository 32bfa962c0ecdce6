import type { Command } from "../../runtime/protocol/command.js";
import { chooseSender, findContract } from "../../runtime/workspace/names.js";
import { prepareCall } from "../arguments/call-arguments.js";
import { readAbiFlag } from "../arguments/contract-file.js";
import { addAmountFlag, addMethodArguments, type MethodFlags } from "../arguments/flags.js";
import { openNetwork } from "../arguments/network.js";
import {
  addTransactionFlags,
  notingNames,
  sendOrder,
  type TransactionFlags,
} from "../arguments/sending.js";
import {
  abiFinder,
  addTraceFlag,
  explainedReport,
  explainingRefusal,
  type TraceFlags,
} from "../output/debugging.js";
import { resultOf } from "../output/outcome.js";
import type { Report } from "../output/report.js";
import type { Program } from "../program.js";

type Flags = TransactionFlags & MethodFlags & TraceFlags & { amount?: bigint };

export function define(command: Program): void {
  command
    .description("Call a method of a deployed contract, in a transaction.")
    .argument("<address|name>", "the contract");
  addMethodArguments(command);
  addAmountFlag(command);
  addTraceFlag(command);
  addTransactionFlags(command);
  command.handle(call);
}

async function call(flags: Flags, name: string, method: string, words: string[]): Promise<Report> {
  const network = await openNetwork(flags);
  const unlock = await chooseSender(network, flags.from);
  const contract = await findContract(network, name, readAbiFlag(flags.abi));
  const typed = { contract, method, words, file: flags.arguments, amount: flags.amount };
  const { book, named } = notingNames(network);
  const { args, title } = prepareCall(typed, book);

  const { address: target, abi } = contract;
  const command: Command = { kind: "Call", target, method, arguments: args, amount: flags.amount };
  const abiOf = abiFinder(network, contract);
  const order = { draft: [command], signer: await unlock(), named, runsCode: true };
  const sending = sendOrder(network, flags, order);
  const { transaction, receipt } = await explainingRefusal(sending, abiOf);
  const outcome = receipt.outcomes[0]!;
  const facts = { hash: transaction.hash, node: network.url };
  const value = resultOf(outcome, method, abi);
  return explainedReport({ title, outcome, value, target: contract, abiOf, facts }, flags);
}
