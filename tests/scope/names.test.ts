import { agreeWithTypeScript } from "./agreement.js";

agreeWithTypeScript({
  "a block's variable hides the outer one only in that block": `
    const n = 1;
    function run(): void {
      note(n);
      { const n = 2; note(n); }
      for (let n = 3; n < 4; n++) { const n = 9; note(n); }
      switch (n) { case 1: { const n = 5; note(n); } default: note(n); }
      if (n == 1) { var late = 6; note(late); }
    }`,
  "the condition of do … while does not see the body's variables": `
    function run(): void {
      let more = true; let turns = 0;
      do { const more = false; if (++turns == 3) break; } while (more);
      note(turns);
    }`,
  "defaults and inlined functions do not see the caller's variables": `
    const fee = 1;
    function plain(a: i32 = fee, b: i32 = a + fee): i32 { const fee = 50; return a + b + fee; }
    @inline function inlined(a: i32 = fee): i32 { return a + fee; }
    @inline function swap(a: i32, b: i32): i32 { a += 1; return a * 10 + b; }
    function run(): void {
      const fee = 100; let a = 2; let b = 3;
      note(plain()); note(plain(fee)); note(inlined()); note(swap(b, a)); note(b);
    }`,
  "a function expression sees its block before the file": `
    const limit = 1;
    function run(): void {
      { const limit = 2; const get = (): i32 => limit; note(get()); }
      for (let i = 0; i < 1; i++) { const limit = 3; note([0].map<i32>((): i32 => limit)[0]); }
    }`,
  "a namespace or an enum sees its own members before the file's": `
    const fee = 1; const A = 50;
    function rate(): i32 { return 2; }
    namespace Plan {
      export const fee = 10;
      export function rate(): i32 { return 20; }
      export const total = fee + rate();
      @lazy export const lazy = fee + 1;
      export class Limits { static readonly most: i32 = fee * 3; }
      export namespace Inner { export const fee = 7; export const twice = fee * 2; }
    }
    enum Kind { A = 1, B = A + 1 }
    function run(): void {
      note(Plan.total); note(Plan.lazy); note(Plan.Limits.most); note(Plan.Inner.twice); note(<i32>Kind.B);
    }`,
  "an enum does not see the variables of the function that first uses it": `
    const base = 1;
    function run(): void { const base = 100; note(<i32>Kind.A); }
    @lazy enum Kind { A = base + 1 }`,
  "a var outlasts its block in an inlined function": `
    const x = 1;
    @inline function read(): i32 { { var x = 2; } return x; }
    function run(): void { note(read()); }`,
  "a class or a function does not see its user's type parameters": {
    text: `
      type Key = i64;
      class Box { size: i32 = <i32>sizeof<Key>(); }
      class Own<Key> { size: i32; constructor() { this.size = <i32>sizeof<Key>(); } }
      function size(): i32 { return <i32>sizeof<Key>(); }
      function use<Key>(): void {
        const f = size;
        note(new Box().size); note(f()); note(new Own<u16>().size); note(new Own<Key>().size);
      }
      function run(): void { use<u8>(); }`,
    expected: ["8", "8", "2", "1"],
  },
  "the top level can make a virtual call that reads ready globals": `
    class A { rate(): i32 { return 0; } }
    class B extends A { rate(): i32 { return early[0]; } }
    class C extends A { rate(): i32 { return late[0]; } }
    const early = [1].slice();
    const plan: A = new B();
    const first = plan.rate();
    const late = [2].slice();
    function run(): void { const other: A = new C(); note(first); note(other.rate()); }`,
  "callbacks and defaults in a static method see the class that it was called on": `
    class A {
      static low: i32 = 2;
      static count(): i32 { return [1, 2, 3].filter((x) => [x].some((y) => y > this.low)).length; }
      static least(n: i32 = this.low): i32 { return n; }
    }
    class B extends A { static low: i32 = 0; }
    function run(): void { note(A.count()); note(B.count()); note(B.least()); note(A.least()); }`,
  "a const enum can count up from a computed number, and to the last i32": `
    const enum Level { Low = 0 - 2, Mid, High, Last = 2147483646, Top }
    function run(): void { note(Level.Mid); note(Level.High); note(Level.Top); }`,
  "a const enum can count up from a negative number": `
    const enum Order { Far = -2, Less, Same, More }
    function run(): void { const wide: i64 = Order.Less; note(wide); note(Order.More); }`,
});
