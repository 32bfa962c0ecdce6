import { FAILS } from "../support/contracts.js";
import { agreeWithTypeScript } from "./agreement.js";

agreeWithTypeScript({
  "a virtual call takes the defaults of the method that runs": `
    class A { fee(a: i32 = 1, b: i32 = note(10)): i32 { return a + b; } }
    class B extends A { fee(a: i32 = 2, b: i32 = note(a * 100)): i32 { return a + b; } }
    class C extends B {}
    class D extends C { own: i32 = 7; fee(a: i32 = this.own, b: i32 = 0): i32 { return a + b; } }
    function run(): void {
      const all: A[] = [new A(), new B(), new C(), new D()];
      for (let i = 0; i < 4; i++) { note(all[i].fee()); note(all[i].fee(5)); note(all[i].fee(5, 6)); }
    }`,
  "super takes the base's defaults, and does not come back": `
    class A { fee(a: i32 = note(1)): i32 { return a; } }
    class B extends A { fee(a: i32 = note(2)): i32 { return a * 10 + super.fee(); } }
    function run(): void { const a: A = new B(); note(a.fee()); }`,
  "super reaches a member that the base only inherits": `
    interface Fee { fee(a?: i32): i32; }
    class A implements Fee {
      kept: i32 = 0;
      fee(a: i32 = this.kept + 1): i32 { return a; }
      get n(): i32 { return this.kept; }
      set n(value: i32) { this.kept = value; }
    }
    class B extends A {}
    class C extends B {
      fee(a: i32 = 10): i32 { return a + super.fee() + super.fee(100); }
      get n(): i32 { return super.n + 1; }
      set n(value: i32) { super.n = value * 2; }
    }
    function run(): void { const a: A = new C(); const f: Fee = a; a.n = 2; note(a.n); note(f.fee()); }`,
  "defaults through an interface or an abstract method": `
    interface Fee { fee(a?: i32): i32; }
    abstract class Plan implements Fee { abstract fee(a?: i32): i32; }
    class A extends Plan { fee(a: i32 = 3): i32 { return a; } }
    class B implements Fee { fee(a: i32 = 4): i32 { return a; } }
    function run(): void {
      const plan: Plan = new A(); const a: Fee = plan; const b: Fee = new B();
      note(plan.fee()); note(a.fee()); note(b.fee()); note(b.fee(9));
    }`,
  "an override with no default gets the one that the caller saw": {
    text: `
      class A { fee(a: i32, b: i32 = a + 1, c: i32 = 0): i32 { return 0; } }
      class B extends A { fee(x: i32, y: i32, z: i32 = 300): i32 { return x + y + z; } }
      function run(): void { const a: A = new B(); note(a.fee(10)); }`,
    expected: ["321"],
  },
  "an override may have more optional parameters, or fewer parameters": `
    interface Fee { fee(a: i32): i32; }
    class A implements Fee { fee(a: i32): i32 { return a; } }
    class More extends A { fee(a: i32, b: i32 = note(20)): i32 { return a + b; } }
    class Fewer extends A { fee(): i32 { return 7; } }
    function run(): void {
      const a: A = new More(); const b: A = new Fewer(); const c: Fee = a; const d: Fee = b;
      note(a.fee(1)); note(b.fee(note(2))); note(c.fee(3)); note(d.fee(4)); note(new More().fee(1, 2));
    }`,
  "rest parameters of a virtual call": `
    class A { count(...items: i32[]): i32 { return items.length; } }
    class B extends A { count(...items: i32[]): i32 { items.push(0); return 100 + items.length; } }
    function run(): void { const a: A = new B(); note(a.count()); note(a.count(1, 2)); note(a.count()); }`,
  "a function value keeps its defaults": `
    function fee(a: i32 = 5): i32 { return a; }
    function late(a: i32 = 6): i32 { return a; }
    class A { use(): i32 { return 0; } }
    class B extends A { use(): i32 { const f = late; return f(); } }
    function run(): void {
      const named: (a?: i32) => i32 = fee;
      const arrow: (a?: i32, b?: i32) => i32 = (a: i32 = 7): i32 => a;
      const rest: (...all: i32[]) => i32 = (...all: i32[]): i32 => all.push(1);
      const a: A = new B();
      note(named()); note(arrow()); note(arrow(1)); note(arrow(2, 3)); note(a.use());
      note(rest()); note(rest()); note(rest(1, 2));
    }`,
  "a constant that is a default takes the parameter's type": `
    @inline const FIVE = 5; @inline const MINUS: i8 = -1;
    function wide(a: i64 = FIVE, b: i64 = MINUS): i64 { return a + b; }
    function later(a: i32 = note(1), b: i64 = MINUS): i64 { return a + b; }
    function run(): void { note(wide()); note(later()); }`,
  "an interface finds inherited methods, fields and accessors": `
    interface Priced { cost(): i32; tax: i32; size: i32; }
    class Item {
      tax: i32 = 1; hidden: i32 = 2;
      cost(): i32 { return 6; }
      get size(): i32 { return this.hidden; }
      set size(value: i32) { this.hidden = value * 2; }
    }
    class Book extends Item implements Priced {}
    class Novel extends Book { cost(): i32 { return 7; } }
    class Saga extends Novel {}
    function run(): void {
      const all: Priced[] = [new Book(), new Novel(), new Saga()];
      for (let i = 0; i < 3; i++) {
        const one = all[i];
        one.tax += i; one.size = i;
        note(one.cost()); note(one.tax); note(one.size);
      }
    }`,
  "also generic and extended interfaces, and abstract classes": `
    interface Source<T> { read(): T; }
    interface Named<T> extends Source<T> { name: string; }
    class Cell<T> { name: string = "cell"; constructor(public value: T) {} read(): T { return this.value; } }
    abstract class Half<T> extends Cell<T> implements Named<T> {}
    class Whole<T> extends Half<T> {}
    abstract class Promised implements Source<i32> { abstract read(): i32; }
    class Kept extends Promised { read(): i32 { return 3; } }
    function run(): void {
      const text: Named<string> = new Whole<string>("a"); const number: Source<i32> = new Whole<i32>(2);
      const kept: Source<i32> = new Kept();
      note(text.read()); note(text.name); note(number.read()); note(kept.read());
    }`,
  "a class that only an override makes is dispatched too": `
    interface Step { next(): Step; depth(): i32; }
    class One implements Step { next(): Step { return new Two(); } depth(): i32 { return 1; } }
    class Two implements Step { next(): Step { return new Three(); } depth(): i32 { return 2; } }
    class Three implements Step { next(): Step { return new Four(); } depth(): i32 { return 3; } }
    class Four implements Step { next(): Step { return this; } depth(): i32 { return 4; } }
    function run(): void {
      let step: Step = new One();
      for (let i = 0; i < 4; i++) { note(step.depth()); step = step.next(); }
    }`,
  "generic methods are overridden": `
    class A { show<T>(value: T, mark: string = "a"): string { return \`\${mark}\${value}\`; } }
    class B extends A { show<T>(value: T, mark: string = "b"): string { return \`\${value}\${mark}\`; } }
    function run(): void { const a: A = new B(); note(a.show<i32>(1)); note(a.show<string>("x")); }`,
  "an override may return a narrower integer": `
    class A { size(): i64 { return 1; } }
    class B extends A { size(): i32 { return -2; } }
    function run(): void { const a: A = new B(); note(a.size()); }`,
  "accessors reach those of super": `
    class A { kept: i32 = 0; get n(): i32 { return this.kept; } set n(value: i32) { this.kept = value; } }
    class B extends A { get n(): i32 { return super.n + 1; } set n(value: i32) { super.n = value * 2; } }
    class C extends B { bump(): void { super.n += 1; } }
    function run(): void { const c = new C(); const a: A = c; a.n = 5; note(a.n); c.bump(); note(a.n); }`,
  "a value that comes from super is still assigned and shown virtually": `
    class A {
      set n(value: i32) { note("a"); }
      one(): i32 { return 1; }
      self(): A { return this; }
      toString(): string { return "A"; }
    }
    class B extends A {
      set n(value: i32) { note("b"); }
      toString(): string { return "B"; }
      use(other: A): void { other.n = super.one(); note(\`\${super.self()}\`); }
    }
    function run(): void { new B().use(new B()); }`,
  "operators are overridden": {
    text: `
      class A {
        @operator("+") add(n: i32): i32 { return 1; }
        @operator("[]") at(n: i32): i32 { return 2; }
      }
      class B extends A {
        @operator("+") add(n: i32): i32 { return 10; }
        at(n: i32): i32 { return 20; }
      }
      function run(): void { const a: A = new B(); note(a + 0); note(a[0]); }`,
    expected: ["10", "20"],
  },
  "instanceof and casts go between an interface and a base class": `
    interface Priced { cost(): i32; }
    class Item { weight: i32 = 2; }
    class Box<T> implements Priced { cost(): i32 { return 1; } }
    class Book extends Item implements Priced { cost(): i32 { return 6; } }
    function show(priced: Priced | null): void {
      note(priced instanceof Box);
      if (note(priced instanceof Item)) note((priced as Item).weight);
    }
    function run(): void {
      show(null); show(new Box<i32>()); show(new Book());
      const item: Item = new Book();
      note((item as Priced).cost());
    }`,
  "instanceof an interface knows classes that are compiled later": {
    text: `
      interface Priced { cost(): i32; }
      class Item {}
      class Book extends Item implements Priced { cost(): i32 { return 6; } }
      function isPriced(item: Item): bool { return item instanceof Priced; }
      function costOf<T>(value: T): i32 { if (value instanceof Priced) return value.cost(); return 0; }
      function run(): void {
        note(isPriced(new Item())); note(isPriced(new Book()));
        note(costOf("text")); note(costOf(new Book()));
      }`,
    expected: ["false", "true", "0", "6"],
  },
  "a cast to an interface that the object lacks fails": {
    text: `
      interface Priced {}
      class Item {}
      class Book extends Item implements Priced {}
      function run(): void { const priced = new Item() as Priced; note(1); }`,
    expected: FAILS,
  },
});
