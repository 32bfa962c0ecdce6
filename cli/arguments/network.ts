// The flags that say which chain a command works on.
import * as workspace from "../../runtime/workspace/network.js";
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

export function openNetwork(flags: NetworkFlags): Promise<workspace.Network> {
  return workspace.openNetwork({ ...flags, protocol: protocolOf(flags) }, keystore);
}
