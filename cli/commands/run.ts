import { Chain } from "../../runtime/chain/chain.js";
import { isAddress } from "../../runtime/protocol/address.js";
import { quote } from "../../runtime/protocol/text.js";
import { type AddressBook, prepareCall } from "../call-arguments.js";
import { loadContractFile } from "../contract-file.js";
import { addAmountFlag, addMethodArguments, addProtocolFlags, addSendFlags } from "../flags.js";
import { type MethodFlags, type ProtocolFlags, protocolOf, type SendFlags } from "../flags.js";
import { outcomeReport, resultOf } from "../outcome.js";
import type { Program } from "../program.js";
import { type Report, UsageError } from "../report.js";

type Flags = MethodFlags & SendFlags & ProtocolFlags & { amount?: bigint };

/** What an address that is not a development account is given, to pay for its gas. */
const STRANGER_BALANCE = 10n ** 16n;

export function define(command: Program): void {
  command
    .description("Build a contract, deploy it on a fresh chain in memory, and call a method.")
    .argument("<source|wasm>", "a contract's folder, .ts file or .wasm file");
  addMethodArguments(command);
  addAmountFlag(command);
  addSendFlags(command);
  addProtocolFlags(command);
  command.handle(run);
}

async function run(flags: Flags, path: string, method: string, words: string[]): Promise<Report> {
  const contract = await loadContractFile(path, flags.abi);
  const chain = await Chain.create({ protocol: protocolOf(flags) });
  const book: AddressBook = (name) => chain.accounts.find((it) => it.name === name)?.address;
  const { args, title } = prepareCall({ contract, method, words, file: flags.arguments }, book);

  const { from, amount, gasLimit } = flags;
  if (isAddress(from)) chain.setBalance(from, STRANGER_BALANCE);
  else if (from !== undefined && !book(from)) {
    const names = chain.accounts.map(({ name }) => name).join(", ");
    throw new UsageError(`--from must be an address or one of ${names}, got ${quote(from)}.`);
  }
  const deployed = chain.deploy(contract.wasm, { from });
  if (deployed.exitCode !== "Success") return outcomeReport("deploy", deployed);
  const { address } = deployed;
  const outcome = chain.call(address, method, args, { from, amount, gasLimit });
  const report = outcomeReport(title, outcome, resultOf(outcome, method, contract.abi));
  return { ...report, json: { ...report.json, address } };
}
