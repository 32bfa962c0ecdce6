import { isIP } from "node:net";
import { InvalidArgumentError } from "commander";
import { explorer } from "../../explorer/index.js";
import { parseHttpUrl } from "../../runtime/rpc/locality.js";
import { Deployments } from "../../runtime/workspace/deployments.js";
import { DEFAULT_DATA_FOLDER } from "../../runtime/workspace/network.js";
import { startNode, type StartOptions } from "../../runtime/workspace/start-node.js";
import { asUsage } from "../../runtime/workspace/usage-error.js";
import type { AbiFinder } from "../../testkit/logs.js";
import { describeEvent } from "../../testkit/node-log.js";
import { addProtocolFlags, between, type ProtocolFlags, protocolOf } from "../arguments/flags.js";
import { storedAbis } from "../output/events.js";
import { describeNode, nodeWarnings } from "../output/node-banner.js";
import { describeError, printProgress, type Report, warn } from "../output/report.js";
import type { Program } from "../program.js";

const DEFAULT_PORT = 8080;
const BLOCK_TIME = { min: 0.01, max: 86_400 };

interface Flags extends ProtocolFlags {
  port: number;
  dataDir?: string;
  blockTime?: number;
  epochLength?: number;
  host?: string;
  allowOrigin?: string[];
  allowHost?: string[];
  fork?: string;
  forkFile?: string;
  impersonate?: boolean;
}

function seconds(text: string): number {
  const value = /^\d*\.?\d+$/.test(text) ? Number(text) : NaN;
  if (value >= BLOCK_TIME.min && value <= BLOCK_TIME.max) return value;
  throw new InvalidArgumentError(`Expected seconds, from ${BLOCK_TIME.min} to ${BLOCK_TIME.max}.`);
}

function origins(text: string, earlier: string[] = []): string[] {
  if (text === "*" || text === "null") return [...earlier, text];
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // Not `url.origin`, which is "null" for the scheme of a browser extension.
  if (url?.host) return [...earlier, `${url.protocol}//${url.host}`];
  throw new InvalidArgumentError('Expected an origin such as https://app.example, or "*".');
}

/** An empty one would mean every address. */
function host(text: string): string {
  const bare = text.replace(/^\[(.*)\]$/, "$1").toLowerCase();
  if (isIP(bare) || (/^[\w.-]+$/.test(bare) && URL.canParse(`http://${bare}`))) return bare;
  throw new InvalidArgumentError("Expected an address or a name, with no scheme and no port.");
}

/** As a Host header's name is compared. */
function hostNames(text: string, earlier: string[] = []): string[] {
  const name = host(text);
  return [...earlier, name.includes(":") ? `[${name}]` : name];
}

export function define(command: Program): void {
  command
    .description("Run a development chain, with ParallelChain's RPC API.")
    .option("--port <port>", "0 takes any free port", between(0, 65_535), DEFAULT_PORT)
    .option(
      "--host <address>",
      "listen here; 0.0.0.0 serves other machines (default: 127.0.0.1)",
      host,
    )
    .option("--data-dir <dir>", "keep the chain in this folder, not in memory")
    .option("--block-time <seconds>", "make blocks at this pace, not one per transaction", seconds)
    .option(
      "--epoch-length <blocks>",
      "blocks in an epoch (default: 8640)",
      between(2, 2 ** 32 - 1),
    )
    .option("--allow-origin <origin>", "let pages from here call it; may be repeated", origins)
    .option(
      "--allow-host <name>",
      "serve the controls and the explorer under this name too; may be repeated",
      hostNames,
    )
    .option("--fork <url>", "start from this node's state, which is only ever read")
    .option("--fork-file <file>", "keep what the fork reads; with no --fork, run from it offline")
    .option("--impersonate", "take transactions from any address with no key, as a fork does");
  addProtocolFlags(command);
  command.handle(start);
}

async function start(flags: Flags): Promise<Report> {
  const { fork: url, forkFile: file, dataDir = DEFAULT_DATA_FOLDER } = flags;
  if (url !== undefined) asUsage(() => parseHttpUrl(url));
  // A script's ABIs are in the record of the network that it ran on: the local chain, or this URL.
  const finders = [storedAbis(new Deployments(dataDir, undefined))];
  const abiOf: AbiFinder = (wasm) => finders.map((find) => find(wasm)).find(Boolean);
  const options: StartOptions = {
    ...flags,
    protocol: protocolOf(flags),
    fork: (url ?? file) === undefined ? undefined : { url, file },
    allowedOrigins: flags.allowOrigin,
    allowedHosts: flags.allowHost,
    routes: (node) => [explorer(node, { dataFolder: flags.dataDir })],
    onEvent: (event, { protocol }) => describeEvent(protocol, event, abiOf).forEach(printProgress),
    onWarning: warn,
    onError: (error) => warn(describeError(error)),
  };
  const running = await startNode(options);
  finders.push(storedAbis(new Deployments(dataDir, running.url)));
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, running.close);
  nodeWarnings(running, options).forEach(warn);
  return describeNode(running, options);
}
