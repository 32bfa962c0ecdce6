import { findReplay } from "../../runtime/chain/replay.js";
import { findContract, lookUpAddress } from "../../runtime/workspace/names.js";
import { buildOf } from "../../testkit/debug/builds.js";
import { recallBuild } from "../../testkit/debug/known-builds.js";
import { canPrint } from "../../testkit/debug/prints.js";
import { prepareCall } from "../arguments/call-arguments.js";
import { readAbiFlag } from "../arguments/contract-file.js";
import { addMethodArguments, type MethodFlags, u64 } from "../arguments/flags.js";
import { addNetworkFlags, type NetworkFlags, openNetwork } from "../arguments/network.js";
import { abiFinder, addTraceFlag, explainedReport, type TraceFlags } from "../output/debugging.js";
import { resultOf } from "../output/outcome.js";
import type { Report } from "../output/report.js";
import type { Program } from "../program.js";

type Flags = NetworkFlags & MethodFlags & TraceFlags & { gasLimit?: bigint };

export function define(command: Program): void {
  command
    .description("Call a method that only reads, free of charge and without a transaction.")
    .argument("<address|name>", "the contract");
  addMethodArguments(command);
  command.option("--gas-limit <gas>", "the most gas that it may use", u64);
  addTraceFlag(command);
  addNetworkFlags(command);
  command.handle(view);
}

async function view(flags: Flags, name: string, method: string, words: string[]): Promise<Report> {
  const network = await openNetwork(flags);
  const contract = await findContract(network, name, readAbiFlag(flags.abi));
  const typed = { contract, method, words, file: flags.arguments };
  const { args, title } = prepareCall(typed, (word) => lookUpAddress(network, word));

  const call = { target: contract.address, method, arguments: args };
  const outcome = await network.view(call, flags);
  const abiOf = abiFinder(network, contract);
  await recallBuild(contract.wasm, contract.abi);
  // A second run fetches a node's state piece by piece, so it needs a reason.
  const mayPrint = !network.url || canPrint(buildOf(contract.wasm));
  if (mayPrint || flags.trace || outcome.exitCode !== "Success") {
    await findReplay(outcome, () => network.view(call, { ...flags, observer: {} }));
  }
  const value = resultOf(outcome, method, contract.abi);
  return explainedReport(
    { title, outcome, value, target: contract, abiOf, facts: { node: network.url } },
    flags,
  );
}
