// One call of a contract that was deployed for it alone, in memory.
import { Chain } from "../../runtime/chain/chain.js";
import { isAddress } from "../../runtime/protocol/address.js";
import { quote } from "../../runtime/protocol/text.js";
import { UsageError } from "../../runtime/workspace/usage-error.js";
import type { FinishedCall } from "../output/debugging.js";
import { resultOf } from "../output/outcome.js";
import { type AddressBook, prepareCall } from "./call-arguments.js";
import { loadContractFile } from "./contract-file.js";
import { type MethodFlags, type ProtocolFlags, protocolOf, type SendFlags } from "./flags.js";

export type FreshFlags = MethodFlags & SendFlags & ProtocolFlags & { amount?: bigint };

/** With no address, the outcome is that of a deploy that failed. */
export type FreshCall = FinishedCall & { address?: string };

/** What an address that is not a development account is given, to pay for its gas. */
const STRANGER_BALANCE = 10n ** 16n;

export async function callOnFreshChain(
  flags: FreshFlags,
  path: string,
  method: string,
  words: string[],
): Promise<FreshCall> {
  const contract = await loadContractFile(path, flags.abi);
  const chain = await Chain.create({ protocol: protocolOf(flags) });
  const book: AddressBook = (name) => chain.accounts.find((it) => it.name === name)?.address;
  const { from, amount, gasLimit, arguments: file } = flags;
  const { args, title } = prepareCall({ contract, method, words, file, amount }, book);

  if (isAddress(from)) chain.setBalance(from, STRANGER_BALANCE);
  else if (from !== undefined && !book(from)) {
    const names = chain.accounts.map(({ name }) => name).join(", ");
    throw new UsageError(`--from must be an address or one of ${names}, got ${quote(from)}.`);
  }
  const abiOf = (): typeof contract.abi => contract.abi;
  const deployed = chain.deploy(contract.wasm, { from });
  if (deployed.exitCode !== "Success") return { title: "deploy", outcome: deployed, abiOf };
  const { address } = deployed;
  const outcome = chain.call(address, method, args, { from, amount, gasLimit, observer: {} });
  return { title, outcome, value: resultOf(outcome, method, contract.abi), abiOf, address };
}
