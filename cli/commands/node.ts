import { InvalidArgumentError } from "commander";
import { fundedAccounts } from "../../runtime/chain/accounts.js";
import { genesisValidator } from "../../runtime/chain/genesis.js";
import type { DevelopmentNode } from "../../runtime/devnet/development-node.js";
import { printable } from "../../runtime/protocol/text.js";
import { Deployments } from "../../runtime/workspace/deployments.js";
import { DEFAULT_DATA_FOLDER } from "../../runtime/workspace/network.js";
import { startNode } from "../../runtime/workspace/start-node.js";
import { describeEvent } from "../../testkit/node-log.js";
import { formatHeading, formatNumber, formatRows, type Row } from "../../testkit/style.js";
import { addProtocolFlags, between, type ProtocolFlags, protocolOf } from "../arguments/flags.js";
import { storedAbis } from "../output/events.js";
import { describeError, printProgress, type Report, warn } from "../output/report.js";
import type { Program } from "../program.js";

const DEFAULT_PORT = 8080;
const BLOCK_TIME = { min: 0.01, max: 86_400 };

interface Flags extends ProtocolFlags {
  port: number;
  dataDir?: string;
  blockTime?: number;
  epochLength?: number;
  allowOrigin?: string[];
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

export function define(command: Program): void {
  command
    .description("Run a development chain on 127.0.0.1, with ParallelChain's RPC API.")
    .option("--port <port>", "0 takes any free port", between(0, 65_535), DEFAULT_PORT)
    .option("--data-dir <dir>", "keep the chain in this folder, not in memory")
    .option("--block-time <seconds>", "make blocks at this pace, not one per transaction", seconds)
    .option(
      "--epoch-length <blocks>",
      "blocks in an epoch (default: 8640)",
      between(2, 2 ** 32 - 1),
    )
    .option("--allow-origin <origin>", "let pages from here call it; may be repeated", origins);
  addProtocolFlags(command);
  command.handle(start);
}

function describeNode(node: DevelopmentNode, url: string, { dataDir, blockTime }: Flags): Report {
  const accounts = fundedAccounts().map(({ name, address, privateKey }) => ({
    name,
    public_key: address,
    private_key: privateKey,
  }));
  const { epochLength } = node.history.settings();
  const pace = blockTime ? `one every ${blockTime} s` : "one per transaction";
  const facts = formatRows([
    ["protocol", node.protocol],
    ["blocks", `${pace}, ${formatNumber(epochLength)} to an epoch`],
    ["kept in", `${printable(dataDir ?? "memory")}, at height ${node.history.head().height}`],
    ["validator", genesisValidator()],
  ]);
  const keys = formatRows(
    [
      ["account", `${"public key".padEnd(43)}  private key`],
      ...accounts.map((it): Row => [it.name, `${it.public_key}  ${it.private_key}`]),
    ],
    "validator".length,
  );
  const caution = "Everyone knows these keys. Never send them anything of value.";
  return {
    json: { url, accounts, protocol: node.protocol, validator: genesisValidator() },
    text: `${formatHeading(`Listening on ${url}`)}\n${facts}\n\n${keys}\n\n${caution}\n`,
  };
}

async function start(flags: Flags): Promise<Report> {
  const abiOf = storedAbis(new Deployments(flags.dataDir ?? DEFAULT_DATA_FOLDER, undefined));
  const { node, url, close } = await startNode({
    ...flags,
    protocol: protocolOf(flags),
    allowedOrigins: flags.allowOrigin,
    onEvent: (event, { protocol }) => describeEvent(protocol, event, abiOf).forEach(printProgress),
    onError: (error) => warn(describeError(error)),
  });
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, close);
  return describeNode(node, url, flags);
}
