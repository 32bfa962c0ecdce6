import { describe, expect, onTestFinished, test, vi } from "vitest";
import { developmentSigner } from "../../runtime/chain/accounts.js";
import { Chain, Client, defineContract } from "../../runtime/index.js";
import { startNode } from "../../runtime/workspace/start-node.js";
import { workspace } from "../cli/support.js";
import { address, probe, servedNode, signed } from "./support.js";

const Probe = defineContract(probe.abi, probe.wasm);
const U32_MAX = 2 ** 32 - 1;

async function started(options = {}) {
  const running = await startNode({ port: 0, ...options });
  onTestFinished(running.close);
  return { ...running, client: new Client(running.url) };
}

/** Each block names its parent, and the hash of the state that it leaves. */
function expectConsistent({ history }) {
  for (let height = 1n; height <= history.head().height; height++) {
    const { header, transactions } = history.block(height);
    expect(header.justify.block).toBe(history.block(height - 1n).header.hash);
    expect(history.heightOf(header.hash)).toBe(height);
    expect(history.openState(header).stateHash()).toBe(header.stateHash);
    if (!transactions[0] || transactions[0].commands[0].kind === "NextEpoch") continue;
    const again = history.reopen(height);
    for (const transaction of transactions) again.add(transaction, {});
    expect(again.state.stateHash()).toBe(header.stateHash);
  }
}

describe.each([
  ["v1", "memory"],
  ["v2", "a folder"],
])("on %s, in %s", (protocol, place) => {
  const start = () =>
    started({ protocol, dataDir: place === "memory" ? undefined : workspace().path("data") });

  test("the controls leave the state that they leave on a Chain", async () => {
    const { client, node } = await start();
    const story = async (network) => {
      await network.setTime(5000);
      const contract = await Probe.deploy(network);
      await network.setBalance("bob", 7n);
      await contract.storage.count.set(41);
      const first = await network.snapshot();
      const seen = [await contract.add(), await contract.time(), await network.time()];
      await network.setTime(10);
      await network.setCode(address("erin"), probe.wasm);
      seen.push(await network.nextEpoch(), await network.epoch());
      const second = await network.snapshot();
      for (const snapshot of [first, first, second, first, second]) {
        await network.revert(snapshot);
        seen.push(await contract.add(), await contract.time(), await network.stateHash());
      }
      return [
        ...seen,
        await network.balance("bob"),
        await Probe.at(network, address("erin")).add(),
      ];
    };
    const seen = await story(client);
    expect(seen.slice(0, 3)).toEqual([42, 5000, 5000]);
    expect(seen).toEqual(await story(await Chain.create({ protocol })));
    expectConsistent(node);
  });

  test("a revert takes later blocks, receipts and waiting transactions away", async () => {
    const { client, node } = await start();
    const contract = await Probe.deploy(client);
    const [before, kept] = [await client.snapshot(), await client.block()];
    const failed = await client.call(contract.address, "fail");
    const [after, lost] = [await client.snapshot(), await client.block()];
    const receipt = await client.receipt(failed.hash);
    node.submit(signed({ protocol, nonce: 9n }));

    await client.revert(before.id);
    expect([await client.height(), await client.block()]).toEqual([before.height, kept]);
    expect(await client.block(lost.header.height)).toBeUndefined();
    expect(await client.block(lost.header.hash)).toBeUndefined();
    expect(await client.receipt(failed.hash)).toBeUndefined();
    expect(node.waiting()).toEqual([]);
    expect(await contract.add()).toBe(1);

    await client.revert(after);
    expect([await client.block(), await client.receipt(failed.hash)]).toEqual([lost, receipt]);
    expect(receipt.outcomes[0].error).toBeTruthy();
    expectConsistent(node);
  });
});

test("a dry run sees the time that was set", async () => {
  const { client } = await started();
  const { address: target } = await client.deploy(probe.wasm);
  await client.setTime(77);
  const { outcomes } = await client.simulate([{ kind: "Call", target, method: "time" }]);
  expect([...outcomes[0].returnValue]).toEqual([77, 0, 0, 0]);
});

test("a running clock may start in the past, goes on, and stops at the top of a u32", async () => {
  vi.useFakeTimers({ toFake: ["Date"], now: 2_000_000_000_000 });
  onTestFinished(() => void vi.useRealTimers());
  const { client } = await started();
  const stamp = async () => (await client.mine(), (await client.block()).header.timestamp);
  expect(await stamp()).toBe(2_000_000_000);
  await client.setTime(1000, { running: true });
  expect([await stamp(), await stamp()]).toEqual([1000, 1001]);
  vi.setSystemTime(2_000_000_060_000);
  expect(await stamp()).toBe(1060);
  await client.setTime(U32_MAX, { running: true });
  expect([await stamp(), await stamp()]).toEqual([U32_MAX, U32_MAX]);
  expect((await client.transfer("bob", 1n)).exitCode).toBe("Success");
});

test("mining takes what waits, and ends the epochs on the way", async () => {
  const { client, node } = await started({ blockTime: 86_400, epochLength: 4 });
  for (const nonce of [0n, 1n]) node.submit(signed({ nonce }));
  await client.setBalance("carol", 1n);
  expect(node.waiting()).toHaveLength(2);
  await client.mine(10n);
  expect((await client.block(2n)).transactions).toHaveLength(2);
  expect([await client.height(), await client.epoch()]).toEqual([11n, 2n]);
  await client.setBalance("carol", 2n);
  expect([await client.height(), await client.epoch()]).toEqual([13n, 3n]);
  expectConsistent(node);
});

test("an epoch's end lets the validator's waiting transaction go", async () => {
  const { client, node } = await started();
  const waiting = signed({ from: "validator", nonce: 1n });
  node.submit(waiting);
  await client.nextEpoch();
  expect(await client.receipt(waiting.hash)).toBeDefined();
});

test("the clock and snapshots outlast a restart, and are shared with another node", async () => {
  const dataDir = workspace().path("data");
  const first = await startNode({ port: 0, dataDir });
  await new Client(first.url).setTime(123);
  const snapshot = await new Client(first.url).snapshot();
  await first.close();
  const [one, other] = [await started({ dataDir }), await started({ dataDir })];
  await one.client.transfer("bob", 1n);
  expect((await other.client.block(1n)).header.timestamp).toBe(123);
  await other.client.revert(snapshot);
  expect([await one.client.height(), await one.client.nonce("alice")]).toEqual([0n, 0n]);
});

test("bad input is named, and changes nothing", async () => {
  const { client, url } = await started();
  const foreign = await (await started()).client.snapshot();
  const cases = [
    [() => client.setTime(Date.now()), "whole seconds since 1970, from 0 to 4294967295"],
    [() => client.setTime(-1), "whole seconds"],
    [() => client.setTime(1, { run: true }), "run"],
    [() => client.mine(0), "1 to 10000 blocks"],
    [() => client.mine(2n ** 70n), "1 to 10000 blocks"],
    [() => client.mine("2"), "1 to 10000 blocks"],
    [() => client.setBalance("bob", 2n ** 64n), "balance"],
    [() => client.setBalance("nobody", 1n), "Expected an address"],
    [() => client.setStorage(address("bob"), new Uint8Array(40_000), Uint8Array.of(1)), "at most"],
    [() => client.setCode(address("bob"), Uint8Array.of(1)), "refused"],
    [() => client.revert(foreign), "has no snapshot"],
    [() => client.revert("x".repeat(5000)), "has no snapshot"],
    [() => client.revert(undefined), "Expected a snapshot"],
  ];
  for (const [act, message] of cases) await expect(act()).rejects.toThrow(message);
  const post = (body) => fetch(`${url}/control`, { method: "POST", body: Uint8Array.from(body) });
  expect((await post([99])).status).toBe(400);
  expect((await post([4, 255, 255, 255, 255])).status).toBe(400);
  expect((await fetch(`${url}/control`)).status).toBe(405);
  expect(await client.height()).toBe(0n);
});

test("any address sends only where the node allows it, and a wrong signature never does", async () => {
  const stranger = Buffer.alloc(32, 7).toString("base64url");
  const strict = new Client((await servedNode()).url);
  await expect(strict.transfer("bob", 1n, { from: stranger })).rejects.toThrow("no key");

  const { client, node } = await started({ impersonate: true });
  await client.setBalance(stranger, 10n ** 10n);
  const { hash } = await client.transfer("bob", 1n, { from: stranger });
  const [keyless] = (await client.block()).transactions;
  expect(keyless).toMatchObject({ hash, signer: stranger });
  expect(() => node.submit({ ...keyless, nonce: 1n })).toThrow("signature");
  const forged = { ...signed(), signer: developmentSigner("bob").address };
  expect(() => node.submit(forged)).toThrow("signature");
  const { node: other } = await servedNode();
  expect(() => other.submit(keyless)).toThrow("signature");
});
