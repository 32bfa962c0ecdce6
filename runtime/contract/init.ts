import { type Abi, findMethod, formatSignature } from "../abi/abi.js";
import { encodeArguments } from "../abi/values.js";
import type { InitCall } from "../chain/options.js";
import { PchainError } from "../protocol/errors.js";
import { asArray } from "../protocol/json-shape.js";
import { printable } from "../protocol/text.js";
import { contractAddress, type Protocol, type Transaction } from "../protocol/transaction.js";

/** What a deploy gives to the contract's `@init`. */
export interface InitOptions {
  args?: readonly unknown[];
  /** Grays to send along. */
  amount?: bigint;
}

/**
 * Throws if a deploy with this many arguments and this amount could only fail, or would ignore them.
 *
 * @param how Where the user gives the arguments.
 */
export function checkInit(abi: Abi, count: number, amount: bigint | undefined, how: string): void {
  const refuse = (problem: string): never => {
    throw new PchainError(printable(`${problem} Nothing was sent.`));
  };
  if (abi.init === undefined) {
    if (count === 0 && amount === undefined) return;
    const given = count > 0 ? "arguments" : "amount";
    return refuse(`${abi.name} has no @init method, so its deploy takes no ${given}.`);
  }
  const method = findMethod(abi, abi.init);
  const { length } = method.parameters;
  const title = `${abi.name}'s @init ${formatSignature(method)}`;
  if (count !== length) {
    const fix = length > 0 ? ` Give them ${how}.` : "";
    refuse(`${title} takes ${length} argument${length === 1 ? "" : "s"}, got ${count}.${fix}`);
  }
  if (amount && method.nonPayable) refuse(`${title} is @nonPayable, so it takes no amount.`);
}

export function initCall(abi: Abi, { args = [], amount }: InitOptions): InitCall | undefined {
  checkInit(abi, asArray(args, "The option args").length, amount, "as { args: […] }");
  if (abi.init === undefined) return undefined;
  return { method: abi.init, args: encodeArguments(abi, abi.init, args), amount };
}

/** What to tell someone who deploys this code and does not call its init in that transaction. */
export function openInitWarning({ name, init = "" }: Abi): string {
  return printable(
    `${name} has the @init method ${init}, which this deploy does not call. Until someone does, anyone can, with arguments of their own.`,
  );
}

/** The ABIs of the contracts that a transaction deploys and leaves open. */
export function openInits(
  protocol: Protocol,
  { signer, nonce, commands }: Pick<Transaction, "signer" | "nonce" | "commands">,
  abiOf: (code: Uint8Array) => Abi | undefined,
): Abi[] {
  return commands.flatMap((command, at) => {
    const abi = command.kind === "Deploy" ? abiOf(command.contract) : undefined;
    if (abi?.init === undefined) return [];
    const address = contractAddress(protocol, signer, nonce, at);
    const isCalled = commands
      .slice(at + 1)
      .some((it) => it.kind === "Call" && it.target === address && it.method === abi.init);
    return isCalled ? [] : [abi];
  });
}
