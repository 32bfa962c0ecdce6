// A call's logs as events, each with who emitted it, for printing.
import type { Abi } from "../runtime/abi/abi.js";
import { type DecodedEvent, decodeEvent } from "../runtime/abi/events.js";
import { findEmitters } from "../runtime/contract/events.js";
import type { Address } from "../runtime/protocol/address.js";
import type { Log } from "../runtime/protocol/receipt.js";
import { formatEvent, formatLogPart, type NameOf } from "./format.js";
import { paint, type Row } from "./style.js";

export type AbiFinder = (wasm: Uint8Array) => Abi | undefined;

/** The contract that a command called. */
export interface Target {
  address: Address;
  wasm: Uint8Array | undefined;
}

export type Entry = { log: Log; event?: DecodedEvent } & (
  { origin: "own" | "unknown" } | { origin: "other"; emitter: Address }
);

/** For the logs of a transaction that succeeded: in any other, no event has happened. */
export function readLogs(logs: Log[], { address, wasm }: Target, abiOf: AbiFinder): Entry[] {
  const abis = new Map<Uint8Array, Abi | undefined>();
  const emitters = findEmitters(logs, address, wasm);
  return logs.map((log, at) => {
    const emitter = emitters[at];
    const code = emitter?.code ?? wasm;
    if (code && !abis.has(code)) abis.set(code, abiOf(code));
    const abi = code && abis.get(code);
    const event = abi && decodeEvent(abi, log);
    if (!emitter) return { log, event, origin: "unknown" };
    if (emitter.address === address) return { log, event, origin: "own" };
    return { log, event, origin: "other", emitter: emitter.address };
  });
}

/** Only the contract's own are labelled "event". A doubt comes first, where no value can hide it. */
export function entryRow(entry: Entry, nameOf?: NameOf): Row {
  const { log, event } = entry;
  const text = event
    ? formatEvent(event, nameOf)
    : `${formatLogPart(log.topic)} ${paint("dim", "→")} ${formatLogPart(log.value)}`;
  if (entry.origin === "other") return ["log", `by another contract, ${entry.emitter}: ${text}`];
  if (!event) return ["log", text];
  if (entry.origin === "own") return ["event", text];
  return ["log", `${paint("yellow", "unverified, may be a callee's:")} ${text}`];
}
