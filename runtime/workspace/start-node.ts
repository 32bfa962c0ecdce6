// A development node that serves and mines until it is closed, for the command and for plugins.
import type { Fork, ForkOptions } from "../chain/fork.js";
import { DevelopmentNode, type NodeEvent, type NodeOptions } from "../devnet/development-node.js";
import { memoryStore } from "../devnet/history.js";
import type { ExtraRoute } from "../devnet/http.js";
import { type RunningServer, serve, type ServerOptions } from "../devnet/server.js";
import { loadFastKeccak } from "../platform/keccak.js";
import type { Protocol } from "../protocol/transaction.js";
import { loadEngine } from "../wasm/engine.js";
import { createChain, hasChain } from "./data-folder.js";
import { openNode } from "./local-chain.js";
import { UsageError } from "./usage-error.js";

export interface StartOptions extends Omit<ServerOptions, "routes"> {
  protocol?: Protocol;
  /** Without it the chain is in memory. */
  dataDir?: string;
  /** Seconds between blocks. Without it each transaction gets a block at once. */
  blockTime?: number;
  epochLength?: number;
  /** Starts from another node's state, or from a file that has saved it. */
  fork?: ForkOptions;
  /** Takes a transaction from any address, with no key. A fork always does. */
  impersonate?: boolean;
  /** For what a fork has to say, such as that its origin has moved. */
  onWarning?(warning: string): void;
  /** What to serve besides the RPC and the controls. `url` can be called once it listens. */
  routes?(node: DevelopmentNode, url: () => string): readonly ExtraRoute[];
  onEvent?(event: NodeEvent, node: DevelopmentNode): void;
}

export interface RunningNode extends RunningServer {
  node: DevelopmentNode;
}

async function startFork({ fork, dataDir, protocol, onWarning }: StartOptions): Promise<Fork> {
  if (dataDir !== undefined) {
    throw new UsageError(
      "A fork's chain is in memory, so it takes no --data-dir. To keep what it reads of its origin, use --fork-file.",
    );
  }
  const opened = await (await import("./fork.js")).openFork(fork!, onWarning);
  if (!protocol || protocol === opened.protocol) return opened;
  throw new UsageError(`The fork's origin runs ${opened.protocol}. Leave out --${protocol}.`);
}

async function open(start: StartOptions, options: NodeOptions): Promise<DevelopmentNode> {
  const { dataDir, protocol } = start;
  if (start.fork) {
    const fork = await startFork(start);
    return new DevelopmentNode(memoryStore(fork.protocol, fork), { ...options, fork });
  }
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
    impersonate: options.impersonate,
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
