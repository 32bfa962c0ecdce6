import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Node, Range } from "assemblyscript";
import { expect, test } from "vitest";
import { ContractParser } from "../../compiler/sources/parser.js";
import { dependencyFolder, sdkFolder } from "../../compiler/toolchain.js";

/** Every field of every node, and each diagnostic, as text. */
function parsed(path: string, isLazy: boolean): string {
  const parser = Object.assign(new ContractParser(), { isLazy });
  parser.parseFile(readFileSync(path, "utf8"), "~lib/file.ts", false);
  parser.isLazy = false;
  const tree = JSON.stringify(parser.sources[0].statements, (_, value) => {
    if (value instanceof Range) return `${value.start}-${value.end}`;
    return value instanceof Node ? { class: value.constructor.name, ...value } : value;
  });
  return [tree, ...parser.diagnostics].join("\n");
}

test.each([
  ["the standard library", join(dependencyFolder("assemblyscript"), "std", "assembly")],
  ["as-bignum", join(dependencyFolder("as-bignum"), "assembly")],
  ["the SDK", sdkFolder],
])("%s has the same tree when it is parsed lazily", (_, folder) => {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => /(?<!\.d)\.ts$/.test(name) && !name.includes("__tests__"))
    .map((name) => join(folder, name));
  expect(files.length).toBeGreaterThan(5);
  expect(files.filter((path) => parsed(path, true) !== parsed(path, false))).toEqual([]);
});
