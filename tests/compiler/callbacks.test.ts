import { readFileSync } from "node:fs";
import fc from "fast-check";
import ts from "typescript";
import { beforeAll, describe, expect, test } from "vitest";
import { buildContract } from "../../compiler/build.js";
import { buildForCoverage } from "../../compiler/coverage/build.js";
import { Chain, defineContract } from "../../runtime/index.js";
import { addBuild } from "../../testkit/debug/builds.js";
import { debugRun } from "../../testkit/debug/debug-run.js";
import { deploy, FAILS, fixture, project } from "../support/contracts.js";
import { cases, withBody, withMembers } from "./refusals.js";

describe("callbacks give what they give in JavaScript", () => {
  const source = readFileSync(fixture("callbacks"), "utf8").replace(/@\w+|export /g, "");
  const script = ts.transpile(source, { target: ts.ScriptTarget.ES2022 });
  const Model = new Function(`${script}; return Callbacks;`)();
  const views = Object.getOwnPropertyNames(Model.prototype).slice(1, -1);

  let contract;
  beforeAll(async () => (contract = await deploy(fixture("callbacks"))));

  test.each(views)("%s", (view) => {
    const digit = fc.integer({ min: 0, max: 9 });
    const agrees = fc.property(fc.array(digit, { maxLength: 6 }), digit, (items, n) => {
      // Adding 0 turns -0 into 0.
      const expected = new Model()[view]([...items], n).map((value) => value + 0);
      expect(contract.view(view, items, n)).toEqual(expected);
    });
    fc.assert(agrees, { seed: 11, numRuns: 40 });
  });
});

describe("the rules of a contract hold in callbacks", () => {
  let contract;
  beforeAll(async () => {
    const source = withMembers(
      `total: u64 = 0;
      list: u64[] = [];
      pets: Pet[] = [];
      @call add(items: u64[]): u64[] {
        const list = this.list;
        items.forEach((x) => { this.total += x; list.push(this.total); });
        return this.list;
      }
      @call keep(): void { this.pets.push(new Pet()); }
      @view age(): void { this.pets.forEach((pet) => pet.age++); }
      @view sum(items: u8[]): u32 { let sum: u8 = 0; items.forEach((x) => (sum += x)); return sum; }
      @view lowBits(n: u32): u32[] {
        let low: u8 = 0;
        const before = <u8>n;
        const seen: u32[] = [];
        for (let i = 0; i < 2; i++) {
          seen.push(low);
          [n].forEach((x) => { seen.push(before); low = <u8>x; });
        }
        return seen;
      }
      @view cleared(times: i32): i32 {
        let box: Box | null = new Box();
        let sum = 0;
        for (let i = 0; i < times; i++) { sum += box!.n; [1].forEach(() => { box = null; }); }
        return sum;
      }
      @view clearedInside(items: u8[]): i32 {
        let box: Box | null = new Box();
        return items.reduce((sum) => { const n = box!.n; box = null; return sum + n; }, 0);
      }
      @view clearedInTest(items: u8[]): i32 {
        let box: Box | null = items.length < 9 ? new Box() : null;
        if (box != null && items.every(() => { box = null; return true; })) return box!.n;
        return 0;
      }
      @view wide(items: u128[], fee: u128): u128[] {
        const sum = items.map((x) => x + fee).reduce((sum, x) => sum + x, 0);
        return items.sort((a, b) => b - a).concat([sum]);
      }
      @view long(items: u64[], fee: u64): u64[] {
        const fixed = StaticArray.fromArray(items).sort((a, b) => a - b);
        return fixed.map((x) => x - fee).concat([items.reduce((sum, x) => sum + x, 0)]);
      }
      @view printed(items: u8[], n: u8): u8 {
        console.log(items.map((x) => { let own = x; [n].forEach((y) => (own += y)); return own; }));
        return n;
      }`,
      "class Box { n: i32 = 5; } @borsh class Pet { age: u8 = 0; }",
    );
    contract = await deploy(project(source));
  });

  test("fields are saved", () => {
    expect(contract.call("add", [1n, 2n])).toEqual([1n, 3n]);
    expect(contract.call("add", [4n])).toEqual([1n, 3n, 7n]);
  });

  test("a view fails if its callback changes a stored item", () => {
    contract.call("keep");
    expect(contract.call("age")).toBe(FAILS);
  });

  test("a captured u8 is checked, and holds eight bits", () => {
    expect(contract.view("sum", new Uint8Array([200, 55]))).toBe(255);
    expect(contract.view("sum", new Uint8Array([200, 100]))).toBe(FAILS);
    expect(contract.view("lowBits", 300)).toEqual([0, 44, 44, 44]);
  });

  test("a variable that a callback sets to null is checked again", () => {
    expect([1, 2].map((times) => contract.view("cleared", times))).toEqual([5, FAILS]);
    const ofSize = (method) => (size) => contract.view(method, new Uint8Array(size));
    expect([1, 2].map(ofSize("clearedInside"))).toEqual([5, FAILS]);
    expect([0, 1].map(ofSize("clearedInTest"))).toEqual([5, FAILS]);
  });

  test("sums and orders are right beyond 32 bits", () => {
    const big = 2n ** 100n;
    expect(contract.view("wide", [1n, big, 5n], 2n)).toEqual([big, 5n, 1n, big + 12n]);
    const half = 2n ** 63n;
    expect(contract.view("long", [half, 3n], 1n)).toEqual([2n, half - 1n, half + 3n]);
    expect(contract.view("long", [half, 3n], 4n)).toBe(FAILS);
  });

  test("a callback in console.log may change its own variables", () => {
    expect(contract.view("printed", new Uint8Array([1]), 2)).toBe(2);
  });
});

describe("the tools see into callbacks", () => {
  const source = `@contract export class Test {
    @call check(items: u32[], limit: u32): void {
      items.forEach((x) => {
        if (x == 0) return;
        assert(x < limit, \`\${x} is over \${limit}\`);
      });
    }
  }`;
  let folder, build, contract;
  beforeAll(async () => {
    folder = project(source);
    build = await buildContract(folder);
    addBuild(build.wasm, build);
    const deployed = await defineContract(build.abi, build.wasm).deploy(await Chain.create());
    contract = deployed.with({ observer: {} });
  });

  test("a failure has its message and lines", async () => {
    const { failure } = debugRun(await contract.check([1, 9], 5).outcome());
    expect(failure.message).toBe("9 is over 5");
    expect(failure.positions[0].frames().map(({ name, line }) => `${name}:${line}`)).toEqual([
      "Test.check~anonymous|0:5",
      "Test.check:3",
    ]);
  });

  test("coverage counts each run of a line", async () => {
    const { wasm, files, probeCount } = await buildForCoverage(folder, build);
    const hits = Array(probeCount).fill(0);
    const outcome = await contract.check([1, 0, 2], 5).outcome();
    debugRun(outcome, () => ({ code: wasm, imports: { hit: (_, probe) => void hits[probe]++ } }));
    const [{ statements }] = Object.values(files);
    expect(statements.map(({ line, probe }) => `${line}:${hits[probe]}`)).toEqual([
      "3:1",
      "4:3",
      "4:1",
      "5:2",
    ]);
  });
});

cases("callbacks that are refused", {
  "one that is kept in a variable": [
    withBody("const f = (x: u32): u32 =>\nx + n; // here"),
    /captures `n`.*array's method/,
  ],
  "one that is given to another function, and whose variable hides a global": [
    withBody(
      "{ const fee = n;\napply(() => fee); // here\n}",
      "const fee: u32 = 1; function apply(f: () => u32): void { f(); }",
    ),
    /captures `fee`/,
  ],
  "one that keeps this": [
    withMembers("age: i32 = 0;\n@call f(): void {\nconst g = (): i32 => this.age; // here\n}"),
    /captures `this`/,
  ],
  "a callback inside one that is kept": [
    withBody("const f = (): void => {\n[1].forEach(() => { n = 1; }); // here\n};"),
    /closure captures/,
  ],
  "one that a subclass could keep": [
    withBody(
      "const list: i32[] = new Keeper();\nlist.forEach(() => { n++; }); // here",
      "class Keeper extends Array<i32> { forEach(f: (x: i32, i: i32, all: i32[]) => void): void {} }",
    ),
    /subclass overrides forEach/,
  ],
  "a function expression that uses this": [
    withBody("[1].forEach(function (x) { this.other(); }); // here"),
    /arrow function/,
  ],
  "one that assigns a constant": [
    withBody("const m = n;\n[1].forEach(() => { m = 2; }); // here"),
    /constant/,
  ],
  "one that reads a field too early": [
    withBody(
      "new Pet();",
      "class Pet { name: string; // here\nconstructor() { [1].forEach(() => this.name.length); this.name = ''; } }",
    ),
    /'Pet.name' has no initializer/,
  ],
  "a map that returns nothing": [withBody("[1].map((x) => { n++; }); // here"), /use forEach/],
  "a view that writes in one": [
    withMembers(
      "age: i32 = 0;\n@view f(): void {\n[1].forEach((x) => { this.age = x; }); // here\n}",
    ),
    /changes state: f → \(callback\) → Test\.age/,
  ],
  "a view that changes a stored array in one": [
    withMembers(
      "ages: i32[] = [];\n@view f(): void { const ages = this.ages;\n[1].forEach((x) => ages.push(x)); // here\n}",
    ),
    /changes state/,
  ],
  "one in console.log that assigns": [
    withBody("console.log([1].map(() => [2].map(() =>\nn++).length)); // here"),
    /must change nothing/,
  ],
  "one in console.log that changes a captured array": [
    withBody("const list = [n];\nconsole.log([n].map((x) => list.push(x))); // here"),
    /must change nothing/,
  ],
});
