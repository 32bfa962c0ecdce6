import { isAddress } from "../../runtime/protocol/address.js";
import { CBI_VERSION, type Command } from "../../runtime/protocol/command.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import { printable } from "../../runtime/protocol/text.js";
import { contractAddress } from "../../runtime/protocol/transaction.js";
import { chooseSigner } from "../../runtime/workspace/names.js";
import { UsageError } from "../../runtime/workspace/usage-error.js";
import { loadContractFile } from "../arguments/contract-file.js";
import { addSendFlags, type SendFlags } from "../arguments/flags.js";
import { addNetworkFlags, type NetworkFlags, openNetwork } from "../arguments/network.js";
import { outcomeReport } from "../output/outcome.js";
import { type Report, warn } from "../output/report.js";
import type { Program } from "../program.js";

type Flags = NetworkFlags & SendFlags & { name?: string; abi?: string };

export function define(command: Program): void {
  command
    .description("Deploy a contract, and remember it by name.")
    .argument("<source|wasm>", "a contract's folder, .ts file or .wasm file")
    .option("--name <name>", "what to remember it as (default: the folder's or file's name)")
    .option("--abi <file>", "the contract's ABI, if it was built elsewhere");
  addSendFlags(command);
  addNetworkFlags(command);
  command.handle(deploy);
}

async function deploy(flags: Flags, path: string): Promise<Report> {
  if (flags.name === "" || isAddress(flags.name)) {
    throw new UsageError("--name must not be empty or look like an address.");
  }
  const network = await openNetwork(flags);
  const unlock = chooseSigner(network, flags.from);
  const contract = await loadContractFile(path, flags.abi);
  const name = flags.name ?? contract.name;
  const signer = await unlock();

  const command: Command = { kind: "Deploy", contract: contract.wasm, cbiVersion: CBI_VERSION };
  const { transaction, receipt } = await network.send([command], signer, flags);
  const title = `deploy ${printable(name)}`;
  const facts = { hash: transaction.hash, node: network.url };
  if (receipt.exitCode !== "Success")
    return outcomeReport(title, receipt.outcomes[0]!, undefined, facts);

  const address = contractAddress(
    await network.queries.protocol(),
    signer.address,
    transaction.nonce,
  );
  try {
    network.deployments.remember({ ...contract, name }, address);
  } catch (error) {
    if (!(error instanceof PchainError)) throw error;
    // The deploy has been paid for, so its address must still be shown.
    warn(`The contract can be called only by its address. ${error.message}`);
  }
  return outcomeReport(title, receipt.outcomes[0]!, undefined, { address, name, ...facts });
}
