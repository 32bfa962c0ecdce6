import { deployCommands, deployOutcome } from "../../runtime/chain/deployment.js";
import { isAddress } from "../../runtime/protocol/address.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import { printable } from "../../runtime/protocol/text.js";
import { chooseSigner, lookUpAddress } from "../../runtime/workspace/names.js";
import { UsageError } from "../../runtime/workspace/usage-error.js";
import { loadContractFile } from "../arguments/contract-file.js";
import {
  addAmountFlag,
  addSendFlags,
  type MethodFlags,
  type SendFlags,
} from "../arguments/flags.js";
import { prepareInit } from "../arguments/init-arguments.js";
import { addNetworkFlags, type NetworkFlags, openNetwork } from "../arguments/network.js";
import {
  abiFinder,
  addTraceFlag,
  explainedReport,
  explainingRefusal,
  type TraceFlags,
} from "../output/debugging.js";
import { resultOf } from "../output/outcome.js";
import { type Report, warn } from "../output/report.js";
import type { Program } from "../program.js";

type Flags = NetworkFlags &
  SendFlags &
  MethodFlags &
  TraceFlags & { name?: string; amount?: bigint };

export function define(command: Program): void {
  command
    .description(
      "Deploy a contract, call its @init in the same transaction, and remember it by name.",
    )
    .argument("<source|wasm>", "a contract's folder, .ts file or .wasm file")
    .argument("[args...]", "the arguments of its @init")
    .option("--arguments <file>", "take the arguments from a file in pchain_client's format")
    .option("--name <name>", "what to remember it as (default: the folder's or file's name)")
    .option("--abi <file>", "the contract's ABI, if it was built elsewhere");
  addAmountFlag(command);
  addSendFlags(command);
  addTraceFlag(command);
  addNetworkFlags(command);
  command.handle(deploy);
}

async function deploy(flags: Flags, path: string, words: string[]): Promise<Report> {
  if (flags.name === "" || isAddress(flags.name)) {
    throw new UsageError("--name must not be empty or look like an address.");
  }
  const network = await openNetwork(flags);
  const unlock = chooseSigner(network, flags.from);
  const contract = await loadContractFile(path, flags.abi);
  const name = flags.name ?? contract.name;
  const typed = {
    contract: { ...contract, name },
    words,
    file: flags.arguments,
    amount: flags.amount,
  };
  const init = prepareInit(typed, (word) => lookUpAddress(network, word), "after the source");

  // Observing takes a dry run, and `--gas-limit` is how to send a node what cannot have one.
  const isObserved = (init && (!network.url || flags.gasLimit === undefined)) || flags.trace;
  const sending = network.send(
    (address) => deployCommands(contract.wasm, init?.call, address),
    await unlock(),
    { gasLimit: flags.gasLimit, observer: isObserved ? {} : undefined },
  );
  const abiOf = abiFinder(network, contract);
  const { transaction, receipt } = await explainingRefusal(sending, abiOf);
  const outcome = deployOutcome(await network.queries.protocol(), transaction, receipt);
  const { address, hash } = outcome;
  const title = `deploy ${init?.title ?? printable(name)}`;
  const call = { title, outcome, abiOf };
  const facts = { hash, node: network.url };
  if (outcome.exitCode !== "Success") return explainedReport({ ...call, facts }, flags);

  try {
    network.deployments.remember({ ...contract, name }, address);
  } catch (error) {
    if (!(error instanceof PchainError)) throw error;
    // The deploy has been paid for, so its address must still be shown.
    warn(`The contract can be called only by its address. ${error.message}`);
  }
  const value = init && resultOf(outcome, init.call.method, contract.abi);
  const target = { address, wasm: contract.wasm };
  return explainedReport({ ...call, value, target, facts: { address, name, ...facts } }, flags);
}
