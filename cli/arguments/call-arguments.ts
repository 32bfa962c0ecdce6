// From what was typed after a method's name to the Borsh arguments of a call.
import { type Abi, type AbiMethod, findMethod, formatSignature } from "../../runtime/abi/abi.js";
import { paidViewWarning } from "../../runtime/abi/paid-view.js";
import { type AbiValue, decodeValue } from "../../runtime/abi/values.js";
import { DecodeError, PchainError } from "../../runtime/protocol/errors.js";
import { readArgumentFile } from "../../runtime/workspace/argument-file.js";
import { type AddressBook, encodeWords } from "../../runtime/workspace/typed-values.js";
import { asUsage } from "../../runtime/workspace/usage-error.js";
import { formatCall } from "../../testkit/format.js";
import { warn } from "../output/report.js";

export type { AddressBook };

export interface TypedCall {
  contract: { name: string; abi?: Abi };
  method: string;
  words: string[];
  /** The path that `--arguments` gives. */
  file?: string;
  amount?: bigint;
}

/** Decoding is also the check that a file's arguments fit the method. */
function decodeArguments(abi: Abi, method: AbiMethod, args: Uint8Array[]): AbiValue[] {
  const signature = formatSignature(method);
  if (args.length !== method.parameters.length) {
    throw new PchainError(`The file has ${args.length} arguments, but the method is ${signature}.`);
  }
  return method.parameters.map(({ name, type }, at) => {
    try {
      return decodeValue(type, args[at]!, abi);
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      const problem = `Argument ${at + 1} does not have the type of ${name} in ${signature}.`;
      throw new PchainError(`${problem} ${error.message}`);
    }
  });
}

export function warnIfPaidView(...call: Parameters<typeof paidViewWarning>): void {
  const warning = paidViewWarning(...call);
  if (warning) warn(warning);
}

/** The call's arguments, and the call written out for a heading. */
export function prepareCall(
  { contract: { name, abi }, method, words, file, amount }: TypedCall,
  book: AddressBook,
): { args: Uint8Array[] | undefined; title: string } {
  return asUsage(() => {
    if (file !== undefined && words.length > 0) {
      throw new PchainError("Give the arguments after the method or with --arguments, not both.");
    }
    const fromFile = file === undefined ? undefined : readArgumentFile(file).encoded;
    if (!abi) {
      if (words.length === 0)
        return { args: fromFile, title: formatCall(name, method, fromFile ?? []) };
      throw new PchainError(
        `${name} has no ABI here, so the types of its arguments are unknown. ` +
          "Give them with --arguments <file>, or name the ABI with --abi <file>.",
      );
    }
    const found = findMethod(abi, method);
    const args = file === undefined ? encodeWords(abi, found, words, book) : fromFile;
    warnIfPaidView(abi, { method, amount });
    return { args, title: formatCall(name, method, decodeArguments(abi, found, args ?? [])) };
  });
}
