// The flags that say which chain a command works on.
import * as workspace from "../../runtime/workspace/network.js";
import { PendingDeploys } from "../../runtime/workspace/pending-deploys.js";
import { warn } from "../output/report.js";
import type { Program } from "../program.js";
import { addProtocolFlags, type ProtocolFlags, protocolOf } from "./flags.js";
import { keystore } from "./keys.js";

export type NetworkFlags = Omit<workspace.NetworkChoice, "protocol"> & ProtocolFlags;

export function addNetworkFlags(command: Program): void {
  command
    .option("--url <url>", "use this node, not the local chain")
    .option(
      "--data-dir <dir>",
      `holds the local chain and contracts' names (default: ${workspace.DEFAULT_DATA_FOLDER})`,
    )
    .option("--allow-development-keys", "use the public development accounts on a distant node");
  addProtocolFlags(command);
}

export function openNames(flags: NetworkFlags): workspace.Names {
  return workspace.openNames(flags, keystore);
}

/** Undefined for the local chain, where a deploy's outcome is known at once. */
export function pendingDeploys(
  { url, deployments }: workspace.Network,
  { dataDir = workspace.DEFAULT_DATA_FOLDER }: NetworkFlags,
): PendingDeploys | undefined {
  return url === undefined ? undefined : new PendingDeploys(dataDir, url, deployments, warn);
}

/** The names are up to date with any deploy that an earlier command could not wait for. */
export async function openNetwork(flags: NetworkFlags): Promise<workspace.Network> {
  const network = await workspace.openNetwork({ ...flags, protocol: protocolOf(flags) }, keystore);
  await pendingDeploys(network, flags)?.settle(network.queries);
  return network;
}
