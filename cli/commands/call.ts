import type { Command } from "../../runtime/protocol/command.js";
import { chooseSigner, findContract, lookUpAddress } from "../../runtime/workspace/names.js";
import { prepareCall } from "../arguments/call-arguments.js";
import { readAbiFlag } from "../arguments/contract-file.js";
import { addAmountFlag, addMethodArguments, addSendFlags } from "../arguments/flags.js";
import type { MethodFlags, SendFlags } from "../arguments/flags.js";
import { addNetworkFlags, type NetworkFlags, openNetwork } from "../arguments/network.js";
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

type Flags = NetworkFlags & SendFlags & MethodFlags & TraceFlags & { amount?: bigint };

export function define(command: Program): void {
  command
    .description("Call a method of a deployed contract, in a transaction.")
    .argument("<address|name>", "the contract");
  addMethodArguments(command);
  addAmountFlag(command);
  addSendFlags(command);
  addTraceFlag(command);
  addNetworkFlags(command);
  command.handle(call);
}

async function call(flags: Flags, name: string, method: string, words: string[]): Promise<Report> {
  const network = await openNetwork(flags);
  const unlock = chooseSigner(network, flags.from);
  const contract = await findContract(network, name, readAbiFlag(flags.abi));
  const typed = { contract, method, words, file: flags.arguments, amount: flags.amount };
  const { args, title } = prepareCall(typed, (word) => lookUpAddress(network, word));

  const { address: target, abi } = contract;
  const command: Command = { kind: "Call", target, method, arguments: args, amount: flags.amount };
  // Observing takes a dry run, and `--gas-limit` is how to send a node what cannot have one.
  const isObserved = !network.url || flags.gasLimit === undefined || flags.trace;
  const options = { gasLimit: flags.gasLimit, observer: isObserved ? {} : undefined };
  const abiOf = abiFinder(network, contract);
  const sending = network.send([command], await unlock(), options);
  const { transaction, receipt } = await explainingRefusal(sending, abiOf);
  const outcome = receipt.outcomes[0]!;
  const facts = { hash: transaction.hash, node: network.url };
  const value = resultOf(outcome, method, abi);
  return explainedReport({ title, outcome, value, target: contract, abiOf, facts }, flags);
}
