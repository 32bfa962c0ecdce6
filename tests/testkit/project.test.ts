// A new user's first minutes, in a project that has the package as its tarball gives it.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { clientSource } from "../../compiler/client/client.js";
import { workspace } from "../cli/support.js";
import { linkPackages, ROOT, startTool } from "./support.js";

async function newProject() {
  const { json, path } = workspace();
  expect(await json("init", ["My App"], "--no-install")).toMatchObject({ status: 0 });
  const folder = path("My App");
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const write = (name, text) => writeFileSync(join(folder, name), text);

  const { dependencies, devDependencies } = JSON.parse(read("package.json"));
  execFileSync("tar", ["-xzf", dependencies["pchain-as"].replace("file:", "")], { cwd: folder });
  const own = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).dependencies;
  linkPackages(folder, Object.keys({ ...own, ...devDependencies }));
  renameSync(join(folder, "package"), join(folder, "node_modules", "pchain-as"));

  const edit = (name, from, to) => {
    expect(read(name)).toContain(from);
    write(name, read(name).replace(from, to));
  };
  const run = (...args) => startTool(folder, ...args).ended;
  return { folder, read, write, edit, run };
}

const CONTRACT = "contracts/counter/index.ts";

/** The errors end with `[1/1]` on standard error, which may arrive after standard output's last line. */
const FAILED_RUN = /^(?=[^]*\[1\/1\])(?=[^]*Watching for)/;

test("init writes over nothing", async () => {
  const { run, path, write } = workspace();
  write("package.json", "{}");
  const { status, stderr } = await run("init . --no-install");
  expect([status, readdirSync(path())]).toEqual([2, ["package.json"]]);
  expect(stderr).toContain("already has package.json");
});

test("a new project has no editor errors, and tsc checks calls of any client", async () => {
  const { write, run } = await newProject();
  const field = (name, type) => ({ name, type, docs: "*/ broken(); /*" });
  const abi = {
    abiVersion: 2,
    name: "Map",
    types: {
      "Pair<u8>": { kind: "struct", fields: [field("class", { option: { option: "u8" } })] },
      string: { kind: "enum", variants: ["A", "B"] },
    },
    methods: [
      {
        name: "new",
        kind: "call",
        parameters: [field("arguments", { array: { option: { defined: "Pair<u8>" } } })],
        returns: { result: { ok: { map: { key: "address", value: "u128" } }, err: "bytes" } },
      },
      { name: "as", kind: "view", parameters: [], returns: { set: { defined: "string" } } },
    ],
    init: "new",
    events: [
      { name: "T", fields: [field("class", "u64")] },
      { name: "Empty", fields: [] },
    ],
    storage: [{ name: "a.b", key: "00", layout: { vector: { value: "i64" } } }],
    build: { wasmHash: "", toolchain: {}, settings: {}, sources: {} },
  };
  write("build/odd.client.ts", clientSource(abi, new Uint8Array()));
  write(
    "tests/types.ts",
    `import fc from "fast-check";
    import { Client } from "pchain-as";
    import { arbitraryCall, trace } from "pchain-as/testkit";
    import { expect } from "vitest";
    import Counter from "../build/counter.client.js";
    import Odd from "../build/odd.client.js";
    const client = new Client("http://127.0.0.1:1");
    const counter: Counter = Counter.at(client, "");
    const total: bigint = await counter.as("bob").with({ amount: 1n }).add(1n);
    const gas: bigint = await counter.estimate.add(1n);
    const share: bigint | undefined = await counter.storage.shares.at("").get();
    await trace(counter.add(1n));
    // @ts-expect-error
    counter.add("1");
    // @ts-expect-error
    counter.subtract(1n);
    // @ts-expect-error
    expect(counter.add(1n)).toUseGas("little");
    // @ts-expect-error
    arbitraryCall(Counter, { methods: ["subtract"] });
    fc.property(arbitraryCall(Counter), (call) => {
      void call.on(counter);
      return call.method !== "add" || call.args[0] >= 0n;
    });
    const odd = Odd.at(client, "");
    const made: { ok: Map<string, bigint> } | { err: Uint8Array } = await odd.new([null, { class: { some: null } }]);
    const { hash, events, address } = await Odd.deploy(client, { args: [[null]], amount: 1n }).outcome();
    const texts: string[] = [hash, address, (await odd.new([]).outcome()).hash];
    for (const event of events) if (event.name === "T") void (event.fields.class + 1n);
    // @ts-expect-error
    events[0]?.fields.class;
    // @ts-expect-error
    const none: string = (await odd.as_().outcome()).hash;
    // @ts-expect-error
    Odd.deploy(client);
    // @ts-expect-error
    Odd.deploy(client, { args: [5] });
    // @ts-expect-error
    Counter.deploy(client, { args: [5] });
    // @ts-expect-error
    Counter.deploy(client, { amount: 5n });
    await Counter.deploy(client, { from: "bob" });
    arbitraryCall(Odd, { methods: ["new"] });
    await expect(odd.new([])).toEmit("T", { class: 1n }, counter);
    await expect(odd.new([])).toEmit(/T/, new Uint8Array());
    const letters: Set<"A" | "B"> = await odd.as_();
    const item: bigint | undefined = await odd.storage.a.b.at(0).get();
    `,
  );
  const checks = await Promise.all([run("tsc"), run("tsc", "-p", "contracts")]);
  expect(checks).toEqual(Array(2).fill({ status: 0, output: "" }));
});

test("its tests pass, with gas and coverage, and guard against more gas", async () => {
  const { read, edit, run } = await newProject();
  const covered = await run("vitest", "run", "--mode", "coverage");
  expect(covered).toMatchObject({ status: 0, output: expect.stringContaining("5 passed") });
  expect(covered.output).toMatch(/Counter.add +4 /);
  expect(read("coverage/contracts.lcov")).toMatch(
    /SF:contracts\/counter\/index.ts[^]*LF:(\d\d)\nLH:\1\n/,
  );

  await run("vitest", "run", "--mode", "gas-snapshot");
  const recorded = JSON.parse(read("gas-snapshot.json")).files["tests/counter.test.ts"];
  expect(recorded["says who added how much"]).toEqual({ "Counter.add": [1, expect.any(Number)] });
  expect((await run("vitest", "run")).status).toBe(0);

  edit(CONTRACT, "this.total -= amount;", "this.total -= amount;\n    emit(new Added(caller, 0));");
  const dearer = await run("vitest", "run");
  expect(dearer.status).toBe(1);
  expect(dearer.output).toMatch(/Gas per call has risen[^]*Counter.take_back: [\d,]+ → /);
});

test("watch mode reruns when a contract breaks, is mended, or changes a file it imports", async () => {
  const { folder, write, edit } = await newProject();
  const { child, ended, until } = startTool(folder, "vitest", "watch");
  onTestFinished(() => (child.kill(), ended));
  await until(/5 passed[^]*Waiting/);

  mkdirSync(join(folder, "shared"));
  write("shared/limit.ts", "export const LIMIT: u64 = 100;\n");
  edit(
    CONTRACT,
    "this.total += amount;",
    'assert(amount < LIMIT, "Too much"); this.total += amount;',
  );
  expect(await until(FAILED_RUN)).toMatch(/index.ts:\d+:\d+: error: .*LIMIT/);

  edit(CONTRACT, "\n", '\nimport { LIMIT } from "../../shared/limit";\n');
  await until(/5 passed[^]*Waiting/);

  edit("shared/limit.ts", "100", "6");
  const output = await until(FAILED_RUN);
  expect(output).toContain("1 failed");
  expect(output).toContain("Counter.add failed: Too much");
  expect(output).toMatch(
    /\| assert\(amount < LIMIT[^]*Counter.add contracts\/counter\/index.ts:\d+/,
  );
});
