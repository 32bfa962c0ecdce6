import type { Command } from "../../runtime/protocol/command.js";
import { prepareCall } from "../call-arguments.js";
import { abiFinder, addTraceFlag, explainedReport, type TraceFlags } from "../debugging.js";
import { addAmountFlag, addMethodArguments, addSendFlags } from "../flags.js";
import type { MethodFlags, SendFlags } from "../flags.js";
import { chooseSigner, findContract, lookUpAddress } from "../names.js";
import { addNetworkFlags, type NetworkFlags, openNetwork } from "../network.js";
import { resultOf } from "../outcome.js";
import type { Program } from "../program.js";
import type { Report } from "../report.js";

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
  const unlock = chooseSigner(flags.from, network.publicUrl);
  const contract = await findContract(network, name, flags.abi);
  const typed = { contract, method, words, file: flags.arguments, amount: flags.amount };
  const { args, title } = prepareCall(typed, (word) => lookUpAddress(network, word));

  const { address: target, abi } = contract;
  const command: Command = { kind: "Call", target, method, arguments: args, amount: flags.amount };
  // Observing takes a dry run, and `--gas-limit` is how to send a node what cannot have one.
  const isObserved = !network.url || flags.gasLimit === undefined || flags.trace;
  const options = { gasLimit: flags.gasLimit, observer: isObserved ? {} : undefined };
  const { transaction, receipt } = await network.send([command], await unlock(), options);
  const outcome = receipt.outcomes[0]!;
  const facts = { hash: transaction.hash, node: network.url };
  const [value, abiOf] = [resultOf(outcome, method, abi), abiFinder(network, contract)];
  return explainedReport({ title, outcome, value, abiOf, facts }, flags);
}
