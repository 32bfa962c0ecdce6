import { deployCommands, deployOutcome } from "../../runtime/chain/deployment.js";
import { isAddress } from "../../runtime/protocol/address.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import type { Hash } from "../../runtime/protocol/hash.js";
import { printable } from "../../runtime/protocol/text.js";
import { chooseSender } from "../../runtime/workspace/names.js";
import { UsageError } from "../../runtime/workspace/usage-error.js";
import { loadContractFile } from "../arguments/contract-file.js";
import { addAmountFlag, type MethodFlags } from "../arguments/flags.js";
import { prepareInit } from "../arguments/init-arguments.js";
import { openNetwork, pendingDeploys } from "../arguments/network.js";
import {
  addTransactionFlags,
  notingNames,
  type Order,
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
import { FailureWithFacts, type Report, warn } from "../output/report.js";
import type { Program } from "../program.js";

type Flags = TransactionFlags & MethodFlags & TraceFlags & { name?: string; amount?: bigint };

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
  addTraceFlag(command);
  addTransactionFlags(command);
  command.handle(deploy);
}

/** A deploy is paid for, so a data folder that cannot be written must not hide its address. */
function tryNaming(write: () => void): boolean {
  try {
    write();
    return true;
  } catch (error) {
    if (!(error instanceof PchainError)) throw error;
    warn(`The contract may be known only by its address. ${error.message}`);
    return false;
  }
}

async function deploy(flags: Flags, path: string, words: string[]): Promise<Report> {
  if (flags.name === "" || isAddress(flags.name)) {
    throw new UsageError("--name must not be empty or look like an address.");
  }
  const network = await openNetwork(flags);
  const unlock = await chooseSender(network, flags.from);
  const contract = await loadContractFile(path, flags.abi);
  const name = flags.name ?? contract.name;
  const typed = {
    contract: { ...contract, name },
    words,
    file: flags.arguments,
    amount: flags.amount,
  };
  const { book, named } = notingNames(network);
  const init = prepareInit(typed, book, "after the source");

  const signer = await unlock();
  const pending = pendingDeploys(network, flags);
  let noted: Hash | undefined;
  /** For a transaction that is certain never to happen. */
  const forget = (): void => void tryNaming(() => noted && pending?.remove(noted));
  const order: Order = {
    draft: (address) => deployCommands(contract.wasm, init?.call, address),
    signer,
    named,
    runsCode: init !== undefined,
    record({ hash, nonce, address }) {
      forget();
      noted = hash;
      const deploy = { ...contract, name, hash, nonce, signer: signer.address, address: address! };
      return tryNaming(() => pending?.add(deploy)) ? { name } : {};
    },
  };
  const abiOf = abiFinder(network, contract);
  const sending = explainingRefusal(sendOrder(network, flags, order), abiOf);
  const { transaction, receipt } = await sending.catch((error: unknown) => {
    if (!(error instanceof FailureWithFacts)) forget();
    throw error;
  });
  const outcome = deployOutcome(await network.queries.protocol(), transaction, receipt);
  const { address, hash } = outcome;
  const title = `deploy ${init?.title ?? printable(name)}`;
  const call = { title, outcome, abiOf };
  const facts = { hash, node: network.url };
  const isDeployed = outcome.exitCode === "Success";
  tryNaming(() => {
    if (isDeployed) network.deployments.remember({ ...contract, name }, address);
    pending?.remove(hash);
  });
  if (!isDeployed) return explainedReport({ ...call, facts }, flags);

  const value = init && resultOf(outcome, init.call.method, contract.abi);
  const target = { address, wasm: contract.wasm };
  return explainedReport({ ...call, value, target, facts: { address, name, ...facts } }, flags);
}
