// A real `vitest watch`, with the compiler in a process of its own.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { project } from "../support/contracts.js";
import { linkPackages, startTool } from "./support.js";

const giving = (value) => `@contract
export class A {
  @view get(): u8 { return ${value}; }
  @view same(a: u8[], b: u8[]): bool { return a == b; }
}`;

const USES_CLIENT = `import { testChain } from "pchain-as/testkit";
import { expect, test } from "vitest";
import A, { withoutCode } from "./build/a.client.js";
test("gives 1", async () => {
  const chain = await testChain();
  expect(await withoutCode.at(chain, (await A.deploy(chain)).address).get()).toBe(1);
});`;

const USES_COMPILE = `import { compile } from "pchain-as/compiler";
import { test } from "vitest";
await compile("mocks/b.ts");
test("compiles", () => {});`;

test("watch mode reruns just the tests whose contract changed, however they built it", async () => {
  const folder = project({
    "package.json": '{ "type": "module" }',
    "vitest.config.js": `import { pchain } from "pchain-as/testkit";
      export default { plugins: [pchain()], test: { server: { deps: { external: [/dist/] } } } };`,
    "contracts/a.ts": giving(1),
    "mocks/b.ts": giving("nonsense"),
    "one.test.js": USES_CLIENT,
    "two.test.js": USES_CLIENT,
    "own.test.js": USES_COMPILE,
  });
  linkPackages(folder, ["pchain-as", "vitest"]);
  const { child, ended, until } = startTool(folder, "vitest", "watch");
  onTestFinished(() => (child.kill(), ended));
  const saved = (name, text, pattern) => (writeFileSync(join(folder, name), text), until(pattern));

  const first = await until(/1 failed \| 2 passed[^]*Watching/);
  expect(first.match(/Building a…|a\.ts:4:\d+: warning/g)).toHaveLength(2);
  await saved("mocks/b.ts", giving(1), /Test Files +1 passed \(1\)[^]*Waiting/);
  await saved("contracts/a.ts", giving("1 +"), /^(?=[^]*a\.ts:3:\d+: error)(?=[^]*2 failed \(2\))/);
  await saved("contracts/a.ts", giving(1), /Test Files +2 passed \(2\)[^]*Waiting/);
  await saved("contracts/a.ts", giving(2), /expected 2 to be 1/);
});
