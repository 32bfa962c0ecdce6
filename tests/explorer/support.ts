import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished, vi } from "vitest";
import { compile } from "../../compiler/index.js";
import { explorer } from "../../explorer/index.js";
import { encodeArguments } from "../../runtime/abi/values.js";
import { developmentSigner } from "../../runtime/chain/accounts.js";
import { deployCommands } from "../../runtime/chain/deployment.js";
import { Client, defineContract } from "../../runtime/index.js";
import { contractAddress } from "../../runtime/protocol/transaction.js";
import { Deployments } from "../../runtime/workspace/deployments.js";
import { startNode } from "../../runtime/workspace/start-node.js";
import { workspace } from "../cli/support.js";

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

export const LIBRARY = path("contracts/library.ts");
export const library = await compile(LIBRARY);
export const example = (name: string) => compile(path(`../../examples/${name}`));

export const address = (name: string) => developmentSigner(name).address;

/** Markup, a right-to-left override, a terminal's escape, a zero-width space and a line separator. */
export const HOSTILE = '<img src=x onerror="alert(1)">\u202e\x1b[31m\u200b\u2028';
export const HOSTILE_SHOWN = '<img src=x onerror="alert(1)">\\u202e\\u001b[31m\\u{200b}\\u2028';

/** A reply's text, with each account as `<its name>`. */
export const plain = (text) =>
  text?.map((it) => (typeof it === "string" ? it : `<${it.name ?? it.address}>`)).join("");

/** A node with an explorer on a free loopback port, until the end of the test. */
export async function explored({ isOnDisk = false, ...options } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "pchain-as-explorer-"));
  vi.stubEnv("PCHAIN_AS_HOME", join(folder, "home"));
  const dataFolder = join(folder, "data");
  const faults = [];
  const { node, url, close } = await startNode({
    port: 0,
    dataDir: isOnDisk ? dataFolder : undefined,
    routes: (node) => [explorer(node, { dataFolder })],
    onError: (error) => faults.push(error),
    ...options,
  });
  onTestFinished(async () => {
    await close();
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true, force: true });
    if (faults.length > 0) throw faults[0];
  });

  /** The reply, or a refusal's status and text. */
  async function ask(route: string, parameters = {}, init?) {
    const reply = await fetch(
      `${url}/explorer/api/${route}?${new URLSearchParams(parameters)}`,
      init,
    );
    return reply.ok ? reply.json() : { refused: reply.status, message: await reply.text() };
  }

  function send(commands, from = "alice", options?) {
    const { transaction, receipt } = node.send(commands, developmentSigner(from), options);
    return { hash: transaction.hash, nonce: transaction.nonce, receipt };
  }

  /** With a name, it is recorded as the command would. */
  function deploy({ wasm, abi }, { name, args = [] } = {}) {
    const init = abi?.init && { method: abi.init, args: encodeArguments(abi, abi.init, args) };
    const { hash, nonce } = send((at) => deployCommands(wasm, init, at));
    const target = contractAddress(node.protocol, address("alice"), nonce);
    if (name) new Deployments(dataFolder, url).remember({ name, wasm, abi }, target);
    const command = (method, ...values) => {
      return { kind: "Call", target, method, arguments: encodeArguments(abi, method, values) };
    };
    return { address: target, hash, command, call: (...call) => send([command(...call)]) };
  }

  return { node, url, close, folder, dataFolder, ask, send, deploy };
}

/** A fork, at block 2, of a node in another process that has a library with three numbers. */
export async function exploredFork() {
  const origin = await workspace().startNode();
  const contract = await defineContract(library.abi, library.wasm).deploy(new Client(origin.url));
  const { hash } = await contract.fill(3).outcome();
  const site = await explored({ fork: { url: origin.url } });
  return { ...site, origin, contract: { address: contract.address }, filled: { hash } };
}

/** Two tokens and a pool that trades them, which bob may do. */
export async function market({ deploy, send }) {
  const token = await example("token");
  const carrot = deploy(token, { name: "carrot", args: ["Carrot", "CRT", 8, 5_000_000n] });
  const apple = deploy(token, { name: "apple", args: ["Apple", "APL", 8, 9_000_000n] });
  const pool = deploy(await example("swap-pool"), {
    name: "pool",
    args: [carrot.address, apple.address],
  });
  send([carrot, apple].map((it) => it.command("set_allowance", pool.address, 4_000_000n)));
  pool.call("add_liquidity", 1_000_000n, 4_000_000n, 0n);
  carrot.call("transfer", address("bob"), 50_000n);
  send([carrot.command("set_allowance", pool.address, 50_000n)], "bob");
  return { carrot, apple, pool };
}
