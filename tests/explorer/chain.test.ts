import { request } from "node:http";
import { expect, it, onTestFinished, vi } from "vitest";
import { History } from "../../runtime/devnet/history.js";
import { Client } from "../../runtime/index.js";
import { addressToBytes } from "../../runtime/protocol/address.js";
import { hex } from "../support/contracts.js";
import { example as source, workspace } from "../cli/support.js";
import { address, explored, exploredFork, library, plain } from "./support.js";

const pay = (name, amount = 1n) => [{ kind: "Transfer", recipient: address(name), amount }];
const hashesOf = ({ rows }) => rows.map(({ hash }) => hash);

it("lists transactions newest first, in pages that stay put, and by account", async () => {
  const { ask, send, node } = await explored();
  const hashes = Array.from({ length: 30 }, (_, at) => {
    node.mine();
    return send(pay(at % 10 ? "bob" : "carol")).hash;
  }).reverse();
  const first = await ask("transactions");
  send(pay("bob"));
  const second = await ask("transactions", { from: first.next });
  expect([...hashesOf(first), ...hashesOf(second), second.next]).toEqual([...hashes, undefined]);
  const carols = await ask("transactions", { address: address("carol") });
  expect(hashesOf(carols)).toEqual([hashes[9], hashes[19], hashes[29]]);
  expect((await ask("blocks", { from: 1 })).rows.map(({ height }) => height)).toEqual(["1", "0"]);
});

it("reads each block once, not once a request", async () => {
  const { ask, send, node } = await explored();
  send(pay("bob"));
  node.control({ kind: "Mine", count: 200 });
  await ask("overview");
  const reads = vi.spyOn(History.prototype, "block");
  onTestFinished(() => reads.mockRestore());
  for (const route of ["overview", "transactions", "account", "contracts", "search", "staking"]) {
    expect(await ask(route, { address: address("bob"), q: "bo" })).not.toHaveProperty("refused");
  }
  expect(reads.mock.calls.length).toBeLessThan(40);
});

it.each([false, true])("forgets what was reverted, on disk: %s", async (isOnDisk) => {
  const { ask, send, deploy, node } = await explored({ isOnDisk });
  const kept = send(pay("bob"));
  const { id } = node.control({ kind: "Snapshot" });
  const lost = deploy(library);
  expect(await ask("overview")).toMatchObject({ contracts: 1 });
  node.control({ kind: "Revert", id });
  // The chain grows past its former height before the explorer looks again.
  const poor = address("heidi");
  node.control({ kind: "SetBalance", address: poor, balance: 2n * 10n ** 17n });
  const rich = send(pay("bob", 10n ** 17n), "heidi");
  expect(hashesOf(await ask("transactions"))).toEqual([rich.hash, kept.hash]);
  expect(await ask("contracts")).toMatchObject({ total: 0 });
  expect(await ask("account", lost)).toMatchObject({ transactions: 0 });
  expect(await ask("transaction", lost)).toMatchObject({ refused: 404 });
  expect(await ask("transaction", rich)).toMatchObject({ status: "Success", isReplayed: true });
});

it("shows a fork from its first block, and says what it cannot list", async () => {
  const { origin, contract, filled, ask, url } = await exploredFork();
  const client = new Client(url);
  const stranger = "Q".repeat(43);
  await client.setBalance(stranger, 10n ** 12n);
  const { hash } = await client.call(contract.address, "visit", undefined, { from: stranger });

  expect((await ask("status")).fork).toMatchObject({ origin: origin.url, height: "2" });
  const blocks = (await ask("blocks")).rows.map(({ height, transactions }) => [
    height,
    transactions,
  ]);
  expect(blocks).toEqual([
    ["4", 1],
    ["3", 0],
    ["2", undefined],
  ]);
  expect(await ask("block", { id: 1 })).toMatchObject({ refused: 404 });
  expect(await ask("transaction", filled)).toMatchObject({ refused: 404 });
  expect(await ask("transaction", { hash })).toMatchObject({ isUnsigned: true, isReplayed: true });
  const [, , numbers, squares] = (await ask("storage", contract)).rows;
  expect(numbers.collection).toMatchObject({ total: 3, isPartial: false });
  expect(squares.collection).toMatchObject({ rows: [], isPartial: true });
  const found = await ask("collection", { address: contract.address, field: 3, key: "2" });
  expect(plain(found.rows[0].value)).toBe("4");
  expect((await ask("staking")).pools.rows[0].operator.name).toBe("validator");
});

it("shows a fork's own history when its origin has gone", async () => {
  const { origin, contract, ask, send } = await exploredFork();
  const { hash } = send([{ kind: "Call", target: contract.address, method: "visit" }]);
  origin.child.kill();
  await origin.ended;
  for (const route of ["status", "overview", "block", "transaction", "trace", "profile"]) {
    expect(await ask(route, { hash, id: 3 }), route).not.toHaveProperty("refused");
  }
  expect(await ask("storage", contract)).toMatchObject({ refused: 502 });
});

it("shows pools, stakes and deposits", async () => {
  const { ask, send } = await explored();
  const operator = address("carol");
  const deposit = (balance) => ({
    kind: "CreateDeposit",
    operator,
    balance,
    autoStakeRewards: true,
  });
  send([{ kind: "CreatePool", commissionRate: 5 }], "carol");
  send([deposit(900n), { kind: "StakeDeposit", operator, maxAmount: 700n }], "bob");
  send([deposit(50n)], "dave");
  expect((await ask("staking")).pools.rows).toMatchObject([
    { operator: { name: "validator" }, isValidator: true },
    {
      operator: { name: "carol" },
      isValidator: false,
      isNext: true,
      power: "700",
      commission: 5,
      stakes: 1,
    },
  ]);
  expect((await ask("pool", { address: operator })).deposits.rows).toMatchObject([
    { owner: { name: "bob" }, balance: "900", stake: "700" },
    { owner: { name: "dave" }, balance: "50", stake: "0" },
  ]);
  send([{ kind: "DeletePool" }], "carol");
  expect((await ask("deposits", { address: address("bob") })).rows).toMatchObject([
    { balance: "900", stake: "0" },
  ]);
});

it("finds a hash, a height, an address or a name", async () => {
  const { ask, deploy, node } = await explored();
  const contract = deploy(library, { name: "books" });
  const first = async (q) => (await ask("search", { q })).map(({ kind, id }) => `${kind} ${id}`)[0];
  expect(await first(` ${contract.hash} `)).toBe(`tx ${contract.hash}`);
  expect(await first(`0x${hex(addressToBytes(contract.hash))}`)).toBe(`tx ${contract.hash}`);
  for (const q of ["1", "#1", node.latest().hash]) expect(await first(q)).toBe("block 1");
  for (const q of ["books", "BOOK", "library", contract.address, contract.address.slice(0, 6)]) {
    expect(await first(q)).toBe(`address ${contract.address}`);
  }
  expect(await first("bob")).toBe(`address ${address("bob")}`);
  for (const q of ["2", "9".repeat(26), "nobody", ""]) expect(await first(q)).toBeUndefined();
});

it("refuses foreign pages and bad requests, and changes nothing", async () => {
  const { url, ask, deploy, node } = await explored();
  const body = JSON.stringify({
    address: deploy(library).address,
    method: 5,
    words: [],
    from: address("bob"),
  });
  const statusOf = (method, path, headers = {}) =>
    new Promise((resolve) => {
      const sent = request(url, { method, path: `/explorer${path}`, headers }, (reply) =>
        resolve(reply.resume().statusCode),
      );
      sent.end(method === "POST" ? body : undefined);
    });
  for (const headers of [
    { origin: "https://app.example" },
    { origin: "null" },
    { host: "app.example" },
  ]) {
    expect(await statusOf("POST", "/api/call", headers)).toBe(403);
    expect(await statusOf("GET", "/api/overview", headers)).toBe(403);
    expect(await statusOf("GET", "", headers)).toBe(403);
  }
  expect(await statusOf("GET", "/api/call")).toBe(405);
  expect(await statusOf("POST", "/api/status")).toBe(405);
  expect(await statusOf("GET", "/api/constructor")).toBe(404);
  expect(await statusOf("GET", "/assets/../../index.js")).toBe(404);
  expect(await ask("blocks", { from: "-1" })).toMatchObject({ refused: 400 });
  expect(await ask("account", { address: "x" })).toMatchObject({ refused: 404 });
  for (const bad of [{ from: "z" }, { key: "0xzz" }, { key: "0x012" }]) {
    const reply = await ask("rawStorage", { address: address("bob"), ...bad });
    expect(reply).toMatchObject({ refused: 400 });
  }
  expect(node.history.head().height).toBe(1n);
  expect(await statusOf("POST", "/api/call")).toBe(200);
  expect(node.history.head().height).toBe(2n);
});

it("is served by the bundled command, and knows what the command deployed", async () => {
  const { startNode, json } = workspace();
  const { url, explorer } = await startNode();
  const { address: deployed } = await json("deploy", [source("hello")], "--url", url);
  const page = await fetch(`${explorer}/address/${deployed}`);
  expect(page.headers.get("content-security-policy")).toMatch(
    /^default-src 'none'; script-src 'self';/,
  );
  const [, script] = /src="([^"]+)"/.exec(await page.text());
  expect((await fetch(url + script)).headers.get("content-type")).toContain("javascript");
  const { rows } = await (await fetch(`${explorer}/api/contracts`)).json();
  expect(rows[0].account).toMatchObject({ address: deployed, name: "hello" });
});
