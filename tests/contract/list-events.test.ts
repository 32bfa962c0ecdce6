import { Chain, Client, defineContract, encodeArguments, listEvents, watchEvents } from "pchain-as";
import { accounts } from "pchain-as/testkit";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import Imitator from "../../build/imitator.client.js";
import Mint from "../../build/mint.client.js";
import { compile } from "../../compiler/index.js";
import { workspace } from "../cli/support.js";
import { servedNode } from "../devnet/support.js";
import { startOrigin } from "../fork/support.js";
import { project } from "../support/contracts.js";
import { startGateway } from "../support/gateway.js";
import { NETWORKS } from "./support.js";

const { alice, bob } = accounts;
const deployMint = (network) => Mint.deploy(network, { args: ["Hay", 10n] });
const amounts = (events) => events.map(({ fields }) => fields.amount);
const marked = (events) => events.map(({ fields, verified }) => [fields.amount, verified]);
const mintCommand = ({ address }, amount) => {
  const args = encodeArguments(Mint.abi, "mint", [bob, amount]);
  return { kind: "Call", target: address, method: "mint", arguments: args };
};

function silenceWarnings() {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  return warn;
}

const payer = await compile(
  project(`import { Address, emit, network } from "pchain-as/assembly";
  @event({ tag: 0, topic: ["to"] })
  class Paid { constructor(public to: Address, public amount: u64) {} }
  @contract
  export class Payer {
    @call pay(to: Address, amount: u64): void {
      emit(new Paid(to, amount));
      if (amount == 0) network.deferTopupDeposit(to, 1);
    }
  }`),
);

describe.each(NETWORKS)("on %s", (_, open) => {
  test("fields in a topic are read, and a deferred command that fails undoes its call", async () => {
    const contract = await defineContract(payer.abi, payer.wasm).deploy(await open());
    const { error, logs } = await contract.pay(bob, 0n).outcome();
    expect([error, logs.length]).toEqual([expect.stringContaining("The deferred"), 1]);
    await contract.pay(bob, 5n);
    expect(await listEvents(contract)).toMatchObject([{ fields: { to: bob, amount: 5n } }]);
  });

  test("events come in the chain's order, each with its place", async () => {
    const network = await open();
    const [token, twin] = [await Imitator.deploy(network), await Imitator.deploy(network)];
    const first = await token.mint(bob, 1n).outcome();
    await twin.mint(bob, 2n);
    const commands = [mintCommand(token, 3n), mintCommand(twin, 4n), mintCommand(token, 5n)];
    const second = await network.send(commands);
    const minted = (amount, height, { hash }, position) => {
      return {
        name: "Minted",
        fields: { to: bob, amount },
        height,
        hash,
        position,
        verified: true,
      };
    };
    const all = [minted(1n, 3n, first, 0), minted(3n, 5n, second, 0), minted(5n, 5n, second, 2)];
    expect(await listEvents(token)).toEqual(all);
    // The twin can call no other, so its events are not even in doubt.
    expect(await listEvents(token.as("bob"), { unverified: true })).toEqual(all);
    expect(await listEvents(token, { from: 3n, to: 3n })).toEqual(all.slice(0, 1));
    expect(await listEvents(token, { from: 4, name: "Minted" })).toEqual(all.slice(1));
    expect(await listEvents(token, { to: 2n })).toEqual([]);
    expect(await listEvents(token, { from: 6n })).toEqual([]);
  });

  test("a transaction that failed, a simulation and a view leave no event", async () => {
    const network = await open();
    const [token, mint] = [await Imitator.deploy(network), await deployMint(network)];
    const { outcomes } = await network.send([mintCommand(token, 1n), mintCommand(mint, 5000n)]);
    expect(outcomes.map(({ logs }) => logs.length)).toEqual([1, 1]);
    await token.estimate.mint(bob, 2n);
    await network.view(token.address, "mint", encodeArguments(Mint.abi, "mint", [bob, 0n]));
    expect(await listEvents(token, { from: 3n, unverified: true })).toEqual([]);
    const ofInit = await listEvents(mint, { unverified: true });
    expect(ofInit).toMatchObject([{ fields: { to: alice, amount: 10n }, height: 2n }]);
  });

  test("an imitation never passes for real, and what may be real is never dropped unsaid", async () => {
    const warn = silenceWarnings();
    const network = await open();
    const [token, mint] = [await Imitator.deploy(network), await deployMint(network)];
    await token.mint(bob, 7n);
    await mint.notify(token.address, bob);
    const everything = async (contract) => marked(await listEvents(contract, { unverified: true }));
    if (network instanceof Chain) {
      expect(await everything(token)).toEqual([7n, 999n].map((it) => [it, true]));
      expect(await everything(mint)).toEqual([10n, 1n].map((it) => [it, true]));
      return expect(warn).not.toHaveBeenCalled();
    }
    const doubtful = [10n, 999n, 1n].map((it) => [it, false]);
    expect(await everything(mint)).toEqual(doubtful);
    expect(await everything(token)).toEqual(doubtful.toSpliced(1, 0, [7n, true]));
    expect(amounts(await listEvents(token, { unverified: false }))).toEqual([7n]);
    expect(warn).not.toHaveBeenCalled();
    expect(amounts(await listEvents(token))).toEqual([7n]);
    expect(warn.mock.calls).toEqual([[expect.stringContaining("{ unverified: true }")]]);
  });

  test("on code that is not known, events are unverified unless it is trusted", async () => {
    const network = await open();
    // A custom section makes it code that no ABI describes.
    const { address } = await network.deploy(Uint8Array.of(...Imitator.wasm, 0, 2, 1, 108));
    const at = (options) => defineContract(Imitator.abi).at(network, address, options);
    await at().mint(bob, 5n);
    expect(marked(await listEvents(at(), { unverified: true }))).toEqual([[5n, false]]);
    expect(marked(await listEvents(at({ trustCode: true })))).toEqual([[5n, true]]);
  });

  test("bad input is refused", async () => {
    const token = await Imitator.deploy(await open());
    for (const [options, message] of [
      [{ from: 1n, to: 0n }, "from is 1, after to, 0."],
      [{ to: 2n }, "to is 2, but the latest block is at 1."],
      [{ from: 3n }, "from is 3, but the latest block is at 1."],
      [{ from: -1n }, "from must be a height"],
      [{ from: 0.5 }, "from must be a height"],
      [{ to: "latest" }, "to must be a height"],
      [{ to: 2n ** 64n }, "to must be a height"],
      [{ name: "Mined" }, 'Imitator has no event "Mined". It has Minted.'],
      [{ form: 1n }, "Did you mean from?"],
      [{ unverified: "no" }, "unverified must be true or false"],
      [{ signal: {} }, "signal must be an AbortSignal"],
    ]) {
      await expect(listEvents(token, options)).rejects.toThrow(message);
    }
    for (const wrong of [Imitator, token.address, undefined, Promise.resolve(token)]) {
      await expect(listEvents(wrong)).rejects.toThrow("what .at() or an awaited .deploy() gives");
    }
  });
});

/** A node whose `Mint` has emitted Minted at heights 1 and 4, and Listed at 3, among 200 blocks. */
async function busyNode(choose) {
  const { node, url } = await servedNode();
  const mint = await deployMint(new Client(url));
  node.mine();
  await mint.list(3);
  await mint.mint(bob, 2n);
  for (let height = 5; height < 200; height++) node.mine();
  const gateway = await startGateway(url, choose);
  const count = (path) => gateway.requests.filter((it) => it.replace("/v2", "") === path).length;
  const at = (abi = Mint.abi) => defineContract(abi).at(new Client(gateway.url), mint.address);
  return { at, count, gateway };
}

test("a block is fetched only if its bloom may hold the event", async () => {
  const { at, count, gateway } = await busyNode();
  const blocksRead = async (contract, name) => {
    gateway.requests.length = 0;
    const events = await listEvents(contract, { name, unverified: true });
    return [events.map(({ height }) => height), count("/block")];
  };
  expect(await blocksRead(at(), "Listed")).toEqual([[3n], 1]);
  expect(await blocksRead(at(), "Minted")).toEqual([[1n, 4n], 2]);
  expect(gateway.requests.length).toBeLessThan(220);

  // These read "Listed" as the tag "L", with or without a string after it.
  const tagged = (topicFields, ...fields) => {
    const listed = Mint.abi.events.find(({ name }) => name === "Listed");
    const event = { name: "L", tag: 76, topicFields, fields: [...fields, ...listed.fields] };
    return at({ ...Mint.abi, events: [event] });
  };
  expect(await blocksRead(tagged(["rest"], { name: "rest", type: "string" }))).toEqual([[3n], 3]);
  expect(await blocksRead(tagged([]))).toEqual([[], 0]);
});

test("at most eight requests are open, and none is made after a cancel", async () => {
  let [open, most, isStuck] = [0, 0, false];
  const controller = new AbortController();
  const { at, gateway } = await busyNode(async ({ name }) => {
    most = Math.max(most, ++open);
    if (isStuck && name === "block_hash_by_height") {
      if (open === 8) controller.abort(new Error("Enough"));
      return new Promise(() => {});
    }
    await new Promise(setImmediate);
    open--;
  });
  await listEvents(at(), { unverified: true });
  isStuck = true;
  const { signal } = controller;
  await expect(listEvents(at(), { signal })).rejects.toThrow("Enough");
  const made = gateway.requests.length;
  await expect(listEvents(at(), { signal })).rejects.toThrow("Enough");
  expect([most, gateway.requests.length]).toEqual([8, made]);
});

test("a listing outlasts failures that pass, and gives no part of itself after others", async () => {
  let [turn, status] = [0, 503];
  const { at } = await busyNode(({ name }) => {
    if (name === "block" || name === "state") return turn++ % 3 === 0 ? { status } : undefined;
  });
  expect(await listEvents(at(), { unverified: true })).toHaveLength(3);
  status = 403;
  await expect(listEvents(at(), { unverified: true })).rejects.toThrow("status 403");
});

test("a Chain forgets what a revert undid, and has it again after a revert forward", async () => {
  const chain = await Chain.create();
  const token = await Imitator.deploy(chain);
  const empty = chain.snapshot();
  await token.mint(bob, 1n);
  const full = chain.snapshot();
  chain.revert(empty);
  await token.mint(bob, 2n);
  expect(amounts(await listEvents(token))).toEqual([2n]);
  chain.revert(full);
  expect(amounts(await listEvents(token))).toEqual([1n]);
});

test("a fork has only its own events, and says so to whoever asks for earlier ones", async () => {
  const origin = await startOrigin();
  const { address } = await Imitator.deploy(origin.client);
  await Imitator.at(origin.client, address).mint(bob, 1n);
  const forkedNode = await workspace().startNode([], "--fork", origin.url);
  for (const network of [await Chain.create({ fork: origin.url }), new Client(forkedNode.url)]) {
    const token = Imitator.at(network, address);
    await token.mint(bob, 2n);
    expect(amounts(await listEvents(token))).toEqual([2n]);
    for (const options of [{ from: 2n }, { to: 2n }]) {
      await expect(listEvents(token, options)).rejects.toThrow("only from height 3 on");
    }
    const heard = [];
    const hear = (it) => heard.push(it.message ?? it.fields.amount);
    onTestFinished(watchEvents(token, hear, { from: 0n, onError: hear }));
    await vi.waitUntil(() => heard.length === 2, 20_000);
    expect(heard).toEqual([expect.stringContaining("only from height 3 on"), 2n]);
  }
});
