import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { compareBuilds, formatDifference } from "../../runtime/abi/differences.js";
import { buildContract } from "../../compiler/build.js";
import { buildForCoverage } from "../../compiler/coverage/build.js";
import { BuildError, compile } from "../../compiler/index.js";
import { SourceSet } from "../../compiler/sources/source-set.js";
import { defineContract } from "../../runtime/index.js";
import { addBuild } from "../../testkit/debug/builds.js";
import { testChain } from "../../testkit/index.js";
import { profileOf, sourceShares } from "../../testkit/profile/profile.js";
import { deploy, FAILS, hex, project } from "../support/contracts.js";

const says = (contract) => JSON.stringify({ pchain: { contract } });
const LESS = "export function less(n: u64): u64 {\n  return n - 1;\n}\n";
const WITH_SDK = `export { Address } from "pchain-as/assembly";\n${LESS}`;
const WRAPPED = 2n ** 64n - 1n;

/** A contract with a view for each specifier, which calls the `less` that it leads to. */
function using(specifiers) {
  const entries = Object.entries(specifiers);
  return [
    ...entries.map(([name, path]) => `import { less as ${name} } from "${path}";`),
    "@contract class C {",
    ...entries.map(([name]) => `@view ${name}(n: u64): u64 { return ${name}(n); }`),
    "}",
  ].join("\n");
}

function link(folder, links) {
  for (const [name, target] of Object.entries(links)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    symlinkSync(join(folder, target), join(folder, name), "junction");
  }
  return folder;
}

/** The views that fail for 0 - 1, and those that wrap around. */
async function sortViews(source) {
  const contract = await deploy(source);
  const names = contract.abi.methods.map(({ name }) => name).sort();
  const giving = (result) => names.filter((name) => contract.view(name, 0n) === result);
  return { checked: giving(FAILS), wraps: giving(WRAPPED) };
}

const ledger = (manifest, text = LESS) => ({
  "node_modules/ledger/package.json": manifest,
  "node_modules/ledger/index.ts": text,
  "index.ts": using({ less: "ledger" }),
});

test("each package has the rules that it declares, and a likely one that has not is warned of", async () => {
  const packages = {
    "node_modules/@acme/yes": [says(true), WITH_SDK],
    "node_modules/no": [says(false), WITH_SDK],
    "node_modules/plain": ["{}", LESS],
    "node_modules/sdk": ["{}", WITH_SDK],
    "node_modules/decorated": ["{}", `@borsh export class P { n: u8 = 0; }\n${LESS}`],
    "node_modules/indirect": ["{}", `export { Address } from "@acme/yes";\n${LESS}`],
    "node_modules/outer": [says(true), 'export { less } from "inner";'],
    "node_modules/outer/node_modules/inner": ["{}", WITH_SDK],
    "node_modules/shell": [says(false), 'export { less } from "core";'],
    "node_modules/shell/node_modules/core": [says(true), LESS],
    "node_modules/.pnpm/stored@1.0.0/node_modules/stored": ["{}", LESS],
    "node_modules/copied": ["{}", LESS],
    "node_modules/tarball": ["{}", LESS],
    "node_modules/by-path": ["{}", LESS],
    "node_modules/by-path-no": [says(false), LESS],
    "packages/linked": ["{}", LESS],
    "packages/linked-yes": [says(true), LESS],
  };
  const folder = project({
    ...Object.fromEntries(
      Object.entries(packages).flatMap(([path, [manifest, text]]) => [
        [`${path}/package.json`, manifest],
        [`${path}/index.ts`, text],
      ]),
    ),
    "package.json": JSON.stringify({
      dependencies: { copied: "file:packages/copied", tarball: "file:tarball-1.0.0.tgz" },
    }),
    "index.ts": using({
      ...Object.fromEntries(
        "no plain sdk decorated indirect outer shell stored copied tarball linked"
          .split(" ")
          .map((name) => [name, name]),
      ),
      yes: "@acme/yes",
      linkedYes: "linked-yes",
      byPath: "./node_modules/by-path",
      byPathNo: "./node_modules/by-path-no",
    }),
  });
  link(folder, {
    "node_modules/stored": "node_modules/.pnpm/stored@1.0.0/node_modules/stored",
    "node_modules/linked": "packages/linked",
    "node_modules/linked-yes": "packages/linked-yes",
  });

  expect(await sortViews(folder)).toEqual({
    checked: ["byPath", "linkedYes", "shell", "yes"],
    wraps: "byPathNo copied decorated indirect linked no outer plain sdk stored tarball".split(" "),
  });
  const warnings = (await compile(folder)).warnings.map((warning) =>
    /^(\S+):\d+: warning: The package (.*?), but .* Add "pchain": { "contract": true } to (\S+),/
      .exec(warning.replaceAll("\\", "/").replaceAll(`${folder.replaceAll("\\", "/")}/`, ""))
      .slice(1)
      .join(" | "),
  );
  expect(warnings).toEqual([
    "index.ts:3 | sdk imports the SDK | node_modules/sdk/package.json",
    "index.ts:4 | decorated uses @borsh | node_modules/decorated/package.json",
    "index.ts:5 | indirect imports the contract code of @acme/yes | node_modules/indirect/package.json",
    "index.ts:9 | copied is a linked workspace | packages/copied/package.json",
    "index.ts:11 | linked is a linked workspace | packages/linked/package.json",
    "node_modules/outer/index.ts:1 | inner imports the SDK | node_modules/outer/node_modules/inner/package.json",
  ]);
});

test("a contract's own files stay checked inside a package that it imports", async () => {
  const folder = project({
    "package.json": says(false),
    "assembly/index.ts": LESS,
    "shared.ts": LESS,
    "demo/near.ts": LESS,
    "demo/index.ts": using({ library: "around", near: "./near", shared: "../shared" }),
  });
  link(folder, { "node_modules/around": "." });
  expect(await sortViews(join(folder, "demo"))).toEqual({
    checked: ["near", "shared"],
    wraps: ["library"],
  });
});

test("contract code gives the same bytes as the user's own files, however it is installed", async () => {
  const LEDGER = `import { FastMap, u128 } from "pchain-as/assembly";
    @contractField export class Ledger {
      held: FastMap<string, u128> = new FastMap<string, u128>();
      take(names: string[]): void {
        for (const name of names) if (name) this.held.set(name, this.held.getOr(name, 0) - 1);
      }
    }`;
  // Both spellings must lead to one class.
  const contract = (first, second) => `import { Ledger } from "${first}";
    import { Ledger as Same } from "${second}";
    @contract class C { ledger: Ledger = new Same(); @call take(names: string[]): void { this.ledger.take(names); } }`;
  const at = (path) => ({
    [`${path}/package.json`]: JSON.stringify({ name: "ledger", pchain: { contract: true } }),
    [`${path}/index.ts`]: LEDGER,
    "index.ts": contract("./node_modules/ledger", "ledger"),
  });
  const own = await compile(
    project({ "ledger.ts": LEDGER, "index.ts": contract("./ledger", "./ledger") }),
  );
  const installed = await compile(project(at("node_modules/ledger")));
  const linked = await compile(link(project(at("libs/a")), { "node_modules/ledger": "libs/a" }));
  expect(hex(installed.wasm)).toBe(hex(own.wasm));
  expect(linked.abi.build).toEqual(installed.abi.build);
});

test.each([
  ["a float", "return <u64>(<f64>n * 0.5);", /floating-point/],
  ["a constant that overflows", "return <u8>200 + <u8>100;", /u8/],
  ["as-bignum's division", "return (Big.from(n) / Big.from(3)).toU64();", /u128\.div/],
])("%s in contract code is an error at the package's line", async (_, body, message) => {
  const text = `import { u128 as Big } from "as-bignum/assembly";
    export function less(n: u64): u64 {\n${body}\n}`;
  const folder = project(ledger(says(true), text));
  const error = await compile(folder).catch((thrown) => thrown);
  expect(error.diagnostics[0]).toMatchObject({
    file: join(folder, "node_modules/ledger/index.ts"),
    line: 3,
    message: expect.stringMatching(message),
  });
});

test("contract code shows in stacks, profiles and coverage", async () => {
  const folder = project(ledger(says(true)));
  const file = join(folder, "node_modules/ledger/index.ts");
  const build = await buildContract(folder);
  addBuild(build.wasm, build);
  const contract = await defineContract(build.abi, build.wasm).deploy(await testChain());

  const error = await contract.less(0n).catch((thrown) => thrown);
  expect(error.stack).toContain(`at less (${file}:2:10)`);
  const { sourceTree } = profileOf(await contract.less(1n).outcome());
  expect(sourceShares(sourceTree).map(({ name }) => name)).toContain("less");
  const { files } = await buildForCoverage(folder, build);
  expect(files[file].functions).toMatchObject([{ name: "less", line: 1 }]);
});

test("the cache notices a new declaration and a moved link, and verify names the declaration", async () => {
  const folder = project({
    "a/package.json": "{}",
    "a/index.ts": LESS,
    "b/package.json": says(true),
    "b/index.ts": LESS.replace("- 1", "+ 1"),
    "index.ts": using({ less: "ledger" }),
  });
  link(folder, { "node_modules/ledger": "a" });
  const before = await deploy(folder);
  expect(before.view("less", 0n)).toBe(WRAPPED);

  writeFileSync(join(folder, "a/package.json"), says(true));
  const after = await deploy(folder);
  expect(after.view("less", 0n)).toBe(FAILS);
  expect(compareBuilds(after.abi, before.abi).map(formatDifference)).toEqual([
    "~lib/ledger/package.json#pchain.contract is only in this build",
  ]);

  rmSync(join(folder, "node_modules/ledger"));
  link(folder, { "node_modules/ledger": "b" });
  expect((await deploy(folder)).view("less", 0n)).toBe(1n);
});

describe("a package.json", () => {
  function isContractCode(manifest) {
    const sources = new SourceSet(join(project(ledger(manifest)), "index.ts"));
    return sources.isContractCode(sources.resolve("ledger", sources.entry));
  }
  const pretty = '{\r\n  "author": "Zoë",\r\n  "pchain": { "contract": true }\r\n}\r\n';

  test.each([
    ["with a byte-order mark and CRLF", `\ufeff${pretty}`, true],
    ["in UTF-16", Buffer.from(`\ufeff${pretty}`, "utf16le"), true],
    ["in a legacy code page", Buffer.from(pretty, "latin1"), true],
    ["with more settings than these", '{ "pchain": { "contract": true, "later": 1 } }', true],
    ["that is empty", "", false],
    ["that is broken, and says nothing", '{ "name": "ledger", }', false],
  ])("%s is read", (_, manifest, expected) => {
    expect(isContractCode(manifest)).toBe(expected);
  });

  test.each([
    ['"pchain": true', '"pchain" must be an object'],
    ['"pchain": null', '"pchain" must be an object'],
    ['"pchain": { "contract": "false" }', '"contract" must be true or false'],
    ['"pchain": { "contracts": true }', '"pchain" has no "contract"'],
    ["pchain: { contract: true }", "This is not valid JSON"],
  ])("with %s is refused at its line", (line, message) => {
    const read = () => isContractCode(`{\n  "name": "ledger",\n  ${line}\n}`);
    expect(read).toThrow(BuildError);
    expect(read).toThrow(new RegExp(`ledger.package.json:3:\\d+: error: ${message}`));
  });
});
