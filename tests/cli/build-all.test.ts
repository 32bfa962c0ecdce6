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
