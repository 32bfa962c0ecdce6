import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test, vi } from "vitest";
import { replay } from "../../runtime/chain/replay.js";
import { Chain, decodeResult } from "../../runtime/index.js";
import { toBase64url } from "../../runtime/protocol/bytes.js";
import { WorldState } from "../../runtime/state/world-state.js";
import { probe } from "../devnet/support.js";

async function setUp(options = {}) {
  const chain = await Chain.create(options);
  const { address } = chain.deploy(probe.wasm);
  const ask = (method) => decodeResult(probe.abi, method, chain.call(address, method).returnValue);
  return { chain, address, ask };
}

test("a contract sees the height and time that were set", async () => {
  const { chain, ask } = await setUp();
  expect(ask("height")).toBe(2n);
  expect(Math.abs(ask("time") - Date.now() / 1000)).toBeLessThan(60);
  chain.setHeight(1_000_000n);
  chain.setTime(1234);
  expect([ask("height"), ask("time"), ask("time")]).toEqual([1_000_001n, 1234, 1234]);
  expect(chain.height()).toBe(1_000_003n);
  expect(() => chain.setTime(-1)).toThrow("Expected a u32");
  expect(() => chain.setHeight(5)).toThrow("Expected a u64");
});

test("a snapshot takes the height, the time and the latest block with it", async () => {
  const { chain, ask } = await setUp();
  chain.setTime(50);
  const [snapshot, block] = [chain.snapshot(), chain.block()];
  ask("add");
  chain.setTime(99);
  chain.revert(snapshot);
  expect([chain.height(), chain.time(), chain.block()]).toEqual([1n, 50, block]);
});

test("nothing is hashed until a contract asks for its parent", async () => {
  const { chain, ask } = await setUp();
  const stateHash = vi.spyOn(WorldState.prototype, "stateHash");
  for (let count = 0; count < 10; count++) ask("add");
  expect(stateHash).not.toHaveBeenCalled();
  const snapshot = chain.snapshot();
  const seen = toBase64url(ask("parent"));
  expect(stateHash).toHaveBeenCalledOnce();
  stateHash.mockRestore();
  chain.revert(snapshot);
  expect(chain.block().header).toMatchObject({ hash: seen, stateHash: chain.stateHash() });
});

test("asking for a block changes no later one", async () => {
  const hashes = [];
  for (const isCurious of [true, false]) {
    const chain = await Chain.create();
    chain.setTime(1);
    chain.transfer("bob", 1n);
    if (isCurious) chain.block();
    chain.transfer("bob", 1n);
    hashes.push(chain.block().header.hash);
  }
  expect(hashes[0]).toBe(hashes[1]);
});

test("old blocks are let go", async () => {
  setFlagsFromString("--expose-gc");
  const { chain, address } = await setUp();
  const old = new WeakRef(chain.call(address, "add"));
  chain.call(address, "fail");
  chain.call(address, "add");
  await new Promise(setImmediate);
  runInNewContext("gc")();
  expect(old.deref()).toBeUndefined();
});

test("epochs end when told, or at each multiple of their length", async () => {
  const manual = await setUp();
  manual.chain.setHeight(8639n);
  expect([manual.ask("height"), manual.chain.epoch()]).toEqual([8640n, 0n]);
  manual.chain.nextEpoch();
  expect(manual.chain.epoch()).toBe(1n);

  const { chain, ask } = await setUp({ epochLength: 3 });
  expect([ask("height"), ask("height"), ask("height"), ask("height")]).toEqual([2n, 4n, 5n, 7n]);
  expect(chain.epoch()).toBe(2n);
  await expect(Chain.create({ epochLength: 1 })).rejects.toThrow("2 or more blocks");
});

test("a block that is over half full raises the next one's fee", async () => {
  const { chain, address } = await setUp();
  chain.call(address, "spin", undefined, { gasLimit: 130_000_000n });
  const before = chain.balance("carol");
  const { gasUsed } = chain.send([], { from: "carol" });
  expect(before - chain.balance("carol")).toBe(9n * gasUsed);
});

test("a failure can be replayed later, from the state that it met", async () => {
  const { chain, address, ask } = await setUp();
  const succeeded = chain.call(address, "add");
  const add = { kind: "Call", target: address, method: "add" };
  const [, failed] = chain.send([add, { ...add, method: "fail" }]).outcomes;
  const failedView = chain.view(address, "add");
  ask("add");
  const stateHash = chain.stateHash();
  for (const outcome of [failed, failedView]) {
    const reads = [];
    const observer = { storageRead: (_, __, value) => reads.push([...value]) };
    expect(replay(outcome, { observer })).toEqual(outcome);
    expect(reads).toEqual([[1, 0, 0, 0]]);
  }
  expect(replay(succeeded, {})).toBeUndefined();
  expect(chain.stateHash()).toBe(stateHash);
});
