// How a fork reads its origin, and what it does when it cannot.
import { expect, test } from "vitest";
import { openFork as openInBrowser } from "../../runtime/chain/no-fork.js";
import { ForkError } from "../../runtime/chain/fork.js";
import { Chain, defineContract } from "../../runtime/index.js";
import { toBase64url } from "../../runtime/protocol/bytes.js";
import { testChain } from "../../testkit/index.js";
import { address, probe, servedNode } from "../devnet/support.js";
import { deployProbe, number, startOrigin, threadedGateway, warnings } from "./support.js";

const stranger = (byte) => toBase64url(new Uint8Array(32).fill(byte));
const COUNT = Uint8Array.of(0);

async function forkBehindGateway({ links = 0, timeout = undefined, ...options } = {}) {
  const origin = await startOrigin();
  const target = await deployProbe(origin.client, links);
  const gateway = await threadedGateway(origin.url);
  const chain = await Chain.create({ ...options, fork: { url: gateway.url, timeout } });
  return { ...origin, target, gateway, chain };
}

test("each thing is read once, through snapshots too, and nothing is ever submitted", async () => {
  const { chain, client, gateway, target } = await forkBehindGateway({ links: 5 });
  const height = await client.height();
  const start = chain.snapshot();
  const work = () => {
    expect(chain.call(target, "follow", [number(0)]).returnValue).toEqual(number(5));
    chain.transfer(stranger(1), 5n);
    chain.call(chain.deploy(probe.wasm).address, "add");
    chain.nextEpoch();
    chain.setStorage(target, COUNT, new Uint8Array());
    expect(chain.storage(target, COUNT)).toBeUndefined();
    expect(chain.call(target, "add").returnValue).toEqual(number(1));
    chain.revert(start);
    expect(chain.storage(target, COUNT)).toEqual(number(1));
  };
  work();
  const paths = new Set(gateway.requests());
  expect([...paths].sort()).toEqual([
    "/block_header",
    "/block_header/v2",
    "/highest_committed_block",
    "/state",
  ]);
  work();
  expect(gateway.requests()).toEqual([]);
  expect([await client.height(), await client.balance(stranger(1))]).toEqual([height, 0n]);
  const plain = await Chain.create();
  expect(plain.fork).toBeUndefined();
  expect(() => plain.revert(start)).toThrow("another chain's");
});

test("a read that fails is an error, changes nothing, and can be made again", async () => {
  const { chain, gateway, target } = await forkBehindGateway({ links: 40, epochLength: 3 });
  const ahead = chain.snapshot();
  chain.nextEpoch();
  chain.call(target, "follow", [number(38)]);
  chain.revert(ahead);
  const seen = () => [chain.height(), chain.epoch(), chain.nonce("alice"), chain.balance("alice")];
  const before = seen();
  for (const [fault, message] of [
    [{ status: 500, body: "Oops" }, "status 500. Oops"],
    [{ status: 404 }, "status 404"],
    [{ status: 200, body: "<html>" }, "as a ParallelChain node does"],
    [{ drop: true }, "Cannot reach"],
    [{ repeat: true }, "other state than was asked for"],
  ]) {
    gateway.plan({ ...fault, after: 3 });
    const follow = () => chain.call(target, "follow", [number(0)]);
    expect(follow).toThrow(
      expect.objectContaining({ name: "ForkError", message: expect.stringContaining(message) }),
    );
    expect(seen()).toEqual(before);
  }
  gateway.plan({ status: 503, times: 2 });
  expect(chain.call(target, "follow", [number(0)]).returnValue).toEqual(number(40));
  expect(chain.epoch()).toBe(1n);
  gateway.plan({ redirect: true });
  expect(chain.balance(stranger(2))).toBe(0n);
});

test("a slow origin does not use up a call's time, and a silent one times out", async () => {
  const options = { links: 12, limits: { milliseconds: 1000 }, timeout: 2000 };
  const { chain, gateway, target } = await forkBehindGateway(options);
  gateway.plan({ delay: 100 });
  // Each inner call looks at the clock.
  const commands = [
    { kind: "Call", target, method: "add_to", arguments: [Buffer.from(target, "base64url")] },
    { kind: "Call", target, method: "follow", arguments: [number(0)] },
  ];
  expect(chain.send([...commands, commands[0]]).exitCode).toBe("Success");
  gateway.plan({ hang: true });
  expect(() => chain.balance(stranger(1))).toThrow("did not answer in 2 s");
});

test("a fork says once that its origin has moved, and refuses another chain", async () => {
  const warned = warnings();
  const { chain, client, gateway, target } = await forkBehindGateway();
  const { height, hash: blockHash } = (await client.block()).header;
  chain.code(target);
  await client.call(target, "add");
  expect(chain.fork).toEqual({ url: gateway.url, height, blockHash, hasMoved: false });
  expect(chain.storage(target, COUNT)).toEqual(number(2));
  chain.balance(stranger(1));
  expect([chain.fork.hasMoved, chain.height()]).toEqual([true, height]);
  chain.stateHash();
  chain.stateHash();
  expect(warned).toEqual([
    expect.stringContaining(`moved on from block ${height}`),
    expect.stringContaining("state roots and block hashes cannot match"),
  ]);
  gateway.plan({ target: (await startOrigin()).url });
  expect(() => chain.balance(stranger(2))).toThrow(`does not have block ${height}`);
});

test("any address can be acted as, with the balance that it has", async () => {
  const { url, client } = await startOrigin();
  const target = await deployProbe(client);
  const [poor, penniless] = [stranger(1), stranger(2)];
  await client.transfer(poor, 10_000_000n);
  const chain = await Chain.create({ fork: url });
  expect(chain.transfer(penniless, 7n, { from: poor }).exitCode).toBe("Success");
  expect([chain.nonce(poor), chain.balance(penniless)]).toEqual([1n, 7n]);
  expect(() => chain.transfer(poor, 1, { from: poor })).toThrow(/bigint/);

  const test = await testChain({ fork: url });
  const counter = defineContract(probe.abi, probe.wasm).at(test, target);
  expect(await counter.with({ from: penniless }).add()).toBe(2);
  test.transfer(penniless, 10_000_000n, { from: poor });
  expect([test.balance(poor), test.balance(penniless)]).toEqual([0n, 10_000_000n]);
  expect(test.balance("alice")).toBe(await client.balance(address("alice")));
});

test("the end of an epoch takes a few requests, however many have staked", async () => {
  const { url, client } = await startOrigin("v1", "--epoch-length 10");
  const operator = address("validator");
  const commands = [
    { kind: "CreateDeposit", operator, balance: 10n ** 12n, autoStakeRewards: true },
    { kind: "StakeDeposit", operator, maxAmount: 10n ** 12n },
  ];
  const gateway = await threadedGateway(url);
  const requestsOfEpoch = async (...names) => {
    for (const from of names) await client.send(commands, { from });
    const epoch = await client.epoch();
    while ((await client.epoch()) < epoch + 2n) await client.transfer("bob", 1n);
    const chain = await Chain.create({ fork: gateway.url });
    chain.balance(stranger(1));
    gateway.requests();
    expect(chain.nextEpoch().exitCode).toBe("Success");
    return gateway.requests().length;
  };
  const withTwo = await requestsOfEpoch("alice", "bob");
  expect(await requestsOfEpoch("carol", "dave", "erin", "frank", "grace", "heidi")).toBe(withTwo);
});

test("what cannot be forked is refused at once", async () => {
  const { url: own } = await servedNode();
  const { url, node } = await startOrigin();
  for (const [options, message] of [
    [{ fork: own }, "This very thread serves it"],
    [{ fork: url, protocol: "v2" }, "The origin runs v1"],
    [{ fork: "" }, "Expected a URL"],
    [{ fork: null }, "must be a URL or an object"],
    [{ fork: {} }, "needs a url, a file, or both"],
    [{ fork: { url, flie: "a" } }, "Did you mean file?"],
    [{ fork: { url, file: "" } }, "fork.file must be a path"],
    [{ fork: { url, timeout: 0 } }, "fork.timeout must be"],
  ]) {
    await expect(Chain.create(options)).rejects.toThrow(message);
  }
  node.child.kill();
  await node.ended;
  await expect(Chain.create({ fork: url })).rejects.toThrow(ForkError);
  await expect(openInBrowser(url)).rejects.toThrow("A page cannot fork");
});
