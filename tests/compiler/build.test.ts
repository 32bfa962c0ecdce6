import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compile, writeBuild } from "../../compiler/index.js";
import { readAbiFile } from "../../runtime/index.js";
import { deploy, FAILS, hex, project } from "../support/contracts.js";

const COUNTER = `import { log } from "pchain-as/assembly";

/**
 * Counts.
 * Slowly.
 */
@contract
export class Counter {
  /** How far it has got. */
  count: u32 = 0;

  // Not a doc comment.
  @call
  add(step: u8): u32 {
    log("é", \`two
lines\`);
    return (this.count += step);
  }

  /** Reads it. */
  @view
  static read(): u32 {
    return Counter.get_count();
  }
}
`;

describe("the same source gives the same bytes", () => {
  const crlf = COUNTER.replaceAll("\n", "\r\n");

  test.each([
    ["with CRLF and a byte-order mark", { "index.ts": `\ufeff${crlf}` }],
    ["in UTF-16", { "index.ts": Buffer.from(`\ufeff${crlf}`, "utf16le") }],
    [
      "as assembly/index.ts, beside other settings",
      { "assembly/index.ts": COUNTER, "asconfig.json": '{"options":{"noAssert":true}}' },
    ],
  ])("%s", async (_, files) => {
    const [expected, actual] = [await compile(project(COUNTER)), await compile(project(files))];
    expect(hex(actual.wasm)).toBe(hex(expected.wasm));
    expect(actual.abi).toEqual(expected.abi);
  });

  test("under another name, in another process, folder, time zone and locale", async () => {
    const folder = project({ "a folder/zebra.ts": COUNTER });
    const command = join(import.meta.dirname, "../../dist/bin/main.js");
    execFileSync(process.execPath, [command, "build", "--source", "zebra.ts"], {
      cwd: join(folder, "a folder"),
      env: { ...process.env, TZ: "Pacific/Kiritimati", LC_ALL: "tr_TR.UTF-8", LANG: "tr_TR.UTF-8" },
    });
    const { wasm } = await compile(project(COUNTER));
    expect(hex(readFileSync(join(folder, "a folder", "zebra.wasm")))).toBe(hex(wasm));
  });

  test("after other code in the process has set binaryen's options", async () => {
    const { wasm } = await compile(project(COUNTER));
    await asc.compileString("export function one(): i32 { return 1; }", { optimize: true });
    binaryen.setTrapsNeverHappen(true);
    binaryen.setOneCallerInlineMaxSize(1);
    expect(hex((await compile(project(COUNTER))).wasm)).toBe(hex(wasm));
  });

  test("whatever its messages and console.log say", async () => {
    const checked = (extra) =>
      COUNTER.replace(
        "return (this",
        `assert(step != 7${extra && ", `no ${step} ${this.count}`"}); ${extra} return (this`,
      );
    const quiet = await compile(project(checked("")));
    const talkative = await compile(project(checked("console.log(`step ${step}`, [step]);")));
    expect(hex(talkative.wasm)).toBe(hex(quiet.wasm));
  });
});

test("the ABI lists methods, storage keys and doc comments, and is written as it is read", async () => {
  const folder = project(COUNTER);
  const build = await compile(folder);
  expect(build.abi).toMatchObject({
    abiVersion: 1,
    name: "Counter",
    docs: "Counts.\nSlowly.",
    storage: [{ name: "count", key: "00", layout: { value: "u32" }, docs: "How far it has got." }],
    build: {
      wasmHash: createHash("sha256").update(build.wasm).digest("hex"),
      sources: { "index.ts": createHash("sha256").update(COUNTER).digest("hex") },
    },
  });
  expect(build.abi.methods).toEqual([
    { name: "add", kind: "call", parameters: [{ name: "step", type: "u8" }], returns: "u32" },
    { name: "read", kind: "view", parameters: [], returns: "u32", docs: "Reads it." },
  ]);
  const [wasmPath, abiPath] = writeBuild(build, join(folder, "new", "folder"));
  expect(hex(readFileSync(wasmPath))).toBe(hex(build.wasm));
  expect(readAbiFile(abiPath)).toEqual(build.abi);
});

test("a contract may span files, aliases and packages, which keep their own arithmetic", async () => {
  const folder = project({
    "node_modules/money/package.json": "{}",
    "node_modules/money/assembly/index.ts": `
      export { mix } from "hashing";
      export const UNUSED: f64 = 0.5;
      @borsh export class Price { cents: u32 = 0; }`,
    "node_modules/money/node_modules/hashing/package.json": "{}",
    "node_modules/money/node_modules/hashing/index.ts":
      "export function mix(n: u32): u32 { return n * 3; }",
    "node_modules/hashing/package.json": "{}",
    "node_modules/hashing/index.ts": "export function mix(n: u32): u32 { return n + 1; }",
    "common/types.ts": `
      import { Address, FastMap } from "pchain-as/assembly";
      import { Price } from "money/assembly";
      export type Prices = FastMap<Address, Price>;
      export namespace shop { @borsh export class Price { label: string = ""; } }`,
    "common/index.ts": 'export * from "./types.js";',
    "shop/index.ts": 'export { Shop } from "./shop"; export function notExported(): void {}',
    "shop/shop.ts": `
      import * as sdk from "pchain-as/assembly";
      import { mix as other } from "hashing";
      import { mix, Price } from "money";
      import { Prices } from "../common";
      import { shop } from "../common/types.ts";
      @contract export class Shop {
        prices: Prices = new sdk.FastMap<sdk.Address, Price>();
        @call set(price: Price, tag: shop.Price): u32 {
          this.prices.set(new sdk.Address(), price);
          return mix(price.cents) + other(tag.label.length);
        }
      }`,
  });
  const shop = await deploy(join(folder, "shop"));
  expect(shop.call("set", { cents: 2 ** 31 }, { label: "ab" })).toBe(2 ** 31 + 3);
  expect(Object.keys(shop.abi.types)).toEqual(["Price", "shop.Price"]);
  expect(Object.keys(shop.abi.build.sources)).toContain("../common/types.ts");
  const exported = WebAssembly.Module.exports(new WebAssembly.Module(shop.wasm));
  expect(exported.map(({ name }) => name).sort()).toEqual(["alloc", "entrypoint", "memory"]);
});

test("a package's float or wrong routine is reported at the line that reaches it", async () => {
  const using = (call) => ({
    "node_modules/maths/package.json": "{}",
    "node_modules/maths/index.ts": `
      import { u128 } from "as-bignum/assembly";
      export function half(n: u32): u32 { return <u32>(<f64>n * 0.7); }
      export function third(n: u32): u32 { return (u128.from(n) / u128.from(3)).toU32(); }`,
    "index.ts": `import { half, third } from "maths";
      @contract class C { @view f(n: u32): u32 {
        return ${call}(n);
      } }`,
  });
  await expect(compile(project(using("half")))).rejects.toThrow(
    /index.ts:3:16: error: `half` uses floating/,
  );
  await expect(compile(project(using("third")))).rejects.toThrow(
    /index.ts:3:16: error: .*u128\.div/,
  );
});

test("256 fields have the keys 00 to ff", async () => {
  const fields = Array.from({ length: 256 }, (_, index) => `f${index}: u8 = 0;`).join(" ");
  const contract = await deploy(
    project(`@contract class C { ${fields} @call é(): void { this.f255 -= 0; this.f128++; } }`),
  );
  expect(contract.call("é")).not.toBe(FAILS);
  expect(Object.fromEntries(contract.storage)).toEqual({ "80": "01", ff: "00" });
});

test("the cache notices a changed file, and a new one that shadows it", async () => {
  const folder = project({
    "index.ts": 'import { N } from "./n"; @contract class C { @view n(): u8 { return N; } }',
    "n/index.ts": "export const N: u8 = 1;",
  });
  const read = async () => (await deploy(folder)).view("n");
  expect(await read()).toBe(1);
  writeFileSync(join(folder, "n/index.ts"), "export const N: u8 = 2;");
  expect(await read()).toBe(2);
  writeFileSync(join(folder, "n.ts"), "export const N: u8 = 3;");
  expect(await read()).toBe(3);
});

test("an unchanged contract does not load the compiler", async () => {
  const folder = project(COUNTER);
  const index = new URL("../../dist/compiler/index.js", import.meta.url);
  // AssemblyScript installs its 64-bit helpers as globals when it loads.
  const script = `await (await import("${index}")).compile(process.argv[1]); console.log("i64_new" in globalThis)`;
  const loads = () =>
    String(execFileSync(process.execPath, ["--input-type=module", "-e", script, folder]));
  expect([loads(), loads()]).toEqual(["true\n", "false\n"]);
});
