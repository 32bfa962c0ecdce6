import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { buildContract } from "../../compiler/build.js";
import { History } from "../../runtime/devnet/history.js";
import { rememberBuild } from "../../testkit/debug/known-builds.js";
import { signed } from "../devnet/support.js";
import { address, example, explored, HOSTILE, LIBRARY, library, market, plain } from "./support.js";

const fieldsOf = ({ fields }) => Object.fromEntries(fields.map(([name, it]) => [name, plain(it)]));
const logsOf = ({ logs }) => logs.rows.map((it) => [it.emitter?.address, it.name, fieldsOf(it)]);
const lineOf = (text) =>
  readFileSync(LIBRARY, "utf8")
    .split("\n")
    .findIndex((it) => it.includes(text)) + 1;

describe.each([
  { protocol: "v1", isOnDisk: false },
  { protocol: "v2", isOnDisk: true },
])("a transaction of $protocol, on disk: $isOnDisk", (options) => {
  it("shows its call, result, events, trace and gas as they were when it ran", async () => {
    const site = await explored(options);
    const { carrot, apple, pool } = await market(site);
    const before = site.node.latest().state.balance(address("bob"));
    const swap = [pool.command("swap", carrot.address, 10_000n, 0n)];
    const { hash, receipt } = site.send(swap, "bob", { priorityFeePerGas: 3n });
    const paid = before - site.node.latest().state.balance(address("bob"));
    site.send(swap, "bob");

    const bought = (10_000n * 9970n * 4_000_000n) / (1_000_000n * 10_000n + 10_000n * 9970n);
    const detail = await site.ask("transaction", { hash });
    expect(detail).toMatchObject({
      status: "Success",
      gas: `${receipt.gasUsed}`,
      fee: `${paid}`,
      isUnsigned: false,
    });
    const [command] = detail.list.rows;
    expect(plain(command.title)).toBe("<pool>.swap(<carrot>, 10000, 0)");
    expect(fieldsOf(command)).toEqual({ token_in: "<carrot>", amount_in: "10000", min_out: "0" });
    expect(plain(command.result)).toBe(`${bought}`);
    expect(logsOf(command)).toEqual([
      [carrot.address, "Transfer", { owner: "<bob>", recipient: "<pool>", amount: "10000" }],
      [apple.address, "Transfer", { owner: "<pool>", recipient: "<bob>", amount: `${bought}` }],
    ]);

    const { rows } = await site.ask("trace", { hash });
    const steps = rows.map(({ depth, kind, text }) => `${depth} ${kind} ${plain(text)}`);
    expect(steps).toContain("1 write a.reserve = 1010000 (was 1000000)");
    expect(steps).toContain("2 write balances[<bob>] = 40000 (was 50000)");
    const gas = Number(receipt.outcomes[0].gasUsed);
    expect(rows[0].gas).toBe(gas);
    expect(await site.ask("profile", { hash })).toMatchObject({
      gas,
      deployed: { name: "pool.swap", gas },
    });
  });

  it("says why a command failed, and that the others did not count", async () => {
    const { ask, deploy, send } = await explored(options);
    const { command } = deploy(library);
    const { hash } = send([command("visit"), command("refuse", "Closed today"), command("visit")]);
    const { status, failure, list } = await ask("transaction", { hash });
    expect(status).toBe("Failed");
    expect(list.rows.map((it) => it.exitCode)).toEqual(["Success", "Failed", "NotExecuted"]);
    const { line, first, lines } = failure.source;
    expect([failure.reason, line]).toEqual(["Closed today", lineOf("assert(reason")]);
    expect(lines[line - first]).toBe("    assert(reason.length == 0, reason);");
  });

  it("runs in the middle of its block, at its time, whatever the controls did since", async () => {
    const { ask, deploy, node } = await explored({ ...options, blockTime: 86_400 });
    const { address: contract, command } = deploy(library);
    const steer = (time, balance) => {
      node.control({ kind: "SetBalance", address: contract, balance });
      node.control({ kind: "SetTime", time, running: false });
    };
    steer(4_000_000_000, 700n);
    const { protocol } = options;
    const sent = [{ ...command("visit"), amount: 7n }, command("witness"), command("visit")].map(
      (it, at) =>
        signed({ from: "bob", protocol, nonce: BigInt(at), commands: [it], gasLimit: 10n ** 6n }),
    );
    for (const transaction of sent) node.submit(transaction);
    node.mine();
    steer(4_100_000_000, 1n);
    node.control({ kind: "SetCode", address: contract, code: (await example("hello")).wasm });
    const { failure, list, timestamp } = await ask("transaction", { hash: sent[1].hash });
    expect([failure.reason, timestamp]).toEqual(["3 4000000000 707 1", 4_000_000_000]);
    const { rows } = await ask("trace", { hash: sent[2].hash });
    expect(rows.map(({ text }) => plain(text))).toContain("visits = 2 (was 1)");
    expect(list.rows[0].exitCode).toBe("Failed");
  });

  it("shows the fee that was paid for a failure, and for running out of gas", async () => {
    const { ask, deploy, send, node } = await explored(options);
    const { command } = deploy(library);
    const balance = () => node.latest().state.balance(address("bob"));
    for (const [status, call] of [
      ["Failed", command("refuse", "No")],
      ["GasExhausted", command("fill", 100)],
    ]) {
      const before = balance();
      const { hash } = send([call], "bob", { gasLimit: 600_000n, priorityFeePerGas: 2n });
      const fee = `${before - balance()}`;
      expect(await ask("transaction", { hash })).toMatchObject({ status, fee, isReplayed: true });
      expect((await ask("trace", { hash })).rows.at(-1).kind).toBe("error");
    }
  });

  it("shows every kind of command", async () => {
    const { ask, send, node } = await explored({ ...options, epochLength: 2 });
    const operator = address("carol");
    const { hash } = send(
      [
        { kind: "Transfer", recipient: address("bob"), amount: 150_000_000n },
        { kind: "CreatePool", commissionRate: 5 },
        { kind: "SetPoolSettings", commissionRate: 7 },
        { kind: "CreateDeposit", operator, balance: 900n, autoStakeRewards: false },
        { kind: "SetDepositSettings", operator, autoStakeRewards: true },
        { kind: "TopUpDeposit", operator, amount: 100n },
        { kind: "StakeDeposit", operator, maxAmount: 5000n },
        { kind: "UnstakeDeposit", operator, maxAmount: 400n },
        { kind: "WithdrawDeposit", operator, maxAmount: 1n },
        { kind: "DeletePool" },
        { kind: "Deploy", contract: library.wasm, cbiVersion: 0 },
      ],
      "carol",
    );
    const { list, status } = await ask("transaction", { hash });
    expect([status, list.total, list.next]).toEqual(["Success", 11, "10"]);
    expect(plain(list.rows[0].title)).toBe("Transfer 1.5 XPLL to <bob>");
    expect(fieldsOf(list.rows[2])).toEqual({ "commission rate": "7%" });
    expect(plain(list.rows[6].title)).toBe("Stake deposit with <carol>");
    expect(plain(list.rows[6].result)).toBe("0.00001 XPLL (1,000 Grays)");
    const [last] = (await ask("transaction", { hash, from: 10 })).list.rows;
    expect(plain(last.title)).toBe("Deploy <Library>");
    expect((await ask("trace", { hash })).rows.filter((it) => it.depth === 0)).toHaveLength(11);

    node.mine();
    const [epoch] = (await ask("block", { id: 2 })).list.rows;
    expect([plain(epoch.summary), epoch.gas]).toEqual(["Next epoch", "0"]);
    expect(await ask("transaction", epoch)).toMatchObject({ status: "Success", isReplayed: false });
    expect(await ask("transaction", send([]))).toMatchObject({ status: "Success", commands: 0 });
  });
});

it("runs a transaction again after the earlier ones of its block", async () => {
  const { ask, deploy, node } = await explored({ blockTime: 86_400 });
  const commands = [deploy(library).command("visit")];
  const sent = Array.from({ length: 30 }, (_, at) =>
    signed({ from: "bob", nonce: BigInt(at), commands, gasLimit: 10n ** 6n }),
  );
  for (const transaction of sent) node.submit(transaction);
  const { hash } = sent[27];
  expect(await ask("transaction", { hash })).toMatchObject({
    status: "Waiting",
    note: expect.stringContaining("nonce 0"),
  });
  expect(await ask("waiting", { from: 25 })).toMatchObject({ total: 30, rows: { length: 5 } });
  expect(await ask("trace", { hash })).toMatchObject({ refused: 409 });
  node.mine();
  expect((await ask("block", { id: 2, from: 25 })).list.rows[2].hash).toBe(hash);
  const { rows } = await ask("trace", { hash });
  expect(rows.map(({ text }) => plain(text))).toContain("visits = 28 (was 27)");
});

it("names the emitter of each event, and none where a replay differs from the receipt", async () => {
  const { ask, deploy } = await explored();
  const [outer, inner] = [deploy(library), deploy(library)];
  const { hash } = outer.call("relay", inner.address);
  expect(logsOf((await ask("transaction", { hash })).list.rows[0])).toEqual([
    [outer.address, "Noted", { text: '"before"' }],
    [inner.address, "Noted", { text: '"visited"' }],
  ]);

  const { reopen } = History.prototype;
  const spy = vi.spyOn(History.prototype, "reopen").mockImplementation(function (height) {
    const block = reopen.call(this, height);
    block.state.setStorage(inner.address, Uint8Array.of(1), Uint8Array.of(9, 0, 0, 0));
    return block;
  });
  onTestFinished(() => spy.mockRestore());
  const detail = await ask("transaction", { hash });
  expect(detail).toMatchObject({
    isReplayed: false,
    note: expect.stringContaining("another receipt"),
  });
  expect(logsOf(detail.list.rows[0]).map(([emitter]) => emitter)).toEqual([undefined, undefined]);
  expect(await ask("profile", { hash })).toMatchObject({ refused: 409 });
});

it("shows no line of a source that has changed since its build", async () => {
  const { ask, deploy, folder } = await explored();
  const source = join(folder, "gate.ts");
  writeFileSync(
    source,
    '@contract\nexport class Gate {\n  @call\n  shut(n: u16): void {\n    assert(n == 31337, "Shut");\n  }\n}\n',
  );
  const build = await buildContract(source);
  rememberBuild(source, build);
  const { hash } = deploy(build).call("shut", 1);
  expect((await ask("transaction", { hash })).failure.source.line).toBe(5);
  writeFileSync(source, "\n".repeat(9));
  const { failure } = await ask("transaction", { hash });
  expect([failure.reason, failure.source, failure.isSourceChanged]).toEqual([
    "Shut",
    undefined,
    true,
  ]);
});

it("shows the raw bytes of code that is not known", async () => {
  const { ask, deploy } = await explored();
  // An empty custom section makes it other code.
  const stranger = deploy({ abi: library.abi, wasm: Uint8Array.of(...library.wasm, 0, 1, 0) });
  const [command] = (await ask("transaction", stranger.call("note", "hi"))).list.rows;
  expect(fieldsOf(command)).toEqual({ "argument 1": "0x020000006869" });
  expect(logsOf(command)).toEqual([
    [stranger.address, undefined, { topic: '"Noted"', value: "0x020000006869" }],
  ]);
  const { rows } = await ask("rawStorage", stranger);
  expect(rows.map(({ key, value }) => [plain(key), plain(value)])).toEqual([
    ["0x00", "0x020000006869"],
  ]);
  expect(await ask("methods", stranger)).toMatchObject({ refused: 404 });
});

it("lets no text of a contract pass for an account, or hold what cannot be seen", async () => {
  const { ask, deploy } = await explored();
  const { call } = deploy(library);
  for (const text of [address("bob"), `\u2028${address("bob")}\u2028`, HOSTILE]) {
    const { hash } = call("note", text);
    const reply = JSON.stringify([
      await ask("transaction", { hash }),
      await ask("trace", { hash }),
    ]);
    expect(reply).not.toContain('"bob"');
    expect(reply).not.toMatch(/[\p{Cf}\p{Zl}]|(?<!\\)\\u001b/u);
  }
});

it("bounds its replies, however much a transaction did", async () => {
  const { ask, deploy } = await explored();
  const { call } = deploy(library);
  const [long, busy] = [call("note", "x".repeat(50_000)), call("chatter", 5000)];
  for (const { hash, receipt } of [long, busy]) {
    expect(receipt.exitCode).toBe("Success");
    for (const route of ["transaction", "trace", "profile"]) {
      expect(JSON.stringify(await ask(route, { hash })).length).toBeLessThan(40_000);
    }
  }
  const { hash } = busy;
  const { logs } = (await ask("transaction", { hash, command: 0, logs: 4999 })).list.rows[0];
  expect([logs.total, fieldsOf(logs.rows[0])]).toEqual([5000, { text: '"4999"' }]);
  const { rows, next } = await ask("trace", { hash, from: 5000 });
  expect([plain(rows[0].text), next]).toEqual(['Noted { text: "4999" }', undefined]);
});
