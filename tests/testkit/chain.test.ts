import { Chain, Client } from "pchain-as";
import * as testkit from "pchain-as/testkit";
import { accounts, testChain } from "pchain-as/testkit";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import Lab from "../../build/lab.client.js";
import { servedNode } from "../devnet/support.js";
import { errorOf } from "./support.js";

const { alice, bob } = accounts;
const STRANGER = "BwcHBwcHBwcHBwcHBwcHBwcHBwcHBwcHBwcHBwcHBwc";
const POINT = { x: -2, label: "p" };

const chain = await testChain();
const lab = await Lab.deploy(chain);

test("the testkit exports these, for good", () => {
  expect(Object.keys(testkit).sort()).toEqual([
    "accounts",
    "arbitraryCall",
    "pchain",
    "profile",
    "testChain",
    "trace",
  ]);
});

describe("each test starts from the file's state", () => {
  beforeEach(() => lab.bump(1).outcome());
  test.each([1, 2])("and its hooks' work is undone too (%i)", async () => {
    expect(await lab.bump(1)).toBe(2);
  });
});

test("any address can act, at any height and time, and its gas is paid for it", async () => {
  chain.setHeight(99n);
  chain.setTime(1234);
  expect(await lab.as(STRANGER).context()).toBe(`${STRANGER} 100 1234`);
  await expect(lab.as(STRANGER).bare()).toFailWith();
  expect(chain.balance(STRANGER)).toBe(0n);

  chain.setBalance(STRANGER, 10n);
  const paying = (amount) => lab.as(STRANGER).with({ amount }).bump(1);
  await expect(paying(11n)).toFailWith("has 10 grays and cannot pay 11");
  await expect(paying(4n)).toChangeBalances({ [STRANGER]: -4n, [lab.address]: 4n });
  expect(chain.balance(STRANGER)).toBe(6n);
});

test("a named account pays for its own gas", async () => {
  chain.setBalance(bob, 5n);
  await expect(lab.as(bob).bump(1)).rejects.toThrow("has 5 grays");
});

describe.each([
  ["a Chain", () => Chain.create()],
  ["RPC", async () => new Client((await servedNode()).url)],
])("one client, over %s", (_name, connect) => {
  test("calls, views, estimates and reads storage", async () => {
    const network = await connect();
    const own = Lab.at(network, (await Lab.deploy(network)).address).as("bob");
    const [estimate, balance] = [await own.estimate.fill("a", POINT), await network.balance(bob)];
    expect(await own.storage.points.length()).toBe(0);
    await own.fill("a", POINT);
    const { header } = await network.block();
    expect(balance - (await network.balance(bob))).toBe(estimate * header.baseFeePerGas);
    await expect(own.estimate.checked(10)).rejects.toThrow("10 is too large");

    expect(await own.point(0)).toEqual(POINT);
    const { count, settings, points, scores, shelves } = own.storage;
    expect([await count.get(), await settings.limit.get()]).toEqual([undefined, 8]);
    expect([await points.length(), await points.at(0).get()]).toEqual([1, POINT]);
    expect([await scores.at(bob).get(), await scores.at(alice).get()]).toEqual([5n, undefined]);
    expect([await shelves.size(), await shelves.keys()]).toEqual([1, ["a"]]);
    expect([await shelves.at("a").at(0).get(), await shelves.at("b").length()]).toEqual([11, 0]);
  });
});

test("storage is set by name, but never so that a collection breaks", async () => {
  await lab.fill("a", POINT);
  await lab.storage.points.at(0).set({ x: 9, label: "" });
  expect((await lab.point(0)).x).toBe(9);
  await expect(lab.storage.points.at(1).set(POINT)).rejects.toThrow("points has no such entry");
  await expect(lab.storage.shelves.at("b").at(0).set(1)).rejects.toThrow("no such entry");
  await expect(lab.storage.count.set(256)).rejects.toThrow("must be a u8");
});

test("methods with reserved names get an underscore", async () => {
  expect([await lab.address_(), await lab.then_()]).toEqual([7, 1]);
});

test("mistakes are refused before anything is sent", async () => {
  const height = chain.height();
  await expect(lab.bump(256)).rejects.toThrow("Argument by must be a u8");
  await expect(lab.bump()).rejects.toThrow("takes 1 argument, got 0");
  expect(() => lab.as(accounts.zed)).toThrow("got undefined");
  expect(() => lab.with({ value: 5n })).toThrow('no field "value"');
  await expect(Lab.deploy(testChain())).rejects.toThrow("Await it first");
  expect(chain.height()).toBe(height);
});

describe("a matcher that fails says what happened", () => {
  const messageOf = async (assertion) => (await errorOf(assertion)).message;

  test("toFailWith", async () => {
    expect(await messageOf(expect(lab.checked(1)).toFailWith("x"))).toBe(
      'Expected the call to fail with "x", but it succeeded.',
    );
    expect(await messageOf(expect(lab.checked(10)).toFailWith(/small/))).toMatch(
      /fail with \/small\/, but it failed with "10 is too large"\n {2}in check \(.*lab.ts/,
    );
    expect(await messageOf(expect(lab.checked(10)).not.toFailWith())).toContain("not to fail");
  });

  test("toEmit", async () => {
    expect(await messageOf(expect(lab.checked(1)).toEmit("before", "the"))).toBe(
      'Expected the call to log "before" → "the", but it logged\n  "before" → "the check"',
    );
    // A failed call keeps its logs in its receipt, but must not pass for one that worked.
    expect(await messageOf(expect(lab.checked(10)).toEmit("before"))).toContain("too large");
    expect(await messageOf(expect(lab.checked(10)).not.toEmit("other"))).toContain("too large");
  });

  test("toChangeBalances", async () => {
    await expect(chain.transfer(bob, 5n)).toChangeBalances({ alice: -5n, bob: 5n, carol: 0n });
    expect(await messageOf(expect(chain.transfer(bob, 5n)).toChangeBalances({ [bob]: 6n }))).toBe(
      "Expected the call to change balances by bob +6, but they changed by bob +5.",
    );
  });

  test("toUseGas", async () => {
    const outcome = await lab.bump(1).outcome();
    const gas = outcome.gasUsed;
    await expect(outcome).toUseGas(gas);
    await expect(outcome).toUseGas({ atLeast: gas, atMost: Number(gas) });
    for (const wrong of [gas - 1n, gas + 1n, { atMost: gas - 1n }, { atLeast: gas + 1n }]) {
      expect(await messageOf(expect(outcome).toUseGas(wrong))).toContain("but it used");
    }
    expect(await messageOf(expect(outcome).toUseGas({ max: 1 }))).toContain("atMost");
  });

  test("when it is given a result, not a call", async () => {
    expect(await messageOf(expect(await lab.bump(1)).toEmit("x"))).toContain("without awaiting");
  });
});

describe("grays for a view", () => {
  const WARNING = expect.stringMatching(/^warning: Lab.then is a @view.* keep the 1000 Grays/);

  /** Each warning, with the contract's balance at that moment. */
  function watchWarnings() {
    const seen = [];
    const spy = vi.spyOn(console, "warn");
    spy.mockImplementation((text) => seen.push([text, chain.balance(lab.address)]));
    onTestFinished(() => spy.mockRestore());
    return seen;
  }

  test("the typed client warns once, and sends none", async () => {
    const seen = watchWarnings();
    await lab.with({ amount: 0n }).then_();
    const paying = lab.with({ amount: 1000n });
    expect([await paying.then_(), await paying.then_()]).toEqual([1, 1]);
    expect(seen).toEqual([[WARNING, 0n]]);
    expect(chain.balance(lab.address)).toBe(0n);
  });

  test("a test chain warns before it sends them", () => {
    const seen = watchWarnings();
    chain.call(lab.address, "then", undefined, { amount: 1000n });
    expect(seen).toEqual([[WARNING, 0n]]);
    expect(chain.balance(lab.address)).toBe(1000n);
  });
});
