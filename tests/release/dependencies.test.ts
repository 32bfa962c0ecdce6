import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const path = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));
const readJson = (name) => JSON.parse(readFileSync(path(name), "utf8"));

const evaluate = (script) =>
  execFileSync(process.execPath, ["-e", script], { cwd: path(""), encoding: "utf8" }).trim();

test("binaryen is the one copy that AssemblyScript uses", () => {
  const pinned = readJson("node_modules/assemblyscript/package.json").dependencies.binaryen;
  expect(readJson("package.json").dependencies.binaryen).toBe(pinned);
  const locked = Object.keys(readJson("package-lock.json").packages);
  expect(locked.filter((name) => name.endsWith("/binaryen"))).toEqual(["node_modules/binaryen"]);
  const script = `Promise.all([import("binaryen"), import("assemblyscript/binaryen")])
    .then(([ours, theirs]) => console.log(ours.default.Module === theirs.default.Module))`;
  expect(evaluate(script)).toBe("true");
});

test("the command is shipped once, as its bundle", () => {
  expect([existsSync(path("dist/bin/main.js")), existsSync(path("dist/cli"))]).toEqual([
    true,
    false,
  ]);
});

test.runIf(process.features.require_module)("the library can be required, and reads files", () => {
  const script = `try { require("pchain-as").readAbiFile("none.json") }
    catch (error) { console.log(error.message) }`;
  expect(evaluate(script)).toBe("Cannot read none.json: there is no such file or folder.");
});
