import { execFile } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { Chain, ChainResetError, Client, encodeArguments } from "pchain-as";
import { listEvents, watchEvents } from "pchain-as";
import { accounts } from "pchain-as/testkit";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import Imitator from "../../build/imitator.client.js";
import { developmentSigner } from "../../runtime/chain/accounts.js";
import { logHistoryOf } from "../../runtime/chain/log-history.js";
import { servedNode } from "../devnet/support.js";
import { seededFaults, seededRandom, startGateway } from "../support/gateway.js";
import { NETWORKS } from "./support.js";

const { bob } = accounts;
const until = (check) => vi.waitFor(check, { timeout: 20_000, interval: 5 });

/** The amounts that a watcher is given, and the errors that it is told of. */
function watch(contract, options = {}, listener = undefined) {
  const [seen, errors] = [[], []];
  const onEvent = (event) => (seen.push(event.fields.amount), listener?.(event));
  const onError = (error) => errors.push(error);
  const stop = watchEvents(contract, onEvent, { interval: 5, onError, ...options });
  onTestFinished(stop);
  return { seen, errors, stop, sees: (amounts) => until(() => expect(seen).toEqual(amounts)) };
}

/** Mines one transaction that mints each amount, with no request to the node. */
function mintOn(node, target, ...amounts) {
  const commands = amounts.map((amount) => {
    const args = amount === "fail" ? [] : encodeArguments(Imitator.abi, "mint", [bob, amount]);
    return { kind: "Call", target, method: "mint", arguments: args };
  });
  node.send(commands, developmentSigner("alice"));
}

describe.each(NETWORKS)("on %s", (_, open) => {
  test("a watcher begins now or at a height, and ends when it is stopped", async () => {
    const token = await Imitator.deploy(await open());
    await token.mint(bob, 1n);
    await token.mint(bob, 2n);
    const events = [];
    const [past, future] = [
      watch(token, { from: 0 }, (it) => events.push(it)),
      watch(token, { from: 5n }),
    ];
    const once = watch(token, { from: 3n }, () => once.stop());
    await token.estimate.mint(bob, 9n);
    await token.mint(bob, 3n);
    await token.mint(bob, 4n);
    await past.sees([1n, 2n, 3n, 4n]);
    await future.sees([4n]);
    expect([once.seen, past.errors]).toEqual([[2n], []]);
    expect(events).toEqual(await listEvents(token));
  });

  test("an async listener is waited for, and one that throws loses no later event", async () => {
    const token = await Imitator.deploy(await open());
    for (const amount of [1n, 2n, 3n]) await token.mint(bob, amount);
    const steps = [];
    const { errors } = watch(token, { from: 0n }, ({ fields: { amount } }) => {
      if (amount === 1n) throw new Error("at once");
      steps.push(`begin ${amount}`);
      return sleep(5).then(() => {
        steps.push(`end ${amount}`);
        if (amount === 2n) throw new Error("later");
      });
    });
    await until(() => expect(steps).toEqual(["begin 2", "end 2", "begin 3", "end 3"]));
    expect(errors.map(({ message }) => message)).toEqual(["at once", "later"]);
  });
});

test("bad input is refused at once", async () => {
  const token = await Imitator.deploy(await Chain.create());
  expect(() => watchEvents(token, { from: 1n })).toThrow("The listener must be a function");
  for (const [options, message] of [
    [{ to: 5n }, 'has no field "to"'],
    [{ interval: 0 }, "interval must be from 1"],
    [{ onError: "log" }, "onError must be a function"],
    [{ name: "Burnt" }, "has no event"],
  ]) {
    expect(() => watchEvents(token, () => {}, options)).toThrow(message);
  }
});

describe("on a Chain", () => {
  test("an event arrives before its call resolves, and a revert is told", async () => {
    const chain = await Chain.create();
    const token = await Imitator.deploy(chain);
    await token.mint(bob, 1n);
    const { seen, errors, sees } = watch(token);
    await token.mint(bob, 2n);
    expect(seen).toEqual([2n]);
    const snapshot = chain.snapshot();
    await token.mint(bob, 3n);
    chain.revert(snapshot);
    await token.mint(bob, 4n);
    await sees([2n, 3n, 4n]);
    expect(errors).toEqual([new ChainResetError(4n)]);
  });

  test("old logs make room, and whoever would need them is told", async () => {
    const chain = await Chain.create();
    const token = await Imitator.deploy(chain);
    let release;
    const blocked = new Promise((resolve) => (release = resolve));
    const [keepsUp, fallsBehind] = [watch(token), watch(token, {}, () => blocked)];
    const outcomes = [{ logs: [{ topic: Uint8Array.of(), value: new Uint8Array(2 ** 24) }] }];
    for (const amount of [1n, 2n, 3n, 4n]) {
      await token.mint(bob, amount);
      // As if that block had also logged all that a chain promises to keep.
      logHistoryOf(chain).add(chain.height(), { hash: "" }, { exitCode: "Success", outcomes });
    }
    release();
    await expect(listEvents(token)).rejects.toThrow("has dropped those up to height 3");
    expect(() => watch(token, { from: 3n })).toThrow("has dropped");
    expect(await listEvents(token, { from: 4n })).toHaveLength(2);
    await fallsBehind.sees([1n, 3n, 4n]);
    expect([keepsUp.seen, keepsUp.errors]).toEqual([[1n, 2n, 3n, 4n], []]);
    expect(fallsBehind.errors).toMatchObject([{ message: expect.stringContaining("has dropped") }]);
  });
});

describe("through a gateway", () => {
  async function gated(choose, protocol = "v1") {
    const { node, url } = await servedNode({ protocol });
    const direct = await Imitator.deploy(new Client(url));
    const gateway = await startGateway(url, choose);
    return { node, direct, token: Imitator.at(new Client(gateway.url), direct.address) };
  }

  test.each([1, 2, 3, 4, 5, 6, 7, 8])("faults lose and repeat nothing (seed %i)", async (seed) => {
    const [random, faults] = [seededRandom(seed), seededFaults(seed)];
    let [downFor, onRequest] = [0, () => {}];
    const choose = (request) => {
      onRequest();
      if (downFor > 0 && downFor--) return random() < 0.5 ? { drop: true } : { status: 502 };
      if (random() < 0.01) downFor = 30;
      if (random() > 0.9 && /^block(_header)?$/.test(request.name)) return { body: Buffer.of(0) };
      // A node that always lags would never show the last block.
      return random() < 0.8 ? faults(request) : undefined;
    };
    const { node, token } = await gated(choose, seed % 2 ? "v1" : "v2");
    const model = [];
    const step = () => {
      const [next, kind] = [BigInt(model.length), random()];
      if (kind < 0.4) return node.mine();
      if (kind < 0.5) return mintOn(node, token.address, 999n, "fail");
      const amounts = kind < 0.8 ? [next] : [next, next + 1n];
      mintOn(node, token.address, ...amounts);
      model.push(...amounts);
    };
    for (let count = 0; count < 20; count++) step();
    onRequest = () => model.length < 40 && random() < 0.3 && step();
    const { seen, errors } = watch(token, { from: 0n, interval: 1 });
    await until(() => expect(seen.length).toBeGreaterThanOrEqual(Math.max(40, model.length)));
    expect(seen).toEqual(model);
    expect(errors.filter((error) => error instanceof ChainResetError)).toEqual([]);
  });

  test("with no height, it gives nothing earlier, and a call cannot overtake its start", async () => {
    let isFirst = true;
    const { direct, token } = await gated(async () => {
      if (!isFirst) return;
      isFirst = false;
      await sleep(150);
    });
    await direct.mint(bob, 1n);
    // With its clock stopped, the watcher finds any answer prompt.
    vi.useFakeTimers({ toFake: ["Date", "setTimeout", "clearTimeout"] });
    onTestFinished(() => vi.useRealTimers());
    const { sees } = watch(token);
    await token.mint(bob, 2n);
    await sees([2n]);
  });

  test("an outage just after the first answer does not move the start", async () => {
    let headers = 0;
    // The first two are of the latest block, and the next is of the one that the watch starts from.
    const { direct, token } = await gated(({ name }) =>
      name === "block_header" && ++headers > 2 && headers < 12 ? { status: 503 } : undefined,
    );
    await direct.mint(bob, 1n);
    vi.useFakeTimers({ toFake: ["Date"] });
    onTestFinished(() => vi.useRealTimers());
    const { sees, errors } = watch(token);
    await until(() => expect(errors).toHaveLength(1));
    await direct.mint(bob, 2n);
    await sees([2n]);
  });

  test("an outage is told once, and misses nothing though it began before the watch", async () => {
    let [isDown, refused] = [true, 0];
    const { direct, token } = await gated(() =>
      isDown && ++refused ? { status: 503 } : undefined,
    );
    const { sees, errors } = watch(token);
    await direct.mint(bob, 1n);
    await until(() => expect(refused).toBeGreaterThan(5));
    isDown = false;
    await sees([1n]);
    expect(errors).toMatchObject([{ status: 503 }]);
  });

  test("a stopped watcher keeps no process alive, though the node never answers", async () => {
    const { url } = await startGateway("", () => new Promise(() => {}));
    const script = `import { Client, defineContract, watchEvents } from "pchain-as";
      const token = defineContract(${JSON.stringify(Imitator.abi)}).at(new Client("${url}"), "${bob}");
      const stop = watchEvents(token, () => {}, { interval: 3600000 });
      setTimeout(() => (stop(), setTimeout(() => process.exit(1), 10000).unref()), 600);`;
    const run = promisify(execFile)(process.execPath, ["--input-type=module", "-e", script]);
    expect(await run).toEqual({ stdout: "", stderr: "" });
  });
});

test("a late first answer misses nothing, though the node's clock is behind", async () => {
  const { node, url } = await servedNode();
  const token = await Imitator.deploy(new Client(url));
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => vi.useRealTimers());
  await new Client(url).setTime(1000);
  node.mine();
  await new Client(url).setTime(2000);
  const { sees } = watch(token);
  mintOn(node, token.address, 1n);
  vi.setSystemTime(Date.now() + 600);
  await sees([1n]);
});

describe("a node that has other blocks than before", () => {
  test("a restart is told while the new chain is still shorter", async () => {
    let { node, url } = await servedNode();
    const gateway = await startGateway({ toString: () => url });
    const token = await Imitator.deploy(new Client(gateway.url));
    for (let count = 0; count < 10; count++) node.mine();
    const watchers = [watch(token, { from: 12n }), watch(token)];
    for (const amounts of [[1n], [1n, 2n]]) {
      await token.mint(bob, amounts.at(-1));
      for (const { sees } of watchers) await sees(amounts);
    }

    ({ node, url } = await servedNode());
    const [fromHeight, fromNow] = watchers;
    await until(() => expect(fromHeight.errors.join()).toContain("at height 0, but was at 13"));
    node.mine();
    await Imitator.deploy(new Client(url));
    mintOn(node, token.address, 3n);
    await fromNow.sees([1n, 2n, 3n]);
    expect(fromNow.errors).toContainEqual(expect.any(ChainResetError));
    await until(() => expect(fromHeight.errors).toContainEqual(new ChainResetError(12n)));
  });

  test.each([1, 2, 3])(
    "amid reverts and faults, its user ends up right (seed %i)",
    async (seed) => {
      const [random, faults] = [seededRandom(seed), seededFaults(seed)];
      const { node, url } = await servedNode();
      const { address } = await Imitator.deploy(new Client(url));
      let [steps, model, held] = [0, [], []];
      const snapshots = [];
      function step() {
        const kind = random();
        if (kind < 0.15) snapshots.push({ ...node.control({ kind: "Snapshot" }), model });
        else if (kind < 0.3 && snapshots.length > 0) {
          const [snapshot] = snapshots.splice(Math.floor(random() * snapshots.length));
          node.control({ kind: "Revert", id: snapshot.id });
          model = snapshot.model;
        } else if (kind < 0.5) node.mine();
        else {
          mintOn(node, address, BigInt(steps));
          model = [...model, BigInt(steps)];
        }
        // Only a chain that has outgrown the old one is certain to be told from a lag.
        if (++steps === 40) for (let count = 0; count < 40; count++) node.mine();
      }
      const gateway = await startGateway(url, (request) => {
        while (steps < 40 && random() < 0.25) step();
        return random() < 0.5 ? faults(request) : undefined;
      });
      function onError(error) {
        if (error instanceof ChainResetError) held = held.filter((it) => it.height < error.height);
      }
      const token = Imitator.at(new Client(gateway.url), address);
      watch(token, { from: 0n, interval: 1, onError }, (event) => held.push(event));
      await until(() => expect([steps, held.map((it) => it.fields.amount)]).toEqual([40, model]));
    },
  );

  test("after a revert, only what took the place of undone blocks is given", async () => {
    const client = new Client((await servedNode()).url);
    const token = await Imitator.deploy(client);
    await token.mint(bob, 1n);
    const snapshot = await client.snapshot();
    await token.mint(bob, 2n);
    await token.mint(bob, 3n);
    const { sees, errors } = watch(token, { from: 0n });
    await sees([1n, 2n, 3n]);
    await client.revert(snapshot);
    await token.mint(bob, 4n);
    await sees([1n, 2n, 3n, 4n]);
    expect(errors.filter((it) => it instanceof ChainResetError)).toEqual([new ChainResetError(3n)]);
  });
});
