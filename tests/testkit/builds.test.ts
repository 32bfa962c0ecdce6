// What watch mode makes of each kind of change. Here the test polls, so nothing is waited for.
import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { Builds } from "../../testkit/vitest/builds.js";
import { project } from "../support/contracts.js";

const named = (method, head = "") =>
  `${head}\n@contract\nexport class A { @view ${method}(): u8 { return ${head ? "N" : 1}; } }`;
const importing = (path) => named("get", `import { N } from "${path}";`);
const N = "export const N: u8 = 1;";

function watching(files) {
  const root = project(files);
  const builds = new Builds([join(root, "contracts")], join(root, "build"));
  const [changes, printed] = [[], []];
  builds.onChange = (name) => changes.push(name);
  builds.print = (text) => printed.push(text);
  const path = (name) => join(root, name);
  const write = (name, text) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text);
  };
  /** The name of the contract's method, or its error. */
  const now = async () => {
    const { build, failure } = await builds.serve("a");
    return build?.abi.methods[0].name ?? failure.message;
  };
  const after = async (change) => {
    builds.refresh();
    expect(changes).toEqual([]);
    change();
    builds.refresh();
    expect(changes.splice(0)).toEqual(["a"]);
    return now();
  };
  const move = (from, to) => renameSync(path(from), path(to));
  return { builds, changes, printed, path, write, move, now, after };
}

test("an error that is undone, and text that cannot be read", async () => {
  const { write, now, after } = watching({ "contracts/a.ts": named("one") });
  const saved = (text) => after(() => write("contracts/a.ts", text));
  expect(await now()).toBe("one");
  expect(await saved(named("1 +"))).toContain("error");
  expect(await saved(named("one"))).toBe("one");
  expect(await saved(Buffer.from("// é", "latin1"))).toContain("not valid UTF-8");
  expect(await saved(named("one"))).toBe("one");
});

test("an import that appears in a new folder, goes, and comes back", async () => {
  const { write, move, now, after } = watching({ "contracts/a/index.ts": importing("../../x/y") });
  expect(await now()).toContain("Cannot find");
  expect(await after(() => write("x/y/index.ts", N))).toBe("get");
  expect(await after(() => move("x", "z"))).toContain("Cannot find");
  expect(await after(() => move("z", "x"))).toBe("get");
  expect(await after(() => write("x/y.ts", "export const M = 1;"))).toContain("'N'");
});

test("a contract that is new, saved by rename, moved, doubled and deleted", async () => {
  const { path, write, move, now, after } = watching({ "draft.ts": named("two") });
  expect(await now()).toContain("There is no contract a");
  expect(await after(() => write("contracts/x/a.ts", named("one")))).toBe("one");
  expect(await after(() => move("draft.ts", "contracts/x/a.ts"))).toBe("two");
  expect(await after(() => move("contracts/x", "contracts/y"))).toBe("two");
  expect(await after(() => write("contracts/z/a.ts", named("three")))).toContain("same client");
  expect(await after(() => rmSync(path("contracts"), { recursive: true }))).toContain(
    "no contract",
  );
});

test("a package that is installed, declared, and linked anew", async () => {
  const { path, write, now, after } = watching({
    "contracts/a.ts": importing("pack"),
    "one/package.json": '{ "pchain": { "contract": 1 } }',
    "one/index.ts": N,
    "two/package.json": '{ "pchain": { "contract": true } }',
    "two/index.ts": "export const M = 1;",
  });
  const link = (target) => {
    rmSync(path("node_modules"), { recursive: true, force: true });
    mkdirSync(path("node_modules"));
    symlinkSync(path(target), path("node_modules/pack"), "junction");
  };
  expect(await now()).toContain("Cannot find");
  expect(await after(() => link("one"))).toContain("must be true or false");
  expect(await after(() => write("one/package.json", '{"pchain":{"contract":true}}'))).toBe("get");
  expect(await after(() => link("two"))).toContain("'N'");
});

test("a save during the build, which no test gets the old code of", async () => {
  const { builds, write, now } = watching({ "contracts/a.ts": named("one") });
  const { compile } = builds.compilers;
  builds.compilers.compile = (...args) =>
    compile(...args).finally(() => write("contracts/a.ts", named("two")));
  expect(await now()).toBe("two");
});

test("nothing, for a save that changes no input", async () => {
  const { builds, changes, write, now } = watching({ "contracts/a.ts": named("one") });
  await now();
  write("contracts/a.ts", named("one"));
  write("contracts/b.ts", named("two"));
  builds.refresh();
  expect(changes).toEqual([]);
});
