import { PchainError } from "../../runtime/protocol/errors.js";
import { formatJson } from "../../runtime/protocol/json.js";
import { type Network, type NetworkFlags, openNetwork } from "../network.js";
import type { Program } from "../program.js";
import type { Report } from "../report.js";

/** Gives a query its network. */
export function ask<Flags>(
  command: Program,
  run: (network: Network, flags: Flags) => Promise<Report>,
): void {
  command.handle(async (flags: Flags & NetworkFlags) => run(await openNetwork(flags), flags));
}

/** `record` is what pchain_client would print. */
export function recordReport(record: unknown, json: object = record as object): Report {
  return { json, text: formatJson(record) };
}

export function found<T>(value: T | undefined, what: string): T {
  if (value !== undefined) return value;
  throw new PchainError(`There is no ${what}.`);
}
