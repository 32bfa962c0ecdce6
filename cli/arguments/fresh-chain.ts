// One call of a contract that was deployed for it alone, in memory.
import { Chain } from "../../runtime/chain/chain.js";
import { type Address, isAddress } from "../../runtime/protocol/address.js";
import type { Outcome } from "../../runtime/protocol/receipt.js";
import { printable, quote } from "../../runtime/protocol/text.js";
import { UsageError } from "../../runtime/workspace/usage-error.js";
import type { FinishedCall } from "../output/debugging.js";
import { resultOf } from "../output/outcome.js";
import { moreValues, type Program } from "../program.js";
import { type AddressBook, prepareCall } from "./call-arguments.js";
import { loadContractFile } from "./contract-file.js";
import { type MethodFlags, type ProtocolFlags, protocolOf, type SendFlags } from "./flags.js";
import { grays } from "./flags.js";
import { prepareInit } from "./init-arguments.js";

export type FreshFlags = MethodFlags &
  SendFlags &
  ProtocolFlags & { amount?: bigint; init?: string[]; initAmount?: bigint };

export function addInitFlags(command: Program): void {
  command
    .option("--init <args...>", "the arguments of the contract's @init; put them last", moreValues)
    .option(
      "--init-amount <amount>",
      "what to send with its @init: Grays, or as in 1.5XPLL",
      grays,
    );
}

/** What an address that is not a development account is given, to pay for its gas. */
const STRANGER_BALANCE = 10n ** 16n;

export async function callOnFreshChain(
  flags: FreshFlags,
  path: string,
  method: string,
  words: string[],
): Promise<FinishedCall> {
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
  const { wasm, abi } = contract;
  const abiOf = (): typeof abi => abi;
  const finished = (address: Address, outcome: Outcome): FinishedCall => {
    const value = resultOf(outcome, method, abi);
    return { title, outcome, value, abiOf, target: { address, wasm } };
  };

  // An init can run only once, so when it is the method, it is the deploy's.
  if (method === abi?.init) {
    if (flags.init !== undefined || flags.initAmount !== undefined) {
      throw new UsageError(
        `${printable(method)} is the @init itself, so leave out --init and --init-amount.`,
      );
    }
    const init = { method, args, amount };
    const outcome = chain.deploy(wasm, { from, gasLimit, init, observer: {} });
    if (outcome.exitCode !== "Success") return { title, outcome, abiOf };
    return finished(outcome.address, outcome);
  }

  const typed = { contract, words: flags.init ?? [], amount: flags.initAmount };
  const init = prepareInit(typed, book, "last, after --init");
  const deployed = chain.deploy(wasm, { from, init: init?.call });
  if (deployed.exitCode !== "Success") {
    return { title: init ? `deploy ${init.title}` : "deploy", outcome: deployed, abiOf };
  }
  const { address } = deployed;
  const options = { from, amount, gasLimit, observer: {} };
  return finished(address, chain.call(address, method, args, options));
}
