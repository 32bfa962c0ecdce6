// The chain that a command works on: the one in the data folder, or a node's.
import type { ViewCall } from "../runtime/chain/blockchain.js";
import type { ViewOptions } from "../runtime/chain/options.js";
import type { Command } from "../runtime/protocol/command.js";
import type { Signer } from "../runtime/protocol/ed25519.js";
import type { Outcome } from "../runtime/protocol/receipt.js";
import { displayUrl, parseHttpUrl, publicUrlOf } from "../runtime/rpc/locality.js";
import type { Queries } from "../runtime/rpc/queries.js";
import { RemoteNode } from "../runtime/rpc/remote-node.js";
import type { Sent } from "../runtime/rpc/sender.js";
import { Deployments } from "./deployments.js";
import { addProtocolFlags, type ProtocolFlags, protocolOf } from "./flags.js";
import { readDefaultUrl } from "./home.js";
import { connectLocal } from "./local-chain.js";
import type { Program } from "./program.js";
import { asUsage, UsageError } from "./report.js";

export const DEFAULT_DATA_FOLDER = ".pchain";

export interface NetworkFlags extends ProtocolFlags {
  url?: string;
  dataDir?: string;
  allowDevelopmentKeys?: boolean;
}

/** What the names on a command line mean on a network. */
export interface Names {
  /** Set if development accounts must not be used on it. */
  publicUrl?: string;
  deployments: Deployments;
}

/** Outcomes that failed in this process can be given to `replay`. */
export interface Connection {
  /** Undefined for the chain in the data folder. */
  url?: string;
  queries: Queries;
  send(commands: Command[], signer: Signer, options: ViewOptions): Promise<Sent>;
  view(call: ViewCall, options: ViewOptions): Promise<Outcome>;
}

export type Network = Names & Connection;

export function addNetworkFlags(command: Program): void {
  command
    .option("--url <url>", "use this node, not the local chain")
    .option(
      "--data-dir <dir>",
      `holds the local chain and contracts' names (default: ${DEFAULT_DATA_FOLDER})`,
    )
    .option("--allow-development-keys", "use the public development accounts on a distant node");
  addProtocolFlags(command);
}

function connectRemote(url: string, flags: NetworkFlags): Connection {
  const node = new RemoteNode(url);
  const asked = protocolOf(flags);
  // Not before it is needed, so that a refused key is refused before any connection.
  const checkProtocol = async (): Promise<void> => {
    const actual = asked && (await node.queries.protocol());
    if (actual !== asked) throw new UsageError(`${node.url} runs ${actual}. Leave out --${asked}.`);
  };
  return {
    url: node.url,
    queries: node.queries,
    async send(commands, signer, options) {
      await checkProtocol();
      return node.sender.send(commands, signer, options);
    },
    async view(call, options) {
      await checkProtocol();
      return node.view(call, options);
    },
  };
}

/** `--url` comes first, then `--data-dir`, then `config setup`, and then the default folder. */
function chosenUrl({ url, dataDir }: NetworkFlags): string | undefined {
  return url ?? (dataDir === undefined ? readDefaultUrl() : undefined);
}

/** Opens no chain and makes no connection. */
export function openNames(flags: NetworkFlags): Names {
  const given = chosenUrl(flags);
  const url = given === undefined ? undefined : asUsage(() => parseHttpUrl(given));
  return {
    publicUrl: url && publicUrlOf(url, flags.allowDevelopmentKeys),
    deployments: new Deployments(flags.dataDir ?? DEFAULT_DATA_FOLDER, url && displayUrl(url)),
  };
}

export async function openNetwork(flags: NetworkFlags): Promise<Network> {
  const names = openNames(flags);
  const url = chosenUrl(flags);
  if (url !== undefined) return { ...names, ...connectRemote(url, flags) };
  return { ...names, ...connectLocal(flags.dataDir ?? DEFAULT_DATA_FOLDER, protocolOf(flags)) };
}
