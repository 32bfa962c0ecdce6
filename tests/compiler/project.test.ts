import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { findContracts } from "../../compiler/project/find.js";
import { removeStale } from "../../compiler/project/outputs.js";
import { project } from "../support/contracts.js";

const C = "@contract\nexport class C {}";

function found(files, prepare = () => {}) {
  const root = project(files);
  prepare(root);
  const contracts = findContracts([join(root, "c")]);
  return contracts.map(({ name, source }) => `${name} ${relative(join(root, "c"), source)}`);
}

test.each([
  ["a file and a folder", { "c/a.ts": C, "c/b/index.ts": C }, ["a a.ts", "b b"]],
  ["an assembly folder", { "c/a/assembly/index.ts": C }, ["a a"]],
  ["nested ones", { "c/x/y/a.ts": C, "c/x/b/index.ts": C }, ["b x/b", "a x/y/a.ts"]],
  ["a mock beside an entry", { "c/a/index.ts": C, "c/a/mock.ts": C }, ["a a", "mock a/mock.ts"]],
  ["an entry that imports it", { "c/a/index.ts": 'import "./b.js";', "c/a/b.ts": C }, ["a a"]],
  [
    "no library, though it mentions or imports one",
    {
      "c/z.ts": C,
      "c/index.ts": 'export * from "./z";',
      "c/lib/index.ts": 'import { C } from "../z";',
      "c/part.ts": '// @contract\n/* @contract */ const a = "@contract"; @contractField class P {}',
    },
    ["z z.ts"],
  ],
  [
    "no barrel",
    { "c/x/index.ts": 'import "./a"; import "./b";', "c/x/a.ts": C, "c/x/b.ts": C },
    ["a x/a.ts", "b x/b.ts"],
  ],
  ["one after an open quote", { "c/a.ts": `import "./b;\n${C}\nconst a = "";` }, ["a a.ts"]],
  ["one after an open comment", { "c/a.ts": `/** Counts. *\n${C}` }, ["a a.ts"]],
  ["one after an open template", { "c/a.ts": `f(\`);\n${C}\nf(\`\`);` }, ["a a.ts"]],
  ["none that is commented out", { "c/a.ts": `/*\n${C}\n*/`, "c/b.ts": `f(\`\n${C}\`);` }, []],
  ["one after a URL", { "c/a.ts": `const u = "http://x/*"; ${C}` }, ["a a.ts"]],
  [
    "those from elsewhere",
    {
      "c/a.ts": 'export * from "../lib/a";',
      "lib/a.ts": C,
      "c/b/index.ts": 'export * from "pack";',
      "node_modules/pack/package.json": "{}",
      "node_modules/pack/index.ts": C,
    },
    ["a a.ts", "b b"],
  ],
  [
    "nothing generated, hidden or installed",
    { "c/a.test.ts": C, "c/a.d.ts": C, "c/.old/a.ts": C, "c/node_modules/a/index.ts": C },
    [],
  ],
  ["one in UTF-16", { "c/a.ts": Buffer.from(`\ufeff${C}`, "utf16le") }, ["a a.ts"]],
  ["one that cannot be read", { "c/a.ts": Buffer.from(`// é\n${C}`, "latin1") }, ["a a.ts"]],
])("finds %s", (_, files, expected) => {
  expect(found(files)).toEqual(expected);
});

test("follows links, but not in a circle", () => {
  const link = (root) => {
    symlinkSync(join(root, "far"), join(root, "c/near"), "junction");
    symlinkSync(join(root, "c"), join(root, "c/self"), "junction");
    symlinkSync(join(root, "nowhere"), join(root, "c/broken.ts"), "junction");
  };
  expect(found({ "c/a.ts": C, "far/index.ts": C }, link)).toEqual(["a a.ts", "near near"]);
});

test("removes only what it knows to be built from a contract that is gone", () => {
  const record = new URL("../release/fixtures/sources-1/sources.json", import.meta.url);
  const left = ["gone.txt", "kept.wasm", "other.wasm", "rust.wasm"];
  const built = [...left, "gone.wasm", "gone.client.ts"].map((name) => [`build/${name}`, ""]);
  const root = project({
    ...Object.fromEntries(built),
    "build/.sources.json": readFileSync(record),
    "contracts/kept.ts": C,
  });
  const folders = [join(root, "contracts")];
  removeStale(join(root, "build"), folders, findContracts(folders));
  expect(readdirSync(join(root, "build"))).toEqual([".sources.json", ...left]);
});
