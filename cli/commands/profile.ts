import { DEFAULT_ACCOUNT } from "../../runtime/chain/accounts.js";
import type { Command } from "../../runtime/protocol/command.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import { printable } from "../../runtime/protocol/text.js";
import { simulate } from "../../runtime/rpc/simulate.js";
import { fileNameOf } from "../../runtime/workspace/file-name.js";
import { findContract, lookUpAddress, requireAddress } from "../../runtime/workspace/names.js";
import { UsageError } from "../../runtime/workspace/usage-error.js";
import { replaceFile } from "../../runtime/workspace/write-file.js";
import { flameGraphPage } from "../../testkit/profile/flame-graph.js";
import { formatProfile, profileOf, sourceShares } from "../../testkit/profile/profile.js";
import { prepareCall } from "../arguments/call-arguments.js";
import { readAbiFlag } from "../arguments/contract-file.js";
import { addAmountFlag, addMethodArguments, addSendFlags } from "../arguments/flags.js";
import { addInitFlags, callOnFreshChain, type FreshFlags } from "../arguments/fresh-chain.js";
import { addNetworkFlags, type NetworkFlags, openNetwork } from "../arguments/network.js";
import { isPath } from "../arguments/target.js";
import { abiFinder, explainedReport, type FinishedCall } from "../output/debugging.js";
import { resultOf } from "../output/outcome.js";
import type { Report } from "../output/report.js";
import type { Program } from "../program.js";

type Flags = FreshFlags & NetworkFlags & { output?: string };

export function define(command: Program): void {
  command
    .description("Show where a call's gas goes, and write its flame graph. Nothing is sent.")
    .argument("<source|wasm|address|name>", "a file for a fresh chain, or a deployed contract");
  addMethodArguments(command);
  addAmountFlag(command);
  addInitFlags(command);
  addSendFlags(command);
  command.option("--output <file>", "the flame graph's page (default: <method>.profile.html)");
  addNetworkFlags(command);
  command.handle(profile);
}

async function simulateCall(
  flags: Flags,
  name: string,
  method: string,
  words: string[],
): Promise<FinishedCall> {
  if (flags.init !== undefined || flags.initAmount !== undefined) {
    throw new UsageError(
      `${printable(name)} is deployed already, so leave out --init and --init-amount.`,
    );
  }
  const network = await openNetwork(flags);
  // Nothing is signed, so any account will do, on any node.
  const from = requireAddress(
    { ...network, publicUrl: undefined },
    flags.from ?? DEFAULT_ACCOUNT,
    "--from",
  );
  const contract = await findContract(network, name, readAbiFlag(flags.abi));
  const typed = { contract, method, words, file: flags.arguments, amount: flags.amount };
  const { args, title } = prepareCall(typed, (word) => lookUpAddress(network, word));
  const { address, abi } = contract;
  const call: Command = {
    kind: "Call",
    target: address,
    method,
    arguments: args,
    amount: flags.amount,
  };
  const { outcomes } = await simulate(network.queries, [call], from, { ...flags, observer: {} });
  return {
    title,
    target: contract,
    outcome: outcomes[0]!,
    value: resultOf(outcomes[0]!, method, abi),
    abiOf: abiFinder(network, contract),
  };
}

async function profile(
  flags: Flags,
  word: string,
  method: string,
  words: string[],
): Promise<Report> {
  const run = isPath(word, flags) ? callOnFreshChain : simulateCall;
  const call = await run(flags, word, method, words);
  const report = await explainedReport(call, {});
  if (!call.target) return report;

  const result = profileOf(call.outcome);
  if (BigInt(result.gas) !== call.outcome.gasUsed) {
    throw new PchainError(
      `The profile adds up to ${result.gas}, not the receipt. Please report this.`,
    );
  }
  const page = flags.output ?? `${fileNameOf(method)}.profile.html`;
  replaceFile(page, flameGraphPage(result));
  const asGas = ({ name, gas }: { name: string; gas: number }): object => ({
    name,
    gas: BigInt(gas),
  });
  const categories = result.categories.map(({ category, gas, parts }) => {
    return { category, gas: BigInt(gas), parts: parts.map(asGas) };
  });
  const estimate = result.sourceTree && sourceShares(result.sourceTree).map(asGas);
  return {
    ...report,
    json: { ...report.json, categories, estimated_source_functions: estimate, page },
    text: `${report.text}\n\n${formatProfile(result)}\n\nWrote ${printable(page)}.`,
  };
}
