import { RpcError } from "../../runtime/rpc/errors.js";
import { displayUrl, parseHttpUrl } from "../../runtime/rpc/locality.js";
import { RemoteNode } from "../../runtime/rpc/remote-node.js";
import { readDefaultUrl, writeDefaultUrl } from "../../runtime/workspace/home.js";
import { asUsage } from "../../runtime/workspace/usage-error.js";
import { formatHeading } from "../../testkit/style.js";
import type { Report } from "../output/report.js";
import type { Program } from "../program.js";

const LOCAL: Report = { json: { url: null }, text: "Commands use the local chain." };

export function define(config: Program): void {
  config.description("Choose the node that commands use when they have no --url or --data-dir.");
  config
    .command("setup")
    .description("Use this node from now on. It must be running.")
    .requiredOption("--url <url>", "its RPC address")
    .handle(setup);
  config.command("list").description("Show the node, and whether it answers.").handle(list);
  config
    .command("reset")
    .description("Go back to the local chain.")
    .handle(() => {
      writeDefaultUrl(undefined);
      return LOCAL;
    });
}

async function probe(url: string): Promise<Report> {
  const node = asUsage(() => new RemoteNode(url));
  const protocol = await node.queries.protocol();
  return {
    json: { url: node.url, active: true, protocol },
    text: formatHeading(`Commands use ${node.url}, which runs ${protocol}.`),
  };
}

async function setup({ url }: { url: string }): Promise<Report> {
  const report = await probe(url);
  writeDefaultUrl(url.trim());
  return report;
}

async function list(): Promise<Report> {
  const stored = readDefaultUrl();
  if (stored === undefined) return LOCAL;
  return probe(stored).catch((error: unknown) => {
    if (!(error instanceof RpcError)) throw error;
    const url = displayUrl(parseHttpUrl(stored));
    return {
      json: { url, active: false, error: error.message },
      text: `${formatHeading(`Commands use ${url}.`, false)}\n  ${error.message}`,
    };
  });
}
