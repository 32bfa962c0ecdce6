// A development node that serves and mines until it is closed, for the command and for plugins.
import { DevelopmentNode, type NodeEvent, type NodeOptions } from "../devnet/development-node.js";
import { memoryStore } from "../devnet/history.js";
import type { ExtraRoute } from "../devnet/http.js";
import { type RunningServer, serve, type ServerOptions } from "../devnet/server.js";
import { loadFastKeccak } from "../platform/keccak.js";
import type { Protocol } from "../protocol/transaction.js";
import { loadEngine } from "../wasm/engine.js";
import { createChain, hasChain } from "./data-folder.js";
import { openNode } from "./local-chain.js";

export interface StartOptions extends Omit<ServerOptions, "routes"> {
  protocol?: Protocol;
  /** Without it the chain is in memory. */
  dataDir?: string;
  /** Seconds between blocks. Without it each transaction gets a block at once. */
  blockTime?: number;
  epochLength?: number;
  /** What to serve besides the RPC and the controls. `url` can be called once it listens. */
  routes?(node: DevelopmentNode, url: () => string): readonly ExtraRoute[];
  onEvent?(event: NodeEvent, node: DevelopmentNode): void;
}

export interface RunningNode extends RunningServer {
  node: DevelopmentNode;
}

async function open(
  { dataDir, protocol }: StartOptions,
  options: NodeOptions,
): Promise<DevelopmentNode> {
  if (dataDir === undefined) return new DevelopmentNode(memoryStore(protocol ?? "v1"), options);
  if (!hasChain(dataDir)) await createChain(dataDir, protocol ?? "v1");
  return openNode(dataDir, protocol, options);
}

export async function startNode(options: StartOptions): Promise<RunningNode> {
  const { blockTime, onEvent, onError } = options;
  await loadFastKeccak();
  const node: DevelopmentNode = await open(options, {
    engine: await loadEngine(),
    isTimed: blockTime !== undefined,
    onEvent: (event) => onEvent?.(event, node),
  });
  let server: RunningServer | undefined;
  try {
    server = await serve(node, { ...options, routes: options.routes?.(node, () => server!.url) });
    node.resume(options.epochLength);
  } catch (error) {
    await server?.close();
    await node.close();
    throw error;
  }
  const mine = (): void => {
    try {
      node.mine();
    } catch (error) {
      onError?.(error);
    }
  };
  const timer = blockTime ? setInterval(mine, blockTime * 1000) : undefined;
  const close = async (): Promise<void> => {
    clearInterval(timer);
    await server.close();
    await node.close();
  };
  return { ...server, node, close };
}
