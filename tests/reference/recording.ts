// A recording has a line for each scenario: its name, a digest of its requests, and a digest of each
// answer that the real runtime gave. An answer holds the whole receipt and the state root.
import { fileURLToPath } from "node:url";
import { toUtf8 } from "../../runtime/protocol/bytes.js";
import { hashOf } from "../../runtime/protocol/hash.js";
import type { Protocol } from "../../runtime/protocol/transaction.js";
import type { Exchange } from "./session.js";

export const digest = (text: string) => hashOf(toUtf8(text)).slice(0, 6);

export function digestRequests(exchanges: Exchange[]): string {
  return digest(exchanges.map(({ request }) => request).join("\n"));
}

export function recordingPath(protocol: Protocol): string {
  return fileURLToPath(new URL(`recorded-${protocol}.txt`, import.meta.url));
}
