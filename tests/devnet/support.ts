import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { compile } from "../../compiler/index.js";
import { developmentSigner } from "../../runtime/chain/accounts.js";
import { DevelopmentNode, type NodeEvent } from "../../runtime/devnet/development-node.js";
import { memoryStore } from "../../runtime/devnet/history.js";
import { serve } from "../../runtime/devnet/server.js";
import { signTransaction } from "../../runtime/protocol/transaction.js";

export const PROBE = fileURLToPath(new URL("probe", import.meta.url));
export const probe = await compile(PROBE);

export const address = (name: string) => developmentSigner(name).address;

export function newNode({ protocol = "v1", ...options } = {}) {
  const events: NodeEvent[] = [];
  const onEvent = (event) => events.push(event);
  return { node: new DevelopmentNode(memoryStore(protocol), { ...options, onEvent }), events };
}

/** A node on a free loopback port, until the end of the test. */
export async function servedNode({ allowedOrigins = [], ...options } = {}) {
  const { node, events } = newNode(options);
  const server = await serve(node, { port: 0, allowedOrigins });
  onTestFinished(server.close);
  return { node, events, url: server.url };
}

/** A signed transaction: by default alice's first, which sends bob a gray. */
export function signed({ from = "alice", protocol = "v1", ...fields } = {}) {
  const defaults = {
    nonce: 0n,
    commands: [{ kind: "Transfer", recipient: address("bob"), amount: 1n }],
    gasLimit: 200_000n,
    maxBaseFeePerGas: 8n,
    priorityFeePerGas: 0n,
  };
  return signTransaction({ ...defaults, ...fields }, developmentSigner(from), protocol);
}
