import { readdirSync } from "node:fs";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { createSigner } from "../../runtime/protocol/ed25519.js";
import { Client, defineContract } from "../../runtime/index.js";
import { workspace } from "../cli/support.js";
import { address, probe, servedNode } from "./support.js";

const Probe = defineContract(probe.abi, probe.wasm);
const KEY = Buffer.alloc(32, 9).toString("base64url");
const WHALE = createSigner(KEY).address;

/** Passes requests on, notes their paths, and makes the blocks look like a real network's. */
async function asRealNode(url) {
  const state = { paths: new Set(), isDown: false };
  const validator = Buffer.from(address("validator"), "base64url");
  const server = createServer(async (request, response) => {
    state.paths.add(request.url);
    if (state.isDown) return response.writeHead(403).end();
    const body = request.method === "POST" ? Buffer.concat(await request.toArray()) : undefined;
    const answer = await fetch(url + request.url, { method: request.method, body });
    const bytes = Buffer.from(await answer.arrayBuffer());
    const proposer = request.url.startsWith("/block_header") ? bytes.indexOf(validator) : -1;
    if (proposer >= 0) bytes[proposer] ^= 1;
    response.writeHead(answer.status).end(bytes);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => (server.closeAllConnections(), void server.close()));
  return Object.assign(state, { url: `http://127.0.0.1:${server.address().port}` });
}

async function origin(protocol = "v1") {
  const { url } = await servedNode({ protocol });
  const client = new Client(url, { keys: { whale: KEY } });
  await client.setBalance(WHALE, 10n ** 12n);
  const contract = await Probe.deploy(client);
  await contract.link(1, 2);
  await contract.add();
  return { client, contract, gateway: await asRealNode(url) };
}

async function stop({ child, ended }) {
  child.kill();
  return (await ended).stderr;
}

test.each(["v1", "v2"])("a fork of %s acts as anyone, with its origin's gas", async (protocol) => {
  const { client: real, contract, gateway } = await origin(protocol);
  const space = workspace();
  const node = await space.startNode(`--fork ${gateway.url}`);
  expect(node).toMatchObject({ protocol, fork: { url: gateway.url, height: "4" } });
  const client = new Client(node.url);
  expect([await client.height(), await client.block(3n)]).toEqual([4n, undefined]);
  const start = await client.snapshot();

  const copy = Probe.at(client, contract.address);
  const { gasUsed, returnValue } = await copy.as(WHALE).follow(1).outcome();
  await client.revert(start);
  expect(await copy.add()).toBe(2);
  await client.revert(start);
  const sent = await space.json(`transfer bob 5 --from ${WHALE} --url ${node.url}`);
  expect(sent).toMatchObject({ status: 0, exit_code: "Success" });
  expect([await client.nonce(WHALE), await real.height()]).toEqual([4n, 4n]);
  expect(await contract.follow(1).outcome()).toMatchObject({ gasUsed, returnValue });

  const { hash } = await new Client(node.url, { keys: { KEY } }).transfer("bob", 1n);
  await client.balance(Buffer.alloc(32, 1).toString("base64url"));
  const log = await stop(node);
  expect(log.match(/is signed with a real key, so .*/g)).toEqual([expect.stringContaining(hash)]);
  expect(log).toMatch(/state roots/);
  expect(log).toMatch(/moved/);
  expect([...gateway.paths].filter((path) => /submit|control/.test(path))).toEqual([]);
});

test("a fetch that fails changes nothing, and a saved fork runs offline", async () => {
  const { contract, gateway } = await origin();
  const space = workspace();
  const node = await space.startNode(`--fork ${gateway.url} --fork-file fork.json`);
  const client = new Client(node.url);
  expect(await Probe.at(client, contract.address).add()).toBe(2);
  gateway.isDown = true;
  const follow = (network, options) =>
    network.call(contract.address, "follow", [Uint8Array.of(1, 0, 0, 0)], options);
  await expect(follow(client)).rejects.toThrow(/status 502.*Nothing was sent/s);
  await expect(follow(client, { gasLimit: 10n ** 7n })).rejects.toThrow("refused the transaction");
  expect([await client.height(), await client.nonce("alice")]).toEqual([5n, 1n]);
  await stop(node);

  const offline = new Client((await space.startNode("--fork-file fork.json")).url);
  expect(await Probe.at(offline, contract.address).add()).toBe(2);
  await expect(follow(offline)).rejects.toThrow("does not hold it");
});

test("the command warns of a stored key on a fork, and uses none for an address", async () => {
  const { url } = await servedNode();
  const { run, startNode } = workspace();
  await new Client(url).setBalance(WHALE, 10n ** 12n);
  await run(`keys import --name me --private ${KEY} --public ${WHALE}`);
  const fork = await startNode(`--fork ${url}`);
  for (const from of ["me", WHALE]) {
    const { status, stderr } = await run(`transfer bob 1 --url ${fork.url} --from ${from}`);
    expect([status, stderr.includes("valid on the network")]).toEqual([0, from === "me"]);
  }
  const fees = "--gas-limit 200000 --max-base-fee-per-gas 8 --priority-fee-per-gas 0";
  await run(`transaction create --nonce 2 ${fees} transfer --recipient ${WHALE} --amount 1`);
  const submit = `transaction submit --file tx.json --url ${fork.url} --keypair-name ${WHALE}`;
  expect(await run(submit)).toMatchObject({
    status: 0,
    stderr: expect.not.stringContaining("warning"),
  });
  expect((await stop(fork)).match(/is signed with a real key, so/g)).toHaveLength(1);
});

test("flags that do not go with a fork are refused, and make no folder", async () => {
  const { url } = await servedNode();
  const { json, path } = workspace();
  for (const [flags, words] of [
    [`${url} --data-dir data`, "takes no --data-dir"],
    [`${url} --v2`, "Leave out --v2"],
    ["nowhere", "Expected a URL"],
  ]) {
    const refusal = { status: 2, error: expect.stringContaining(words) };
    expect(await json(`node --port 0 --fork ${flags}`)).toEqual(refusal);
  }
  expect(readdirSync(path())).not.toContain("data");
});

test("snapshots that differ only in which of the origin's keys was deleted stay apart", async () => {
  const { contract, gateway } = await origin();
  const client = new Client((await workspace().startNode(`--fork ${gateway.url}`)).url);
  const [count, link] = [Uint8Array.of(0), Uint8Array.of(1, 1, 0, 0, 0)];
  const held = async () => [
    (await client.storage(contract.address, count)) !== undefined,
    (await client.storage(contract.address, link)) !== undefined,
  ];
  await client.setTime(2_000_000_000);
  const start = await client.snapshot();
  await client.setStorage(contract.address, count, new Uint8Array());
  const withoutCount = await client.snapshot();
  await client.revert(start);
  await client.setStorage(contract.address, link, new Uint8Array());
  expect(await held()).toEqual([true, false]);
  await client.revert(withoutCount);
  expect(await held()).toEqual([false, true]);
});
