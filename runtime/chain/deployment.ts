// A deploy and the call of its init, as one transaction: nobody can call the contract between the
// two, and if the init fails there is no contract.
import type { Receipt } from "../execution/transition.js";
import type { Address } from "../protocol/address.js";
import * as c from "../protocol/codec.js";
import { CBI_VERSION, type Command } from "../protocol/command.js";
import type { Hash } from "../protocol/hash.js";
import { asObject } from "../protocol/json-shape.js";
import { type Outcome, withHash } from "../protocol/receipt.js";
import { contractAddress, type Protocol, type Transaction } from "../protocol/transaction.js";
import { resolveAccount } from "./addresses.js";
import { checkProtocol, type InitCall } from "./options.js";
import { aliasReplay } from "./replay.js";

export type DeployOutcome = Outcome & { address: Address; hash: Hash };

/**
 * The commands of a transaction. A function is given the address at which a Deploy in first place
 * would put its contract, each time that a nonce is chosen.
 */
export type Draft = Command[] | ((newAddress: Address) => Command[]);

export function commandsOf(
  draft: Draft,
  protocol: Protocol,
  signer: Address,
  nonce: bigint,
): Command[] {
  return typeof draft === "function" ? draft(contractAddress(protocol, signer, nonce)) : draft;
}

export function deployCommands(
  code: Uint8Array,
  init: InitCall | undefined,
  newAddress: Address,
): Command[] {
  const deploy: Command = { kind: "Deploy", contract: code, cbiVersion: CBI_VERSION };
  if (init === undefined) return [deploy];
  asObject(init, "The option init", ["method", "args", "amount"]);
  const { method, args, amount } = init;
  return [deploy, { kind: "Call", target: newAddress, method, arguments: args, amount }];
}

/** How the last command that ran ended, with the gas of both. */
function combine(outcomes: Outcome[]): Outcome {
  if (outcomes.length === 1) return outcomes[0]!;
  const last = outcomes.findLast(({ exitCode }) => exitCode !== "NotExecuted")!;
  const gasUsed = outcomes.reduce((sum, outcome) => sum + outcome.gasUsed, 0n);
  const outcome = { ...last, kind: "Deploy", gasUsed };
  aliasReplay(outcome, last);
  return outcome;
}

export function deployOutcome(
  protocol: Protocol,
  { signer, nonce, hash }: Transaction,
  { outcomes }: Receipt,
): DeployOutcome {
  const address = contractAddress(protocol, signer, nonce);
  return Object.assign(withHash(combine(outcomes), hash), { address });
}

/**
 * Where the transaction of `from` with this nonce deploys a contract.
 *
 * @param commandIndex The Deploy's place in the transaction, which only V2 looks at.
 * @example predictAddress(chain.protocol, "alice", chain.nonce("alice"))
 */
export function predictAddress(
  protocol: Protocol,
  from: string,
  nonce: bigint,
  commandIndex = 0,
): Address {
  c.serialize(c.u64, nonce);
  c.serialize(c.u32, commandIndex);
  return contractAddress(checkProtocol(protocol), resolveAccount(from), nonce, commandIndex);
}
