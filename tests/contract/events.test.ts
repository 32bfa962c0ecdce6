import { deepStrictEqual } from "node:assert";
import { createHash } from "node:crypto";
import { Chain, Client, defineContract, encodeArguments } from "pchain-as";
import { accounts, testChain, trace } from "pchain-as/testkit";
import { describe, expect, test } from "vitest";
import Imitator from "../../build/imitator.client.js";
import Mint from "../../build/mint.client.js";
import { servedNode } from "../devnet/support.js";
import { NETWORKS } from "./support.js";

const { alice, bob } = accounts;
const minted = (amount) => ({ name: "Minted", fields: { to: bob, amount } });
const eventsOf = async (call) => {
  const { events, unverifiedEvents } = await call.outcome();
  return { events, unverifiedEvents };
};

async function deployBoth(network) {
  return [await Mint.deploy(network, { args: ["Hay", 10n] }), await Imitator.deploy(network)];
}

const chain = await testChain();
const [mint, imitator] = await deployBoth(chain);

describe.each(NETWORKS)("on %s", (_, open) => {
  test("a callee's imitation is never the contract's own event", async () => {
    const network = await open();
    const [mint, imitator] = await deployBoth(network);
    const call = mint.notify(imitator.address, bob);
    expect((await call.outcome()).logs).toHaveLength(2);
    if (network instanceof Client) {
      const unverifiedEvents = [minted(999n), minted(1n)];
      expect(await eventsOf(call)).toEqual({ events: [], unverifiedEvents });
      for (const either of [expect(call), expect(call).not]) {
        await expect(either.toEmit("Minted", { amount: 999n })).rejects.toThrow("not certain");
      }
    } else {
      expect(await eventsOf(call)).toEqual({ events: [minted(1n)], unverifiedEvents: [] });
      await expect(call).not.toEmit("Minted", { amount: 999n });
      await expect(call).toEmit("Minted", { amount: 999n }, imitator);
      await expect(call).not.toEmit("Minted", { amount: 1n }, imitator);
    }
  });

  test("a contract that can call no other is certain to be the emitter", async () => {
    const call = (await Imitator.deploy(await open())).mint(bob, 5n);
    expect(await eventsOf(call)).toEqual({ events: [minted(5n)], unverifiedEvents: [] });
    expect(await call.outcome()).toMatchObject({ events: [minted(5n)] });
    await expect(call).toEmit("Minted", { to: bob });
  });

  test("a call that failed has logs but no events", async () => {
    const call = (await Mint.deploy(await open(), { args: ["Hay", 10n] })).mint(bob, 5000n);
    expect((await call.outcome()).logs).toHaveLength(1);
    expect(await eventsOf(call)).toEqual({ events: [], unverifiedEvents: [] });
  });
});

test("knowing the emitter does not make a log differ from a node's", async () => {
  const [there] = await deployBoth(new Client((await servedNode()).url));
  const outcomes = [await mint.mint(bob, 1n).outcome(), await there.mint(bob, 1n).outcome()];
  expect(outcomes[0]).toStrictEqual(outcomes[1]);
  deepStrictEqual(outcomes[0], outcomes[1]);
});

test("another instance of the same code is another emitter, and a call of itself is not", async () => {
  const plain = await Chain.create();
  const deploy = () => Mint.deploy(plain, { args: ["Hay", 0n] });
  const [one, twin] = [await deploy(), await deploy()];
  expect((await eventsOf(one.notify(twin.address, bob))).events).toEqual([minted(1n)]);
  expect((await eventsOf(one.notify(one.address, bob))).events).toEqual([minted(999n), minted(1n)]);
});

test("it is the deployed code that must be unable to call, not the client's", async () => {
  const client = new Client((await servedNode()).url);
  const [mint] = await deployBoth(client);
  const call = Imitator.at(client, mint.address, { trustCode: true }).mint(bob, 5n);
  expect(await eventsOf(call)).toEqual({ events: [], unverifiedEvents: [minted(5n)] });
});

test("on other code, an event counts only if it is known to mean the same", async () => {
  const certain = { events: [minted(5n)], unverifiedEvents: [] };
  const doubtful = { events: [], unverifiedEvents: [minted(5n)] };
  const mintAt = (options) => eventsOf(Mint.at(chain, imitator.address, options).mint(bob, 5n));
  expect(await mintAt()).toEqual(certain);

  // A custom section makes it code that no ABI describes.
  const unknown = Uint8Array.of(...Imitator.wasm, 0, 2, 1, 101);
  chain.setCode(imitator.address, unknown);
  expect(await mintAt()).toEqual(doubtful);
  expect(await mintAt({ trustCode: true })).toEqual(certain);

  const abi = structuredClone(Imitator.abi);
  abi.build.wasmHash = createHash("sha256").update(unknown).digest("hex");
  abi.events[0].fields[0].name = "from";
  defineContract(abi, unknown);
  expect(await mintAt()).toEqual(doubtful);
});

test("a trace shows each event under the contract that emitted it", async () => {
  const lines = (await trace(mint.notify(imitator.address, bob))).split("\n");
  expect(lines.filter((line) => /Minted|Imitator/.test(line))).toEqual([
    expect.stringContaining("alice → Mint.notify(Imitator, bob)"),
    expect.stringContaining("├─ Imitator.mint(bob, 999)"),
    expect.stringContaining("│  ├─ event Minted { to: bob, amount: 999 }"),
    expect.stringMatching(/\d {2}└─ event Minted { to: bob, amount: 1 }/),
  ]);
});

describe("toEmit", () => {
  test("matches some of an event's fields, by value or by matcher", async () => {
    const call = mint.mint(bob, 5n);
    for (const fields of [undefined, {}, { to: bob }, { amount: 5 }, { to: expect.any(String) }]) {
      await expect(call).toEmit("Minted", fields);
    }
    for (const fields of [{ to: alice }, { to: bob, amount: 6n }, { to: expect.any(Number) }]) {
      await expect(call).not.toEmit("Minted", fields);
    }
    await expect(call).not.toEmit("Listed");
    const list = mint.list(3);
    await expect(list).toEmit("Listed", { prices: new Map([["hay", 3]]) });
    await expect(list).toEmit("Listed", { tags: ["new", expect.stringMatching(/^d/)] });
    await expect(list).not.toEmit("Listed", { prices: new Map([["hay", 4]]) });
    await expect(list).not.toEmit("Listed", { prices: new Map() });
    await expect(list).not.toEmit("Listed", { tags: ["new"] });
  });

  test("still finds raw logs, and reads the outcome of a test chain's own call", async () => {
    const outcome = chain.call(mint.address, "list", encodeArguments(Mint.abi, "list", [3]));
    await expect(outcome).toEmit("Listed", { tags: ["new", "dry"] });
    for (const expected of [["note"], ["note", "raw"], [/^no/], ["Listed", /hay/]]) {
      await expect(outcome).toEmit(...expected);
    }
    await expect(outcome).not.toEmit(/other/);
  });

  test("finds no event in a command that a later one undid", async () => {
    const call = (amount) => {
      const args = encodeArguments(Mint.abi, "mint", [bob, amount]);
      return { kind: "Call", target: mint.address, method: "mint", arguments: args };
    };
    await expect(chain.send([call(1n), call(2n)]).outcomes[0]).toEmit("Minted");
    await expect(chain.send([call(1n), call(5000n)]).outcomes[0]).not.toEmit("Minted");
  });

  test("says what was emitted, and by whom", async () => {
    const failing = expect(mint.notify(imitator.address, bob)).toEmit("Minted", { amount: 999n });
    await expect(failing).rejects.toThrow(
      `Expected the call to emit Minted { amount: 999 }, but it logged
  by another contract, ${imitator.address}: Minted { to: bob, amount: 999 }
  Minted { to: bob, amount: 1 }`,
    );
  });

  test.each([
    [[], "takes an event's name"],
    [[{ name: "Minted" }], "takes an event's name"],
    [["Minted", 5n], "takes an event's fields"],
    [["Minted", [bob, 5n]], "takes an event's fields"],
    [["Minted", null], "takes an event's fields"],
    [["Minted", expect.anything()], "takes an event's fields"],
    [[/Minted/, { to: bob }], "fields only after an event's name"],
    [[/Minted/, 5], "takes a log's value"],
    [["Minted", {}, bob], "a deployed contract's client"],
    [["Mnted"], 'Mint has no event "Mnted". Did you mean Minted?'],
    [["Transfer", {}], "It has: "],
    [["Minted", { amont: 5n }], 'no field "amont". Did you mean amount?'],
    [["Minted", { to: "bob" }], "Minted.to can never be that"],
    [["Minted", { amount: undefined }], "Minted.amount can never be that"],
  ])("refuses wrong arguments, also under not (%#)", async (expected, message) => {
    const call = mint.mint(bob, 5n);
    await expect(expect(call).toEmit(...expected)).rejects.toThrow(message);
    await expect(expect(call).not.toEmit(...expected)).rejects.toThrow(message);
  });
});
