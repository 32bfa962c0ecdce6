import { expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { deploy, FAILS, project } from "../support/contracts.js";

const contract = (before, body) => `${before}
@contract
export class Test {
  @view run(n: i32): i32 {
    ${body}
    return 0;
  }
}`;

/** Each line that ends in a comment must have a problem with those words, and no other line any. */
function expectProblems(source, problems) {
  const marked = source.split("\n").flatMap((text, index) => {
    const words = text.split("// ")[1];
    return words ? [[index + 1, expect.stringContaining(words)]] : [];
  });
  expect(problems.toSorted(([a], [b]) => a - b)).toEqual(marked);
}

async function expectErrors(source) {
  const { diagnostics } = await compile(project(source)).catch((error) => error);
  expectProblems(
    source,
    diagnostics.map(({ line, message }) => [line, message]),
  );
}

test("a name cannot be used before its declaration, even if one further out has that name", () =>
  expectErrors(
    contract(
      `const limit = 5; const list = [1];
      function helper(): i32 { return 1; }
      function inBlock(): i32 {
        const first = limit; // limit is used before its declaration
        const limit = 77;
        return first;
      }
      function inNestedBlock(limit: i32): void {
        { if (limit > 0) list.push(1); // limit is used before
          let limit = 1; }
      }
      function assigned(n: i32): void {
        while (n > 0) { n = 0; // n is used before
          let n = 1; }
      }
      function inLoops(): void {
        for (let i = limit, limit = 3; i < 1; i++) {} // limit is used before
        for (const list of list) {} // list is used before
      }
      function inOwnInitialiser(): void {
        const limit = limit + 1; // limit is used before
      }
      function hoisted(): i32 {
        const first = limit; // limit is used before
        { var limit = 1; }
        return first;
      }
      function inCases(n: i32): i32 {
        switch (n) {
          case 0: const limit = 1; return limit;
          default: return limit; // limit is declared in another case
        }
      }
      function inArrow(): i32 {
        const get = (): i32 => limit; // limit is used before
        const limit = 2;
        return get();
      }
      function nested(): i32 {
        const first = helper(); // helper is declared inside a function
        function helper(): i32 { return 2; }
        return first;
      }
      function defaults(a: i32 = limit, limit: i32 = 1): void {} // limit has no value yet
      { list.push(limit); // limit is used before
        const limit = 6; }
      class Fields {
        a: i32 = this.b; // b has no value yet
        b: i32 = 1;
        c: i32 = this.d; // d has no value yet
        d: i32;
        e: i32 = this.e + 1; // e has no value yet
        constructor() { this.d = 2; }
      }`,
      `inBlock(); inNestedBlock(n); assigned(n); inLoops(); inOwnInitialiser(); hoisted();
      inCases(n); inArrow(); nested(); defaults(); new Fields();`,
    ),
  ));

test("a global or a static field cannot be read by an earlier one", () =>
  expectErrors(
    contract(
      `function read(): i32 { return late; } // used before its declaration
      const early = read();
      const late = 1;
      class Limits {
        static readonly low: i32 = Limits.high - 1; // used before its declaration
        static readonly high: i32 = 2;
      }`,
      "",
    ),
  ));

test("an override that the top level calls fails on a global that is not ready", async () => {
  const source = contract(
    `class A { rate(): i32 { return 0; } }
    class B extends A { rate(): i32 { return late; } }
    const plan: A = new B();
    const first = plan.rate();
    const late = [2].slice()[0];`,
    "if (n == 0) return first;",
  );
  await expect(compile(project(source))).rejects.toThrow(
    /index.ts:\d+:\d+: error: .*late is read before it is initialised/,
  );
});

test("a member must have the types of the one that it stands for", () =>
  expectErrors(
    contract(
      `interface Priced { cost(n: i32): i32; tax: u64; fee(n?: i32): i32; }
      class Item {
        cost(n: string): i32 { return 1; } // Item.cost does not have the types of Priced.cost
        tax: u32 = 0; // Item.tax does not have the types of Priced.tax
        fee(n: i32): i32 { return n; } // A call may leave n out
      }
      class Book extends Item implements Priced {}
      class Rare extends Item { fee(n: i32, extra: i32): i32 { return n; } } // Item.fee, which it stands for: (i32): i32`,
      `const book: Priced = new Book(); book.cost(1); book.tax = 1; book.fee(); new Rare().fee(1, 2);`,
    ),
  ));

test("code that could only go wrong as it runs is refused", () =>
  expectErrors(
    contract(
      `interface Visitor<T> { visit(): T; }
      class Both implements Visitor<string>, Visitor<bool> { visit(): string { return "a"; } } // does not have the types
      class Own { twice(n: i32): i32 { return n * 2; } }
      function apply(f: (n: i32) => i32): i32 { return f(4); }`,
      `const visitor: Visitor<bool> = new Both(); visitor.visit();
      apply(new Own().twice); // cannot be passed by its name
      let list: i32[]; list.push(1); // used before being assigned`,
    ),
  ));

test("a constant that is a default must fit its parameter", () =>
  expectErrors(
    contract(
      `@inline const MINUS = -1;
      function fee(n: u32 = MINUS): void {}`,
      "fee(); // out of range for u32",
    ),
  ));

test("a view cannot change state through an inherited member or an override's default", async () => {
  const source = `import { storage } from "pchain-as/assembly";
    function write(): i32 { storage.set("a", "b"); return 1; }
    interface Priced { cost(): i32; }
    class Item { cost(): i32 { return write(); } fee(n: i32 = 0): i32 { return n; } }
    class Book extends Item implements Priced { fee(n: i32 = write()): i32 { return n; } }
    @contract
    export class Test {
      @view cost(): i32 { const book: Priced = new Book(); return book.cost(); }
      @view fee(): i32 { const item: Item = new Book(); return item.fee(); }
    }`;
  const build = (text) => compile(project(text)).catch((error) => error.message);
  expect(await build(source)).toContain("cost → Priced.cost → Item.cost → write");
  expect(await build(source.replace("@view cost", "@call cost"))).toContain("fee changes state");
});

test("what only AssemblyScript allows still builds, with a warning where it is risky", async () => {
  const source = contract(
    `class Pool {
      twice: i32 = fee * 2; // cannot see the constructor's parameter fee
      constructor(fee: i32) {}
    }
    class Counter { static count: i32 = 0; }
    class Own extends Counter {}
    Own.count = 1; // Own shares count with Counter
    interface Sized { size: i32; }
    class Fixed implements Sized { get size(): i32 { return 1; } } // nothing for assigning Sized.size`,
    `const sized: Sized = new Fixed();
    switch (n) {
      case 0: const fee = 3; return new Pool(fee).twice;
      case 1: const fee = 4; sized.size = fee; break;
      default: return 5;
    }`,
  );
  const folder = project(source);
  const { warnings } = await compile(folder);
  expectProblems(
    source,
    warnings.map((text) => [Number(/:(\d+):/.exec(text)[1]), text]),
  );
  const deployed = await deploy(folder);
  expect([0, 1, 2].map((n) => deployed.view("run", n))).toEqual([6, FAILS, 5]);
});
