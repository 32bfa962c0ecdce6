import { describe, expect, onTestFinished, test } from "vitest";
import { Client, defineContract, UnsettledError } from "../../runtime/index.js";
import { WalletError } from "../../runtime/rpc/wallet-error.js";
import { startNode } from "../../runtime/workspace/start-node.js";
import { address, probe, servedNode } from "../devnet/support.js";
import { startOrigin } from "../fork/support.js";
import { walletError, WalletStandIn } from "../support/wallet.js";

const Probe = defineContract(probe.abi, probe.wasm);
const [alice, bob, carol] = ["alice", "bob", "carol"].map(address);
const failure = (promise) => promise.then(expect.unreachable, (error) => error);

async function open({ protocol = "v1", isTimed = false, options = {}, ...settings } = {}) {
  const { node, url } = await servedNode({ protocol, isTimed });
  const wallet = new WalletStandIn(url, settings);
  const client = new Client(url, { wallet, ...options });
  const deploy = async () => (await Probe.deploy(new Client(url), { from: "heidi" })).address;
  return { node, url, wallet, client, deploy };
}

async function expectRefusal(promise, reason, text = "") {
  const error = await failure(promise);
  expect(error).toBeInstanceOf(WalletError);
  expect(error).toMatchObject({ reason, message: expect.stringContaining(text) });
  return error;
}

describe("the account", () => {
  test("is asked for once, and never by account()", async () => {
    const { client, wallet } = await open();
    expect(await client.account()).toBeUndefined();
    await expectRefusal(client.simulate([]), "no-account", "connect()");
    expect(wallet.popUps).toEqual([]);
    expect(await Promise.all([client.connect(), client.connect()])).toEqual([alice, alice]);
    expect([await client.connect(), await client.account()]).toEqual([alice, alice]);
    expect(wallet.popUps).toEqual(["request_permissions"]);
  });

  test("may be declined, locked or absent, and asked for again", async () => {
    const { client, wallet } = await open({ account: null, isLocked: true });
    wallet.onPopUp = () => false;
    expect((await expectRefusal(client.connect(), "declined")).code).toBe(4001);
    wallet.onPopUp = () => true;
    await expectRefusal(client.connect(), "locked");
    wallet.onPopUp = () => wallet.setLocked(false);
    await expectRefusal(client.transfer(bob, 1n), "no-account");
    wallet.switchAccount("carol");
    expect(await client.connect()).toBe(carol);
  });

  test("without an extension a page can read, and does not send as alice", async () => {
    const { url } = await open();
    const client = new Client(url, { wallet: undefined });
    expect([await client.account(), await client.nonce(alice)]).toEqual([undefined, 0n]);
    client.onAccountChange(expect.unreachable)();
    await expectRefusal(client.connect(), "missing", "Install");
    await expectRefusal(client.transfer(bob, 1n), "missing");
    await expectRefusal(client.transfer(bob, 1n, { from: "alice" }), "missing");
  });

  test("without the option it is the default sender", async () => {
    const client = new Client("http://127.0.0.1:1");
    expect([await client.connect(), await client.account()]).toEqual([alice, alice]);
    client.onAccountChange(expect.unreachable)();
    // Neither asks the node anything.
    expect(await new Client("https://node.example").account()).toBeUndefined();
    await expect(new Client("https://node.example").connect()).rejects.toThrow("alice is public");
  });

  test.each([true, false])("its changes are told, with events wrapped: %s", async (wrapsEvents) => {
    const { client, wallet } = await open({ wrapsEvents });
    const told = [];
    const stop = client.onAccountChange((account) => told.push(account));
    const steps = [
      () => client.connect(),
      () => wallet.switchAccount("bob"),
      () => wallet.switchAccount("bob"),
      () => wallet.setLocked(true),
      () => wallet.setLocked(false),
      () => (wallet.switchAccount("carol"), stop()),
    ];
    for (const step of steps) await Promise.all([step(), new Promise(setImmediate)]);
    expect(told).toEqual([alice, bob, undefined, bob]);
    expect(wallet.eventNames()).toEqual([]);
  });

  test("a switch at once after subscribing is told", async () => {
    const { client, wallet } = await open({ isPermitted: true });
    const told = [];
    client.onAccountChange((account) => told.push(account));
    wallet.switchAccount("bob");
    await new Promise(setImmediate);
    expect(told).toEqual([bob]);
  });

  test("wrong options are named", () => {
    const make = (options) => () => new Client("http://127.0.0.1:1", options);
    expect(make({ wallet: {} })).toThrow("The option wallet must be window.xpll");
    expect(make({ wallet: undefined, walletNetwork: 1 })).toThrow("walletNetwork must be a string");
    expect(make({ wallet: { request() {} }, keys: {} })).toThrow("takes no keys and no signer");
  });
});

describe.each(["v1", "v2"])("sending in %s", (protocol) => {
  test("a transfer is in XPLL, exact to the gray", async () => {
    const { client, wallet } = await open({ protocol });
    const amounts = [0n, 1n, 10n ** 8n, 150_000_000n, 2n ** 53n + 1n];
    const before = await client.balance(bob);
    await Promise.all(amounts.map((amount) => client.transfer(bob, amount)));
    const sent = wallet.requests.filter(({ method }) => method === "send_token");
    const written = sent.map(({ params }) => params.amount);
    expect(written).toEqual(["0", "0.00000001", "1", "1.5", "90071992.54740993"]);
    expect((await client.balance(bob)) - before).toBe(amounts.reduce((sum, it) => sum + it));
    expect(wallet.popUps.filter((it) => it === "request_permissions")).toHaveLength(1);
  });

  test("a call has the receipt that a key's has", async () => {
    const { client, wallet, url, deploy } = await open({ protocol });
    const at = await deploy();
    const told = [];
    const options = { amount: 0n, onSent: (sending) => told.push(sending) };
    const outcome = await Probe.at(client, at).with(options).follow(7).outcome();
    expect(outcome).toEqual(await Probe.at(new Client(url), at).follow(7).outcome());
    expect([outcome.hash, told[0].hash]).toEqual([...wallet.signed, ...wallet.signed]);
    const resumed = await new Client(url).resume(told[0].ticket);
    expect(resumed).toMatchObject({ hash: outcome.hash, outcomes: [outcome] });
    await expect(client.resume(told[0].ticket.slice(0, -9))).rejects.toThrow("ticket is damaged");
    await expect(Probe.at(client, at).fail()).rejects.toMatchObject({ name: "CallError" });
  });
});

test("the fees and the gas limit reach the wallet, whose user may change them", async () => {
  const { client, wallet } = await open();
  wallet.onPopUp = (_, params) => params && (params.priority_fee_per_gas = "9");
  await client.transfer(bob, 1n, { gasLimit: 200_000n, priorityFeePerGas: 3n });
  const terms = { nonce: "0", gas_limit: "200000", priority_fee_per_gas: "3" };
  expect(wallet.requests.at(-1).params).toMatchObject(terms);
  expect((await client.block()).transactions[0].priorityFeePerGas).toBe(9n);
});

test("what the wallet cannot send is refused whole, before it is asked anything", async () => {
  const { client, wallet } = await open();
  const payment = { kind: "Transfer", recipient: bob, amount: 1n };
  const refusals = {
    "an amount with a call": () => client.call(bob, "pay", [], { amount: 1n }),
    "deploy a contract": () => Probe.deploy(client),
    "2 commands": () => client.send([payment, payment]),
    "0 commands": () => client.send([]),
    StakeDeposit: () => client.send([{ kind: "StakeDeposit", operator: bob, maxAmount: 1n }]),
  };
  for (const [text, send] of Object.entries(refusals)) {
    await expectRefusal(send(), "unsupported", text);
  }
  await expect(client.transfer(bob, -1n)).rejects.toThrow("amount");
  expect(wallet.requests).toEqual([]);
});

test("a transaction from another account than the active one opens no pop-up", async () => {
  const { client, wallet } = await open({ isPermitted: true });
  await expectRefusal(client.transfer(bob, 1n, { from: "carol" }), "wrong-account", alice);
  await client.transfer(bob, 1n, { from: alice });
  // An observer hears of the dry run, which comes between the plan and the pop-up.
  const observer = { gas: () => wallet.switchAccount("carol") };
  await expectRefusal(client.transfer(bob, 1n, { observer }), "wrong-account", carol);
  expect(wallet.popUps).toEqual(["send_token"]);
});

describe("the network", () => {
  test("is checked by its id", async () => {
    const { client, wallet, url } = await open({ options: { walletNetwork: "Mainnet" } });
    await expectRefusal(client.connect(), "wrong-network", '"Development", and this page is for');
    wallet.switchNetwork("Mainnet", url);
    const observer = { gas: () => wallet.switchNetwork("Testnet", url) };
    await expectRefusal(client.transfer(bob, 1n, { observer }), "wrong-network", "Testnet");
    wallet.switchNetwork("Mainnet", url);
    await client.transfer(bob, 1n);
    expect(wallet.signed).toHaveLength(1);
  });

  test("or else by the account's latest block, or by its balance", async () => {
    const [here, there] = [await open(), await open({ isPermitted: true })];
    await there.client.transfer(bob, 1n);
    // The balances are equal again, so only the block tells.
    await new Client(here.url).transfer(carol, 1n);
    const crossed = new Client(here.url, { wallet: there.wallet });
    await expectRefusal(crossed.transfer(bob, 1n), "wrong-network", "lacks the account's latest");
    there.wallet.switchAccount("bob");
    await expectRefusal(crossed.connect(), "wrong-network", 'wallet says "100000000.00000001"');
    expect(there.wallet.signed).toHaveLength(1);
  });

  test("a fork is not taken for its origin, where the money is real", async () => {
    const { url } = await startOrigin();
    const wallet = new WalletStandIn(url);
    await new Client(url, { wallet }).transfer(bob, 1n);
    const fork = await startNode({ port: 0, fork: { url } });
    onTestFinished(fork.close);
    const client = new Client(fork.url, { wallet });
    // One has a transaction in the block that the fork starts from, and the other only a balance.
    for (const account of ["alice", "carol"]) {
      wallet.switchAccount(account);
      await expectRefusal(client.transfer(bob, 1n), "wrong-network", "is a fork");
    }
    expect(wallet.signed).toHaveLength(1);
    wallet.switchNetwork("Fork", fork.url);
    await new Client(fork.url, { wallet, walletNetwork: "Fork" }).transfer(bob, 1n);
    expect(await client.connect()).toBe(carol);
  });

  test("a switch during the pop-up leaves the transaction open, with its hash", async () => {
    const { client, wallet } = await open({ isPermitted: true, options: { timeout: 300 } });
    const other = await servedNode();
    wallet.onPopUp = () => wallet.switchNetwork("Other", other.url);
    const error = await failure(client.transfer(bob, 1n));
    expect(error).toBeInstanceOf(UnsettledError);
    expect(error.hash).toBe(wallet.signed[0]);
    expect(error.message).toContain("on another network");
  });
});

describe("an answer to a send", () => {
  const codes = {
    declined: [4001, 4100],
    unsupported: [4200, -32601, -32004, -32006],
    failed: [-32700, -32600, -32602, -32000, -32003],
  };
  const pay = (client, options) => client.transfer(bob, 1n, { gasLimit: 200_000n, ...options });

  test("that is a refusal says that nothing was sent, and any other leaves it open", async () => {
    const { client, wallet } = await open({ isPermitted: true });
    for (const [reason, list] of Object.entries(codes)) {
      for (const code of list) {
        wallet.onPopUp = () => Promise.reject(walletError(code));
        expect((await expectRefusal(pay(client), reason)).code).toBe(code);
      }
    }
    const others = [4900, 4901, -32603, -32001, -32002, -32005, 1];
    for (const error of others.map((it) => walletError(it)).concat("x", null)) {
      wallet.onPopUp = () => Promise.reject(error);
      const unsettled = await failure(pay(client));
      expect(unsettled).toBeInstanceOf(UnsettledError);
      expect(unsettled).toMatchObject({ hash: "", nonce: 0n });
    }
  });

  test("is no success unless a block holds what was asked", async () => {
    const { client, wallet, url } = await open({ isPermitted: true });
    const expectOpen = async (text, options?) => {
      const error = await failure(pay(client, options));
      expect(error).toBeInstanceOf(UnsettledError);
      expect(error.message).toContain(text);
      return error;
    };
    wallet.onPopUp = (_, params) => (params.amount = "2");
    expect((await expectOpen("Its commands are not those")).hash).toBe(wallet.signed[0]);
    wallet.onPopUp = () => true;
    await expectOpen("onSent threw", { onSent: () => Promise.reject(new Error("full")) });
    const [own, foreign] = [await pay(client), await pay(new Client(url))];
    for (const [text, answer] of [
      ["gave that hash before", own.hash],
      ["older than the request", foreign.hash],
      ["gave undefined for its hash", undefined],
    ]) {
      wallet.send = async () => answer;
      await expectOpen(text);
    }
    delete wallet.send;
    wallet.onPopUp = (_, params) => (wallet.switchAccount("carol"), delete params.nonce);
    await expectOpen(`It is from ${carol}`);
  });
});
