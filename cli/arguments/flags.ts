// Flags that several commands share, and the parsers of their values.
import { InvalidArgumentError, Option } from "commander";
import { isAddress } from "../../runtime/protocol/address.js";
import { fromBase64url } from "../../runtime/protocol/bytes.js";
import type { Protocol } from "../../runtime/protocol/transaction.js";
import { U64_MAX } from "../../runtime/protocol/u64.js";
import { parseAmount } from "../../runtime/workspace/amounts.js";
import { parseInteger } from "../../runtime/workspace/typed-values.js";
import type { Program } from "../program.js";

function parseBetween(text: string, min: bigint, max: bigint): bigint {
  const value = parseInteger(text);
  if (value !== undefined && value >= min && value <= max) return value;
  throw new InvalidArgumentError(`Expected a whole number from ${min} to ${max}.`);
}

export function u64(text: string): bigint {
  return parseBetween(text, 0n, U64_MAX);
}

/** An amount, in Grays. */
export function grays(text: string): bigint {
  const value = parseAmount(text);
  if (value !== undefined && value <= U64_MAX) return value;
  throw new InvalidArgumentError(
    `Expected a whole number from 0 to ${U64_MAX} for Grays, or XPLL with at most 8 decimals, as in 1.5XPLL.`,
  );
}

export function between(min: number, max: number): (text: string) => number {
  return (text) => Number(parseBetween(text, BigInt(min), BigInt(max)));
}

export const u32 = between(0, 2 ** 32 - 1);

export function hash(text: string): string {
  if (isAddress(text)) return text;
  throw new InvalidArgumentError("Expected 32 bytes: 43 base64url characters.");
}

export function base64url(text: string): Uint8Array {
  try {
    return fromBase64url(text);
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export interface ProtocolFlags {
  v1?: boolean;
  v2?: boolean;
}

export function addProtocolFlags(command: Program): void {
  command
    .addOption(new Option("--v1", "use protocol 0.4, the default for a new chain").conflicts("v2"))
    .option("--v2", "use protocol 0.5");
}

export function protocolOf({ v1, v2 }: ProtocolFlags): Protocol | undefined {
  return v1 ? "v1" : v2 ? "v2" : undefined;
}

export interface SendFlags {
  from?: string;
  gasLimit?: bigint;
}

export function addSendFlags(command: Program): void {
  command
    .option(
      "--from <account>",
      "who sends it; on a fork, any address (default: the development account alice)",
    )
    .option("--gas-limit <gas>", "the most gas that the transaction may use", u64);
}

export interface MethodFlags {
  arguments?: string;
  abi?: string;
}

/** Follows the argument that says which contract. */
export function addMethodArguments(command: Program): void {
  command
    .argument("<method>", "the method's name")
    .argument("[args...]", "its arguments: text and numbers as they are, lists and objects as JSON")
    .option("--arguments <file>", "take the arguments from a file in pchain_client's format")
    .option("--abi <file>", "the contract's ABI, if it was built elsewhere");
}

export function addAmountFlag(command: Program): void {
  command.option("--amount <amount>", "what to send with the call: Grays, or as in 1.5XPLL", grays);
}
