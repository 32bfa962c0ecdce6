import { prepareCall } from "../call-arguments.js";
import { addMethodArguments, type MethodFlags, u64 } from "../flags.js";
import { findContract, lookUpAddress } from "../names.js";
import { addNetworkFlags, type NetworkFlags, openNetwork } from "../network.js";
import { outcomeReport, resultOf } from "../outcome.js";
import type { Program } from "../program.js";
import type { Report } from "../report.js";

type Flags = NetworkFlags & MethodFlags & { gasLimit?: bigint };

export function define(command: Program): void {
  command
    .description("Call a method that only reads, free of charge and without a transaction.")
    .argument("<address|name>", "the contract");
  addMethodArguments(command);
  command.option("--gas-limit <gas>", "the most gas that it may use", u64);
  addNetworkFlags(command);
  command.handle(view);
}

async function view(flags: Flags, name: string, method: string, words: string[]): Promise<Report> {
  const network = await openNetwork(flags);
  const contract = await findContract(network, name, flags.abi);
  const typed = { contract, method, words, file: flags.arguments };
  const { args, title } = prepareCall(typed, (word) => lookUpAddress(network, word));

  const outcome = await network.view({ target: contract.address, method, arguments: args }, flags);
  const value = resultOf(outcome, method, contract.abi);
  return outcomeReport(title, outcome, value, { node: network.url });
}
