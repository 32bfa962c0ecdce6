// Events in JSON, and those of a transaction that was not sent by this command.
import type { Abi } from "../../runtime/abi/abi.js";
import { toJson } from "../../runtime/abi/values.js";
import type { Command } from "../../runtime/protocol/command.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import type { Outcome } from "../../runtime/protocol/receipt.js";
import type { Deployments } from "../../runtime/workspace/deployments.js";
import type { Network } from "../../runtime/workspace/network.js";
import { rememberedAbi } from "../../testkit/debug/known-builds.js";
import { type AbiFinder, type Entry, readLogs } from "../../testkit/logs.js";

/** A list is left out if it is empty. */
export function eventsJson(entries: Entry[] = []): object {
  const listOf = (origin: Entry["origin"]): object[] | undefined => {
    const list = entries.flatMap((entry) => {
      if (!entry.event || entry.origin !== origin) return [];
      const { name, fields } = entry.event;
      return {
        ...("emitter" in entry && { emitter: entry.emitter }),
        name,
        fields: toJson(fields),
      };
    });
    return list.length > 0 ? list : undefined;
  };
  return {
    events: listOf("own"),
    callee_events: listOf("other"),
    unverified_events: listOf("unknown"),
  };
}

/** The ABI that `deploy` kept, or that of a build made here. */
export function storedAbis(deployments: Deployments): AbiFinder {
  return (wasm): Abi | undefined => {
    try {
      return deployments.abiOf(wasm) ?? rememberedAbi(wasm);
    } catch (error) {
      // A damaged ABI file must not hide a receipt.
      if (error instanceof PchainError) return undefined;
      throw error;
    }
  };
}

/** The entries of each outcome. A command that succeeded is undone too if a later one fails. */
export async function readReceipt(
  { queries, deployments }: Network,
  commands: Command[],
  outcomes: Outcome[],
): Promise<Entry[][]> {
  if (outcomes.some(({ exitCode }) => exitCode !== "Success")) return [];
  const read = async ({ logs }: Outcome, at: number): Promise<Entry[]> => {
    const command = commands[at];
    if (command?.kind !== "Call" || logs.length === 0) return [];
    const account = await queries.account(command.target, true).catch((error: unknown) => {
      // The receipt is worth showing without its events.
      if (!(error instanceof PchainError)) throw error;
    });
    const target = { address: command.target, wasm: account?.contract };
    return readLogs(logs, target, storedAbis(deployments));
  };
  return Promise.all(outcomes.map(read));
}
