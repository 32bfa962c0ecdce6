import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { buildContract } from "../../compiler/build.js";
import { buildForCoverage } from "../../compiler/coverage/build.js";
import { compile } from "../../compiler/index.js";
import { defineContract } from "../../runtime/index.js";
import { addBuild } from "../../testkit/debug/builds.js";
import { testChain } from "../../testkit/index.js";
import { profileOf, sourceShares } from "../../testkit/profile/profile.js";
import { deploy, FAILS, project } from "../support/contracts.js";

describe("a base and a part from packages that do not say they are contract code", async () => {
  const folder = project({
    "node_modules/base/package.json": "{}",
    "node_modules/base/math.ts": "export function less(n: u64): u64 {\n  return n - 1;\n}",
    "node_modules/base/index.ts": `import { less } from "./math";
export class Base {
  @view down(n: u64): u64 { return less(n); }
}`,
    "node_modules/part/package.json": '{ "pchain": { "contract": false } }',
    "node_modules/part/index.ts": `@contractField export class Part {
  n: u8 = 0;
  @call take(): void { this.n--; }
}`,
    "node_modules/group/package.json": '{ "pchain": { "contract": false } }',
    "node_modules/group/index.ts":
      "@contractField export class Group { n: u8 = 0; wrap(): u8 { return --this.n; } }",
    "index.ts": `import { Base } from "base";
import { Group } from "group";
import { Part } from "part";
@contract class C extends Base {
  @expose part: Part = new Part();
  group: Group = new Group();
  @call wrap(): u8 { return this.group.wrap(); }
  @call @nonPayable free(): void {}
}`,
  });
  const build = await buildContract(folder);
  addBuild(build.wasm, build);
  const contract = await defineContract(build.abi, build.wasm).deploy(await testChain());
  const inPackage = (path) => join(folder, "node_modules", path);

  test("are checked, with no warning, and a mere group is not", async () => {
    expect(build.warnings).toEqual([]);
    await expect(contract.take()).rejects.toThrow(/overflow/i);
    expect(await contract.wrap()).toBe(255);
  });

  test("show in stacks, profiles and coverage", async () => {
    const { stack } = await contract.down(0n).catch((thrown) => thrown);
    expect(stack).toContain(`at less (${inPackage("base/math.ts")}:2:10)`);
    expect(stack).toContain(`at Base.down (${inPackage("base/index.ts")}:3:`);
    const { sourceTree } = profileOf(await contract.down(1n).outcome());
    expect(sourceShares(sourceTree).map(({ name }) => name)).toContain("less");
    const { files } = await buildForCoverage(folder, build);
    expect(files[inPackage("part/index.ts")].functions).toMatchObject([{ name: "Part.take" }]);
  });

  test("a guard that fails says why, at its method", async () => {
    const { message, stack } = await contract
      .with({ amount: 1n })
      .free()
      .catch((thrown) => thrown);
    expect(message).toContain("does not accept Grays");
    expect(stack).toContain(`${join(folder, "index.ts")}:8:`);
  });
});

test("an object in a base's field or a part goes out of date like any other", async () => {
  const contract = await deploy(
    project(`import { callUntyped, transaction } from "pchain-as/assembly";
@borsh class Box { n: u8 = 0; }
class Holder<T> { held: T; }
@contractField class Part extends Holder<Box> { @call change_part(): void { this.held.n++; } }
@contract class C extends Holder<Box> {
  @expose part: Part = new Part();
  @call change_own(): void { this.held.n++; }
  @call hold(own: bool, method: string): u8 {
    const box = own ? this.held : this.part.held;
    callUntyped(transaction.currentAccount(), method, []);
    return box.n;
  }
}`),
  );
  expect(contract.call("hold", true, "change_own")).toBe(FAILS);
  expect(contract.call("hold", false, "change_part")).toBe(FAILS);
  expect(contract.call("hold", true, "change_part")).toBe(0);
  expect(contract.call("hold", false, "change_own")).toBe(1);
});

test("warns of a part that no @init sets up, seeming overrides, and private members", async () => {
  const { warnings } = await compile(
    project(`class Base { private n: u8 = 0; protected m: u8 = 0; inside(): void { this.n++; } }
@contractField class Part { private x: u8 = 0; __init(): void {} @call p(): void {} }
@contract class C extends Base {
  @expose part: Part = new Part();
  @call f(): void { this.inside(); this.m = 1; }
  @call g(): void { this.n = 1; }
  @view h(): u8 { return this.part.x; }
  p(): void {}
  static inside(): void {}
  @call s(): void { C.set_m(1); C.set_n(C.get_m()); }
}`),
  );
  expect(
    warnings.map((text) => /:(\d+):\d+: warning: ([^,]*)/.exec(text).slice(1).join(" ")),
  ).toEqual([
    "9 This does not override Base.inside",
    "4 part is set up by the contract's @init",
    "8 This does not override the exposed part.p",
    "6 n is private to Base",
    "7 x is private to Part",
    "10 set_n is private to Base",
  ]);
});
