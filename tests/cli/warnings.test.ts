import { mkdirSync } from "node:fs";
import { expect, test } from "vitest";
import { linkPackages, startTool } from "../testkit/support.js";
import { workspace } from "./support.js";

const CONTRACT = `@contract
export class Lock {
  @view
  opens(guess: u8[]): bool {
    return guess == [1];
  }
}`;

const TESTS = `import { testChain } from "pchain-as/testkit";
import { expect, test } from "vitest";
import Lock from "./build/lock.client.js";

test.each([1, 2, 3])("%i", async (digit) => {
  const lock = await Lock.deploy(await testChain());
  expect(await lock.opens([digit])).toBe(false);
});`;

const CONFIG = `import { pchain } from "pchain-as/testkit";
export default { plugins: [pchain()] };`;

const warningsIn = (output) => output.match(/lock\.ts:5:12: warning: == asks if two/g) ?? [];

test("build, run and vitest each show a warning once, also when the build is cached", async () => {
  const { path, run, write } = workspace();
  mkdirSync(path("contracts"));
  write("contracts/lock.ts", CONTRACT);
  write("lock.test.ts", TESTS);
  write("vitest.config.mjs", CONFIG);
  linkPackages(path(), ["pchain-as", "vitest"]);

  for (const words of ["build", "build", "run"]) {
    const args = words === "run" ? ["opens", "[2]"] : [];
    const { status, stderr } = await run(words, "contracts/lock.ts", args);
    expect([status, warningsIn(stderr).length]).toEqual([0, 1]);
  }
  const { status, output } = await startTool(path(), "vitest", "run").ended;
  expect([status, warningsIn(output).length]).toEqual([0, 1]);
});
