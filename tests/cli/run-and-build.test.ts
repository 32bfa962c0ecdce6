import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Chain } from "../../runtime/index.js";
import { PROBE, probe } from "../devnet/support.js";
import { argument, example, workspace } from "./support.js";

const HELLO = [example("hello")];

test("run gives the guide's result", async () => {
  const { json, run, path } = workspace();
  const result = await json("run", HELLO, "hello_from Alice");
  expect(result).toMatchObject({
    status: 0,
    exit_code: "Success",
    return_value: "BQAAAA",
    value: 5,
  });
  expect(Buffer.from(result.logs[0].topic, "base64url").toString()).toBe("topic: Hello From");
  expect((await run("run", HELLO, "hello_from Alice")).stdout).toBe(`✓ hello.hello_from("Alice")
  result   5
  log      topic: Hello From → Hello, Contract. From: Alice
  gas      ${BigInt(result.gas_used).toLocaleString("en-US")}
`);
  expect(existsSync(path(".pchain"))).toBe(false);
});

test("build writes each source, and prints what its deploy then costs", async () => {
  const { json, path } = workspace();
  const { contracts } = await json(
    "build --source",
    HELLO,
    "--source",
    [PROBE],
    "--destination out",
  );
  expect(contracts.map(({ name }) => name)).toEqual(["hello", "probe"]);
  const wasm = readFileSync(path("out", "probe.wasm"));
  expect(contracts[1]).toMatchObject({
    size: wasm.length,
    wasm_hash: createHash("sha256").update(wasm).digest("hex"),
    deploy_gas: String((await Chain.create()).deploy(wasm).gasUsed),
  });
  expect(await json("run out/hello.wasm hello_from Bob")).toMatchObject({ value: 3 });
  await json("build --source", HELLO);
  expect(existsSync(path("hello.abi.json"))).toBe(true);
});

test("a failed build exits with 1 and says where", async () => {
  const { json, write } = workspace();
  write(
    "bad.ts",
    '@contract\nexport class Bad {\n  count: u32 = "one";\n  @view\n  get(): u32 { return this.count; }\n}\n',
  );
  expect(await json("build --source bad.ts")).toMatchObject({
    status: 1,
    diagnostics: [{ line: 3 }],
  });
});

test("a failed call exits with 1", async () => {
  const { json } = workspace();
  expect(await json("run", [PROBE], "fail")).toMatchObject({ status: 1, exit_code: "Failed" });
  const exhausted = await json("run", [PROBE], "spin --gas-limit 1_000_000 --v2");
  expect(exhausted).toMatchObject({ status: 1, exit_code: "GasExhausted" });
});

test("a wasm without its own ABI takes --arguments", async () => {
  const { json, run, write } = workspace();
  write("bare.wasm", probe.wasm);
  write("args.json", { arguments: [argument("String", '"hi"')] });
  const result = await json("run bare.wasm say --arguments args.json");
  expect([result.return_value, result.value]).toEqual(["AgAAAGhp", undefined]);
  write("bare.abi.json", { ...probe.abi, build: { ...probe.abi.build, wasmHash: "00" } });
  const { status, stderr } = await run("run bare.wasm say hi");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/another build.*has no ABI here/s)]);
  expect(await json("run bare.wasm say hi --abi bare.abi.json")).toMatchObject({ value: "hi" });
});

test("values may begin with a dash", async () => {
  const { json } = workspace();
  const who = `--${"a".repeat(40)}A`;
  const mixed = await json("run", [PROBE], `mixed -5 true null -_8 ${who} --from ${who}`);
  expect(mixed).toMatchObject({ status: 0, value: who });
  expect(await json("run", [PROBE], "say -- --json")).toMatchObject({ value: "--json" });
});

test("users' text cannot drive the terminal", async () => {
  const { run } = workspace();
  for (const flags of [[], ["--json"]]) {
    const { stdout } = await run("run", [PROBE], "say", ["\x1b[2J\u009b\u202e"], flags);
    expect(stdout).toContain("\\u001b[2J\\u009b\\u202e");
    expect(stdout).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
  }
});

test.each([
  [["run", [PROBE], "totl"], "Did you mean total?"],
  [["run", [PROBE], "add --amont 1"], "Did you mean --amount?"],
  [["run", [PROBE], "add --amount 1.5"], "Expected a whole number from 0 to 18446744073709551615"],
  [["run", [PROBE], "add --v1 --v2"], "cannot be used with"],
  [["run nowhere add"], "There is no file or folder nowhere"],
  [["build"], "Name a contract with --source"],
  [["biuld"], "Did you mean build?"],
  [["query"], "Name one of the commands"],
])("wrong usage exits with 2, as one JSON object: %j", async (parts, message) => {
  expect(await workspace().json(...parts)).toEqual({
    status: 2,
    error: expect.stringContaining(message),
  });
});

test("help and the version are no errors", async () => {
  const { run, json } = workspace();
  expect(await run("--help")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("deploy"),
  });
  expect(await json("--version")).toEqual({ status: 0, version: expect.stringMatching(/^\d+\./) });
});
