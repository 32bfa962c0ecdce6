import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { follow } from "../testkit/support.js";
import { workspace } from "./support.js";

const giving = (value, head = "") =>
  `${head}\n@contract\nexport class Tiny { @view get(): u8 { return ${value}; } }`;

test("build --all says what keeps it from building", async () => {
  const { run, path, write } = workspace();
  const refusal = (status, text) => ({ status, stderr: expect.stringContaining(text) });
  expect(await run("build --all")).toMatchObject(refusal(2, "There is no folder contracts"));
  mkdirSync(path("contracts/old"), { recursive: true });
  expect(await run("build --all")).toMatchObject(refusal(1, "No class in contracts has @contract"));
  for (const name of ["contracts/a.ts", "contracts/old/a.ts"]) write(name, giving(1));
  expect(await run("build --all")).toMatchObject(
    refusal(2, "contracts/a.ts and contracts/old/a.ts would both write a.wasm"),
  );
});

test("build --all --watch follows contracts and imports as they come and go", async () => {
  const { start, path, write } = workspace();
  const built = () => readdirSync(path("build")).filter((name) => name.endsWith(".wasm"));
  mkdirSync(path("contracts"));
  write("contracts/a.ts", giving("N", 'import { N } from "../far/away/n";'));
  const { until } = follow(start("build --all --destination build --watch").child);
  await until(/^(?=[^]*Cannot find)(?=[^]*Watching)/);

  mkdirSync(path("far/away"), { recursive: true });
  write("far/away/n.ts", "export const N: u8 = 1;");
  await until(/sha256[^]*Watching/);
  mkdirSync(path("contracts/new"));
  write("contracts/new/b.ts", giving(2));
  await until(/b\.wasm[^]*Watching/);
  expect(built()).toEqual(["a.wasm", "b.wasm"]);

  rmSync(path("contracts/a.ts"));
  await until(/Removed build.a\.wasm, build.a\.abi\.json, build.a\.client\.ts/);
  expect(built()).toEqual(["b.wasm"]);
});

test("a contract is built against the declaration that its callee has now", async () => {
  const { start, write } = workspace();
  const callee = (type) => `@contract\nexport class Z { @view get(): ${type} { return 1; } }`;
  write(
    "a.ts",
    `import { Address } from "pchain-as/assembly";
    import { Z } from "./build/z.declaration";
    @contract export class A { @call ask(): u16 { return new Z(new Address()).get(); } }`,
  );
  write("z.ts", callee("nonsense"));
  const { until } = follow(
    start("build a.ts z.ts --declaration --destination build --watch").child,
  );
  expect(await until(/^(?=[^]*error)(?=[^]*Watching)/)).toContain("z.ts:2");

  write("z.ts", callee("u8"));
  await until(/^(?=[^]*z\.wasm)(?=[^]*Watching)/);
  write("z.ts", callee("u64"));
  expect(await until(/Watching/)).toMatch(/a\.ts:3:\d+: error/);
});
