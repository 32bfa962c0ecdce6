// The warm processes are those of dist/, as Node cannot start the TypeScript.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Compilers } from "../../dist/compiler/project/compilers.js";
import { Seen } from "../../dist/compiler/sources/seen.js";
import { project } from "../support/contracts.js";

const entry = (members) => join(project(`@contract\nexport class A { ${members} }`), "index.ts");

const GOOD = entry(`names: string[] = [];
  @call add(name: string | null): string { this.names.push(name!); return this.names.join(); }
  @view same(a: u8[], b: u8[]): bool { return a == b; }`);

function warm() {
  const compilers = new Compilers();
  onTestFinished(() => compilers.close());
  const build = (file) => compilers.compile(file, new Seen());
  return { build, child: () => [...compilers.all][0]?.child };
}

test("a warm compiler gives what a cold one does, whatever it has built or failed to", async () => {
  const { build, child } = warm();
  const cold = await build(GOOD);
  const first = child();
  await build(entry("@view get(text: string): i32 { return text.toUpperCase().charCodeAt(0); }"));
  for (const wrong of ["1 +", "nonsense", "<u8>Math.sqrt(2)"])
    await expect(build(entry(`@view get(): u8 { return ${wrong}; }`))).rejects.toThrow("error");
  expect(await build(GOOD)).toEqual(cold);
  expect(child()).toBe(first);
});

test("a compiler that crashed or was killed is replaced", async () => {
  const { build, child } = warm();
  const deep = entry(`@view get(a: u8): u8 { return a${" + a".repeat(3000)}; }`);
  await expect(build(deep)).rejects.toThrow("too deeply");
  expect(child()).toBeUndefined();
  const building = build(entry("@view get(): u8 { return 1; }"));
  child().kill("SIGKILL");
  expect((await building).abi.methods).toMatchObject([{ name: "get" }]);
});

test("a compiler ends with its owner, even one that is killed", async () => {
  const url = (path) => JSON.stringify(new URL(`../../dist/compiler/${path}.js`, import.meta.url));
  const script = `const { Compilers } = await import(${url("project/compilers")});
    await new Compilers().compile("/no/such/file.ts", { add() {} }).catch(() => {});
    process.kill(process.pid, "SIGKILL");`;
  const owner = spawn(process.execPath, ["--input-type=module", "-e", script]);
  owner.stderr.resume();
  // The compiler shares its owner's standard error, which closes when both have ended.
  expect(await once(owner, "close")).toEqual([null, "SIGKILL"]);
});
