// Includes what has been reported against AssemblyScript as wrong code, whether or not it still is.
import { FAILS } from "../support/contracts.js";
import { agreeWithTypeScript } from "./agreement.js";

agreeWithTypeScript({
  "an assignment evaluates the object, the index, then the value": `
    class Box { n: i32 = 0; }
    const box = new Box(); const list = [0, 0, 0];
    function getBox(): Box { note("box"); return box; }
    function getList(): i32[] { note("list"); return list; }
    function run(): void {
      getList()[note(1)] = note(2); note(getBox().n = note(3));
      let i = 0; list[i] = i = 2; list[i--] = i; note(list.join());
      let a = box; const b = new Box(); a.n = (a = b).n + 5; note(box.n); note(b.n);
    }`,
  "a chain of assignments calls no getter": `
    class Box { get n(): i32 { return note(123); } set n(value: i32) { note(value); } }
    function run(): void { const box = new Box(); note(box.n = box.n = 1); }`,
  "an update evaluates its target once": `
    class Box { n: i32 = 0; text: string = ""; }
    const box = new Box();
    function getBox(): Box { note("box"); return box; }
    function run(): void {
      const list = [0, 0, 0]; let i = 0;
      list[i++] |= 12; list[i++] += 1; list[note(2)]++; --list[note(2)];
      getBox().n += 2; getBox().text += "a"; getBox().n++;
      note(list.join()); note(i); note(box.n);
    }`,
  "arguments, operands, items and substitutions go from left to right": `
    class Pair { constructor(public a: i32, public b: i32) {} with(a: i32, b: i32): void {} }
    function all(first: i32, ...rest: i32[]): void {}
    function run(): void {
      new Pair(note(1), note(2)).with(note(3), note(4));
      all(note(5), note(6), note(7));
      let n = 1;
      note([n++, n++, n].join()); note(n + (n = 10) + n); note(\`\${n++} \${n++} \${n}\`);
      note((note(8), note(9))); note(note("a") + note("b") == note("ab"));
    }`,
  "a callee is evaluated before its arguments": `
    function a(n: i32): i32 { return 100 + n; }
    function b(n: i32): i32 { return 200 + n; }
    function run(): void {
      let f = a; note(f((f = b, 1)));
      const both = [a, b]; let i = 0; note(both[i++](i));
    }`,
  "calls in a callee do not change its number of arguments": `
    function fee(a: i32 = 5): i32 { return a; }
    function idle(n: i32 = note(0)): void {}
    function pick(): (a?: i32) => i32 { idle(); return fee; }
    function run(): void { note(pick()(9)); }`,
  "&& and || evaluate a left side whose value is known": `
    function run(): void {
      let n = 0; let done = false;
      if ((done = true) && note(false)) note("no");
      if ((n = 0 + 0) || note(true)) note(done);
      const value = (n = 5) && note(7); note(n); note(value);
      n = 3; const other = (n = 0) || note(8); note(n); note(other);
      note((n = 4) ? n : -1);
    }`,
  "an object literal gives each setter its own value, in order": {
    text: `
      class Box { a: i32 = 0; b: i32 = 0; kept: i32 = 0; set twice(value: i32) { this.kept = value * 2; } }
      function run(): void {
        const box: Box = { b: note(1), twice: note(20), a: note(3) };
        note(box.a); note(box.b); note(box.kept);
      }`,
    expected: ["1", "20", "3", "3", "1", "40"],
  },
  "a switch evaluates its subject once, and its labels until one matches": `
    function run(): void {
      switch (note(2)) { case note(1): note("one"); default: note("other"); case note(2): note("two"); case note(3): note("three"); }
      switch (note("b") + "c") { case "a": note(1); break; case "bc": note(2); break; }
    }`,
  "each array literal is a new array": `
    class Bag { items: i32[] = []; }
    function fill(items: i32[] = [1]): i32 { const own: i32[] = []; const deep = [[1]]; return own.push(1) + items.push(1) + deep[0].push(1); }
    function run(): void { note(fill()); note(fill()); new Bag().items.push(1); note(new Bag().items.length); }`,
  "a template in a recursive function": `
    function tree(n: i32): string { return n <= 0 ? "." : \`[\${tree(n - 1)},\${tree(n - 2)}]\`; }
    function run(): void { note(tree(4)); }`,
  "the nearest override runs, however deep": `
    class A { f(n: i32): i32 { return n + 1; } }
    class B extends A { f(n: i32): i32 { return super.f(n) + 10; } }
    class C extends B { f(n: i32): i32 { return super.f(n) + 100; } }
    class D extends C {}
    function run(): void { const a: A = new D(); const b: B = new D(); note(a.f(0)); note(b.f(1)); }`,
  "an override can call an abstract method, a callback and instanceof": `
    abstract class Base { abstract run(): i32; }
    abstract class Middle extends Base { run(): i32 { return this.value(); } abstract value(): i32; }
    class Leaf extends Middle { value(): i32 { return (this as Base) instanceof Leaf ? 13 : 0; } }
    class Many extends Base { run(): i32 { const all: Base[] = [new Leaf()]; return all.some((one: Base): bool => one.run() > 0) ? 1 : 0; } }
    function run(): void { const leaf: Base = new Leaf(); const many: Base = new Many(); note(leaf.run()); note(many.run()); }`,
  "subclasses of one generic class with different arguments": `
    class Base<T> { take(value: T): string { return "base"; } }
    class Numbers<T> extends Base<i32> { take(value: i32): string { return "numbers"; } }
    class Flags<T> extends Base<bool> { take(value: bool): string { return "flags"; } }
    function run(): void {
      const a: Base<i32> = new Numbers<string>(); const b: Base<bool> = new Flags<string>();
      note(a.take(1)); note(b.take(true));
    }`,
  "an interface that narrows the result of its base's method": `
    interface Base { self(): Base; name(): string; }
    interface Narrow extends Base { self(): Narrow; }
    class Own implements Narrow { self(): Own { return this; } name(): string { return "own"; } }
    class Sub extends Own implements Narrow { name(): string { return "sub"; } }
    function run(): void { const base: Base = new Sub(); note(base.self().name()); }`,
  "a static and an instance member of one name": `
    class Box { size: i32 = 1; static size(box: Box): i32 { return box.size + 1; } }
    function run(): void { note(Box.size(new Box())); }`,
  "a generic method infers its type from a later argument": `
    function run(): void { note([1, 2, 3].reduce((a: i32, b: i32): i32 => a + b, 0)); }`,
  "continue in do … while, in a switch, and in a nested loop": `
    function run(): void {
      let i = 0;
      do { i++; switch (i) { case 1: continue; } note(i); } while (i < 3);
      for (let a = 0; a < 2; a++) for (let b = 0; b < 2; b++) { if (a == b) continue; note(a); }
      while (true) { if (++i < 5) { note(i); } else { break; } }
    }`,
  "a comma ends a conditional": `
    function run(): void { let n = 0; let flag = note(true); flag ? n++ : n--, note("after"); note(n); }`,
  "`this` in a static method is the class that it was called on": `
    class Base {
      static readonly fee: i32 = 1;
      static kind(): string { return "base"; }
      static get twice(): i32 { return this.fee * 2; }
      static show(n: i32 = note(1)): string { return n > 0 ? this.show(n - 1) : this.kind(); }
    }
    class Sub extends Base { static readonly fee: i32 = 5; static kind(): string { return "sub"; } }
    class Leaf extends Sub {}
    function run(): void { note(Base.show()); note(Sub.show()); note(Leaf.show(2)); note(Base.twice); note(Leaf.twice); }`,
  "the object of an assignment is checked for null as it was before the value": {
    text: `
      class Link { next: Link | null = null; }
      function append(tail: Link | null): void { tail!.next = tail = new Link(); }
      function run(): void { append(null); note(1); }`,
    expected: FAILS,
  },
  "a class's own operators keep the order of operands, and the value of an assignment": {
    text: `
      class Odd {
        @operator("[]") get(index: i32): i32 { return note(123); }
        @operator("[]=") set(index: i32, value: i32): void {}
        @operator("==") is(n: i32): bool { return true; }
      }
      function odd(): Odd { note("odd"); return new Odd(); }
      function run(): void { note(odd()[0] = 1); note(note(2) == odd()); }`,
    expected: ["odd", "1", "2", "odd", "true"],
  },
  "an unmanaged literal, instanceof of plain types, and a literal first in min": {
    text: `
      @unmanaged class Raw { a: i32; b: i64; }
      interface Marked {}
      class Own implements Marked {}
      function run(): void {
        const raw: Raw = { a: 1, b: 2 };
        note(raw.a); note(raw.b); note(new Own() instanceof Marked); note(raw.a instanceof u8); note(min(0, -raw.a));
      }`,
    expected: ["1", "2", "true", "false", "-1"],
  },
  "an update keeps the object that it began with": `
    function run(): void {
      const first = [1, 2]; const second = [10, 20]; let list = first;
      list[(list = second, 1)] += 5; note(first.join()); note(second.join());
    }`,
  "an item that was never assigned cannot be used": {
    text: `
      class Cell { n: i32 = 0; }
      function run(): void { const cells = new StaticArray<Cell>(3); note(cells[1].n = 1); }`,
    expected: FAILS,
  },
});
