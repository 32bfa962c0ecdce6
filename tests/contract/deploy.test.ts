import { createHash } from "node:crypto";
import { Chain, Client, defineContract, encodeArguments, predictAddress } from "pchain-as";
import { accounts, profile, testChain, trace } from "pchain-as/testkit";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import Imitator from "../../build/imitator.client.js";
import Mint from "../../build/mint.client.js";
import { explainingRefusal } from "../../cli/output/debugging.js";
import { developmentSigner } from "../../runtime/chain/accounts.js";
import { deployCommands } from "../../runtime/chain/deployment.js";
import { directRpc } from "../../runtime/devnet/handlers.js";
import { Queries } from "../../runtime/rpc/queries.js";
import { Sender } from "../../runtime/rpc/sender.js";
import { newNode, servedNode } from "../devnet/support.js";
import { errorOf } from "../testkit/support.js";
import { NETWORKS } from "./support.js";

const { alice, bob } = accounts;
const args = ["Hay", 10n];

describe.each(NETWORKS)("on %s", (_, open) => {
  test("the deploy and the init are one transaction, and the init runs once", async () => {
    const network = await open();
    const deploying = Mint.deploy(network, { args, amount: 7n, from: "bob" });
    const mint = await deploying;
    const { hash, gasUsed, events } = await deploying.outcome();
    const { transactions, receipts } = await network.block();
    expect(transactions).toMatchObject([
      { hash, commands: [{ kind: "Deploy" }, { target: mint.address, method: "open" }] },
    ]);
    expect(gasUsed).toBe(receipts[0].outcomes[0].gasUsed + receipts[0].outcomes[1].gasUsed);
    expect(events).toEqual(
      network instanceof Client ? [] : [{ name: "Minted", fields: { to: bob, amount: 10n } }],
    );
    expect(mint.address).toBe(predictAddress(await network.protocol, "bob", 0n));
    expect([await mint.total(), await network.balance(mint.address)]).toEqual([10n, 7n]);
    await expect(mint.open("Mine", 1n)).toFailWith();
  });

  test("a failed init leaves no contract, and says why and where", async () => {
    const network = await open();
    const error = await errorOf(Mint.deploy(network, { args: ["Hay", 1001n], amount: 7n }));
    expect(error.message).toBe("Deploying Mint failed: The supply is too large");
    expect(error.stack).toMatch(/at Mint.open \(.*mint.ts:29:5\)/);
    const { address, events } = error.outcome;
    expect([await network.code(address), await network.balance(address)]).toEqual([undefined, 0n]);
    expect(events).toEqual([]);
  });

  test("a gas limit that covers only the Deploy leaves no contract", async () => {
    const network = await open();
    const { gasUsed } = await network.simulate([
      { kind: "Deploy", contract: Mint.wasm, cbiVersion: 0 },
    ]);
    const outcome = await Mint.deploy(network, { args, gasLimit: gasUsed + 50_000n }).outcome();
    expect([outcome.exitCode, await network.code(outcome.address)]).toEqual([
      "GasExhausted",
      undefined,
    ]);
  });

  test("each outcome that was sent has its transaction's hash, and still equals its twin", async () => {
    const network = await open();
    const latest = async () => (await network.block()).transactions[0].hash;
    const mint = await Mint.deploy(network, { args });
    const first = await network.transfer("bob", 1n);
    expect(first.hash).toBe(await latest());
    const { outcomes } = await network.send([{ kind: "Transfer", recipient: bob, amount: 1n }]);
    expect(outcomes[0].hash).toBe(await latest());
    expect(outcomes[0]).toStrictEqual(first);
    expect((await mint.mint(bob, 5000n).outcome()).hash).toBe(await latest());
    const viewed = await mint.total().outcome();
    expect(viewed.hash).toBeUndefined();
    expect(viewed).toStrictEqual(await network.view(mint.address, "total"));
  });
});

test("a deploy that could only fail, or would ignore what it is given, is not sent", async () => {
  const chain = await Chain.create();
  const methods = Mint.abi.methods.map((method) => ({ ...method, nonPayable: true }));
  const Free = defineContract({ ...Mint.abi, methods }, Mint.wasm);
  for (const [Contract, options, message] of [
    [Mint, undefined, "open(name: string, supply: u64): void takes 2 arguments, got 0. Give them"],
    [Mint, { args: ["Hay"] }, "takes 2 arguments, got 1"],
    [Mint, { args: ["Hay", -1n] }, "Argument supply must be a u64"],
    [Mint, { args: "ab" }, "The option args must be an array"],
    [Mint, { arg: args }, "Did you mean args?"],
    [Free, { args, amount: 1n }, "is @nonPayable"],
    [Imitator, { args: [1n] }, "Imitator has no @init method, so its deploy takes no arguments"],
    [Imitator, { amount: 1n }, "takes no amount"],
  ]) {
    await expect(Contract.deploy(chain, options)).rejects.toThrow(message);
  }
  expect(() => chain.deploy(Mint.wasm, { init: { method: "open", arguments: [] } })).toThrow(
    'no field "arguments"',
  );
  expect(chain.nonce("alice")).toBe(0n);
});

test("clients that race for a nonce each initialise their own contract", async () => {
  const { node, url, events } = await servedNode({ isTimed: true });
  const timer = setInterval(() => events.some(({ kind }) => kind === "refused") && node.mine(), 20);
  onTestFinished(() => clearInterval(timer));
  const [one, other] = [new Client(url), new Client(url)];
  const mints = await Promise.all(
    [one, other, one, other].map((client, at) =>
      Mint.deploy(client, { args: ["Hay", BigInt(at + 1)] }),
    ),
  );
  expect(await Promise.all(mints.map((mint) => mint.total()))).toEqual([1n, 2n, 3n, 4n]);
});

test("an init that would fail is not sent to a distant node, and the command says why", async () => {
  const { node } = newNode();
  const options = { priorityFeePerGas: 0n, timeoutMs: 1000 };
  const sender = new Sender(new Queries(directRpc(node)), options);
  const init = { method: "open", args: encodeArguments(Mint.abi, "open", ["Hay", 1001n]) };
  const draft = (address) => deployCommands(Mint.wasm, init, address);
  const sending = sender.send(draft, developmentSigner("alice"), {});
  await expect(explainingRefusal(sending, () => Mint.abi)).rejects.toThrow(
    /not sent. It fails at Mint.open \(.*mint.ts:29:5\): "The supply is too large"/,
  );
  expect(node.latest().state.nonce(alice)).toBe(0n);
});

test("the validator's deploy finds its address though an epoch's end takes its nonce", async () => {
  const chain = await testChain({ epochLength: 2 });
  chain.transfer("bob", 1n);
  expect(await (await Mint.deploy(chain, { args, from: "validator" })).total()).toBe(10n);
  expect(chain.nonce("validator")).toBe(2n);
});

test("the testkit's tools take a deploy", async () => {
  const deploying = Mint.deploy(await testChain(), { args, amount: 7n });
  await expect(deploying).toChangeBalances({ [alice]: -7n, [(await deploying).address]: 7n });
  expect(await trace(deploying)).toMatch(/Deploy\(.*\n.*alice → Mint.open\("Hay", 10\)/);
  expect(await trace(deploying)).toContain("write (@init has run) = 1 (was nothing)");
  const total = (await deploying.outcome()).gasUsed.toLocaleString("en-US");
  expect(await profile(deploying)).toMatch(new RegExp(`receipt +${total} `));
});

test("a test chain warns of a raw deploy that leaves an init open, and of no other", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const chain = await testChain({ protocol: "v2" });
  const init = { method: "open", args: encodeArguments(Mint.abi, "open", args) };
  chain.deploy(Imitator.wasm);
  chain.deploy(Mint.wasm, { init });
  const target = predictAddress("v2", alice, 2n, 1);
  const { exitCode } = chain.send([
    { kind: "Transfer", recipient: bob, amount: 1n },
    { kind: "Deploy", contract: Mint.wasm, cbiVersion: 0 },
    { kind: "Call", target, method: "open", arguments: init.args },
  ]);
  expect([exitCode, warn.mock.calls]).toEqual(["Success", []]);
  chain.deploy(Mint.wasm);
  expect(warn.mock.calls).toEqual([[expect.stringContaining("Mint has the @init method open")]]);
});

test("an address is the hash of the signer, the nonce and in V2 the command's place", () => {
  const hash = (hex) =>
    createHash("sha256").update(bob, "base64url").update(hex, "hex").digest("base64url");
  expect(predictAddress("v1", "bob", 258n, 3)).toBe(hash("0201000000000000"));
  expect(predictAddress("v2", bob, 258n, 3)).toBe(hash("020100000000000003000000"));
  expect(() => predictAddress(Promise.resolve("v2"), bob, 0n)).toThrow('must be "v1" or "v2"');
  expect(() => predictAddress("v1", bob, -1n)).toThrow("u64");
  expect(() => predictAddress("v1", "nobody", 0n)).toThrow("nobody");
});
