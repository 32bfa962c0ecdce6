// The chain in the data folder. It is made by the first transaction, never by a question.
import { DevelopmentNode, type NodeOptions } from "../devnet/development-node.js";
import { directRpc } from "../devnet/handlers.js";
import { memoryStore } from "../devnet/history.js";
import { QUICK_CHECK_PAGES } from "../devnet/lmdb-check.js";
import type { Protocol } from "../protocol/transaction.js";
import type { Connection } from "../rpc/connection.js";
import { Queries } from "../rpc/queries.js";
import { type Engine, loadEngine } from "../wasm/engine.js";
import { createChain, hasChain, openChain } from "./data-folder.js";
import { UsageError } from "./usage-error.js";

/**
 * Opens the folder's chain, which must exist. `protocol` is what the user asked for.
 *
 * @param maxPages How much of its file to check. A node starts once, so it can afford all.
 */
export function openNode(
  folder: string,
  protocol: Protocol | undefined,
  options: NodeOptions,
  maxPages = Infinity,
): DevelopmentNode {
  const node = new DevelopmentNode(openChain(folder, maxPages), options);
  if (!protocol || protocol === node.protocol) return node;
  throw new UsageError(
    `The chain in ${folder} runs ${node.protocol}, which cannot change. For ${protocol}, choose another --data-dir.`,
  );
}

export function connectLocal(folder: string, protocol?: Protocol): Connection {
  // Loading the engine takes longer than answering a query, so it waits until a contract may run.
  let loaded: Engine | undefined;
  const engine: Engine = { name: "wasmer", instantiate: (...args) => loaded!.instantiate(...args) };
  const open = (): DevelopmentNode => openNode(folder, protocol, { engine }, QUICK_CHECK_PAGES);
  let stored = hasChain(folder) ? open() : undefined;

  const forReading = (): DevelopmentNode =>
    stored ?? new DevelopmentNode(memoryStore(protocol ?? "v1"), { engine });
  const forWriting = async (): Promise<DevelopmentNode> => {
    loaded = await loadEngine();
    if (!stored) await createChain(folder, protocol ?? "v1");
    return (stored ??= open());
  };

  return {
    queries: new Queries(async (name, request, route) => {
      const node = name === "submit_transaction" ? await forWriting() : forReading();
      if (name === "view") loaded = await loadEngine();
      return directRpc(node)(name, request, route);
    }),
    send: async (draft, signer, options) => (await forWriting()).send(draft, signer, options),
    control: async (control) => (await forWriting()).control(control),
    async view(call, options) {
      loaded = await loadEngine();
      return forReading().view(call, options);
    },
  };
}
