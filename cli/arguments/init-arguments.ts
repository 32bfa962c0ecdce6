// From what was typed for a contract's `@init` to the call that its deploy makes.
import type { InitCall } from "../../runtime/chain/options.js";
import { checkInit } from "../../runtime/contract/init.js";
import { readArgumentFile } from "../../runtime/workspace/argument-file.js";
import { asUsage, UsageError } from "../../runtime/workspace/usage-error.js";
import { type AddressBook, prepareCall, type TypedCall } from "./call-arguments.js";

/**
 * Undefined for a contract with no init. Refuses a deploy that could only fail.
 *
 * @param how Where the user gives the arguments.
 */
export function prepareInit(
  typed: Omit<TypedCall, "method">,
  book: AddressBook,
  how: string,
): { call: InitCall; title: string } | undefined {
  const { contract, words, file, amount } = typed;
  const { name, abi } = contract;
  if (!abi) {
    if (words.length === 0 && file === undefined && amount === undefined) return undefined;
    throw new UsageError(
      `${name} has no ABI here, so its @init is unknown. Name the ABI with --abi <file>.`,
    );
  }
  asUsage(() => {
    const given = file === undefined ? words : (readArgumentFile(file).encoded ?? []);
    checkInit(abi, given.length || words.length, amount, how);
  });
  if (abi.init === undefined) return undefined;
  const { args, title } = prepareCall({ ...typed, method: abi.init }, book);
  return { call: { method: abi.init, args, amount }, title };
}
