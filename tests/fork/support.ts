// A fork blocks its thread while it reads, so its origin is a real node in another process.
import { once } from "node:events";
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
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

/** `plan` sets the fault of the requests to come: `times` of them, `after` some that pass. */
export async function threadedGateway(target: string) {
  const { port1, port2: port } = new MessageChannel();
  const options = { workerData: { target, port }, transferList: [port], execArgv: [] };
  const worker = new Worker(new URL("gateway-thread.js", import.meta.url), options);
  onTestFinished(() => void worker.terminate());
  const [number] = await once(worker, "message");
  return {
    url: `http://127.0.0.1:${number}`,
    plan: (fault = {}) => port1.postMessage(fault),
    /** The paths that were asked for since the last call. */
    requests() {
      const paths = [];
      for (let next; (next = receiveMessageOnPort(port1));) paths.push(next.message);
      return paths;
    },
  };
}
