// A fork blocks its thread while it reads, so its origin is a real node in another process.
import { onTestFinished, vi } from "vitest";
import { serialize, u32 } from "../../runtime/protocol/codec.js";
import { Client } from "../../runtime/index.js";
import { workspace } from "../cli/support.js";
import { probe } from "../devnet/support.js";

export const number = (value: number) => serialize(u32, value);

export async function startOrigin(protocol = "v1", ...flags: string[]) {
  const space = workspace();
  const node = await space.startNode(protocol === "v2" ? ["--v2"] : [], ...flags);
  return { ...space, node, url: node.url, client: new Client(node.url) };
}

/** A Probe that has counted to 1, and whose links lead from 0 to `length`. */
export async function deployProbe(client, length = 0) {
  const { address } = await client.deploy(probe.wasm);
  const call = (method, args) => ({ kind: "Call", target: address, method, arguments: args });
  const links = Array.from({ length }, (_, at) => call("link", [number(at), number(at + 1)]));
  await client.send([call("add"), ...links], { gasLimit: 240_000_000n });
  return address;
}

/** What `console.warn` is given until the test ends. */
export function warnings(): string[] {
  const seen = [];
  const spy = vi.spyOn(console, "warn").mockImplementation((text) => seen.push(text));
  onTestFinished(() => spy.mockRestore());
  return seen;
}
