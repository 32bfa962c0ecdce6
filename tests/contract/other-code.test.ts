import { createHash } from "node:crypto";
import { defineContract } from "pchain-as";
import { accounts, testChain } from "pchain-as/testkit";
import { expect, onTestFinished, test, vi } from "vitest";
import Imitator from "../../build/imitator.client.js";
import Lab from "../../build/lab.client.js";
import Mint from "../../build/mint.client.js";
import { NETWORKS } from "./support.js";

const STRANGER = "BwcHBwcHBwcHBwcHBwcHBwcHBwcHBwcHBwcHBwcHBwc";

/** The same contract in other bytes, as another compiler would build it. */
const rebuilt = ({ wasm }, mark) => Uint8Array.of(...wasm, 0, 2, 1, mark.charCodeAt(0));

function describeCode(wasm, abi) {
  const wasmHash = createHash("sha256").update(wasm).digest("hex");
  defineContract({ ...abi, build: { ...abi.build, wasmHash } }, wasm);
}

test.each(NETWORKS)("on %s, fields that moved are refused, and the rest read", async (_, open) => {
  const network = await open();
  const { address } = await Mint.deploy(network, { args: ["Hay", 10n] });
  const { storage } = Imitator.at(network, address);
  await expect(storage.supply.get()).rejects.toThrow("There, the key of supply holds limit.");
  expect(await storage.name.get()).toBe("Hay");
  expect(await Imitator.at(network, address, { trustCode: true }).storage.supply.get()).toBe(1000n);
});

test("the check follows setCode and snapshots, and a refused set changes nothing", async () => {
  const chain = await testChain();
  const mint = await Mint.deploy(chain, { args: ["Hay", 10n] });
  const { supply } = mint.storage;
  expect(await supply.get()).toBe(10n);
  const start = chain.snapshot();
  chain.setCode(mint.address, Imitator.wasm);
  const before = chain.stateHash();
  await expect(supply.set(1n)).rejects.toThrow("is not the Mint that this client was built from");
  expect(chain.stateHash()).toBe(before);
  chain.revert(start);
  expect(await supply.get()).toBe(10n);
});

test("storage can be filled before the code is there", async () => {
  const chain = await testChain();
  const mint = Mint.at(chain, STRANGER);
  await mint.storage.supply.set(3n);
  chain.setCode(STRANGER, Mint.wasm);
  expect(await mint.storage.supply.get()).toBe(3n);
});

test("unknown code is warned of for every kind of field, until it is trusted or described", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const chain = await testChain();
  const wasm = rebuilt(Lab, "u");
  const { address } = chain.deploy(wasm);
  expect(await Lab.at(chain, address).bump(2)).toBe(2);
  for (const use of [
    ({ count }) => count.get(),
    ({ settings }) => settings.limit.set(1),
    ({ points }) => points.length(),
    ({ scores }) => scores.at(accounts.bob).set(1n),
    ({ shelves }) => shelves.keys(),
  ]) {
    const { storage } = Lab.at(chain, address);
    await use(storage);
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(/layout is not known here.*trustCode: true/)],
    ]);
    expect(await storage.count.get()).toBe(2);
    expect(warn).toHaveBeenCalledOnce();
    warn.mockClear();
  }
  expect(await Lab.at(chain, address, { trustCode: true }).as("bob").storage.count.get()).toBe(2);
  expect(await defineContract(Lab.abi, wasm).at(chain, address).storage.count.get()).toBe(2);
  expect(() => Lab.at(chain, address, { trustCode: "no" })).toThrow("must be true or false");
  describeCode(wasm, Lab.abi);
  expect(await Lab.at(chain, address).storage.count.get()).toBe(2);
  expect(warn).not.toHaveBeenCalled();
});

test("a class may be renamed, but its fields may not change places", async () => {
  const chain = await testChain();
  const wasm = rebuilt(Lab, "r");
  const { points } = Lab.at(chain, chain.deploy(wasm).address).storage;
  const abi = JSON.parse(JSON.stringify(Lab.abi).replaceAll('"Point"', '"Spot"'));
  abi.types.Spot.fields[0].docs = "A comment";
  describeCode(wasm, abi);
  expect(await points.length()).toBe(0);
  abi.types.Spot.fields.reverse();
  describeCode(wasm, abi);
  await expect(points.length()).rejects.toThrow("There, points has another type.");
});
