import { FAILS } from "../support/contracts.js";
import { agreeWithTypeScript } from "./agreement.js";

agreeWithTypeScript({
  "an initialiser does not see the constructor's parameters or variables": {
    nativeFields: true,
    text: `
    const fee = 30; const cap = 40;
    function rate(): i32 { return 50; }
    class Pool {
      a: i32 = fee; b: i32 = cap; c: i32 = rate(); d: () => i32 = (): i32 => fee + cap;
      constructor(fee: i32, public rate: i32) { const cap = 7; note(fee + cap); }
    }
    function run(): void { const p = new Pool(1, 2); note(p.a); note(p.b); note(p.c); note(p.d()); }`,
  },
  "nor those of an inherited or inlined constructor": {
    nativeFields: true,
    text: `
    const fee = 30;
    class Base { constructor(fee: i32) { note(fee); } }
    class Plain extends Base { a: i32 = fee; }
    class Inlined extends Base {
      a: i32 = fee;
      @inline constructor(fee: i32, public b: i32) { super(fee); }
    }
    function run(): void {
      const fee = 9;
      note(new Plain(fee).a);
      const inlined = new Inlined(fee, 3);
      note(inlined.a); note(inlined.b);
    }`,
  },
  "the base's constructor, then parameter properties, initialisers and the body": `
    class A { a: i32 = note(1); constructor(n: i32) { note(2); } }
    class B extends A {
      b: i32 = note(this.a + this.p);
      constructor(public p: i32) { super(note(0)); note(this.b + 100); }
    }
    class C extends B { c: i32 = note(this.b * 2); }
    class D extends C { d: i32 = note(this.c + 1); constructor() { note(-1); super(10); note(-2); } }
    function run(): void { new D(); }`,
  "a subclass's initialiser or parameter replaces the base's value": `
    class A { fee: i32 = 1; name: string = "a"; constructor() { note(this.fee); } }
    class B extends A { fee: i32 = 2; constructor(public name: string) { super(); } }
    class C extends A { fee: i32 = 3; }
    function run(): void { const b: A = new B("b"); note(b.fee); note(b.name); note(new C().fee); }`,
  "a field that is declared again with no value keeps the base's": `
    class A { fee: i32 = 5; }
    class B extends A { fee: i32; }
    function run(): void { note(new B().fee); }`,
  "an initialiser overwrites what the base's constructor assigned": `
    class A { constructor() { this.setUp(); } setUp(): void {} }
    class B extends A {
      n: i32 = 1; m: i32;
      constructor() { super(); }
      setUp(): void { this.n = 7; this.m = 8; note(this.n); }
    }
    function run(): void { const b = new B(); note(b.n); note(b.m); }`,
  "initialisers follow whichever super() runs": {
    nativeFields: true,
    text: `
    class A { constructor(public a: i32) {} }
    class B extends A {
      b: i32 = this.twice(); name: string;
      constructor(big: bool) { if (big) { super(100); } else { super(1); } this.name = "b"; }
      twice(): i32 { return this.a * 2; }
    }
    function run(): void { note(new B(true).b); note(new B(false).b); }`,
  },
  "parameter properties come before initialisers": `
    class Sum { c: i32 = this.a + this.b; constructor(public a: i32, public b: i32) {} }
    function run(): void { note(new Sum(1, 2).c); }`,
  "a callback in an initialiser sees `this`, and not the constructor's variables": {
    nativeFields: true,
    text: `
    const fee = 30;
    class Base { unit: i32 = 2; }
    class Pool extends Base {
      all: i32[] = [1, 2].map<i32>((n: i32): i32 => n * this.unit + fee);
      constructor(fee: i32) { super(); this.all.forEach((n: i32): void => { note(n + fee); }); }
    }
    function run(): void { new Pool(1000); }`,
  },
  "an inherited constructor's defaults mean what they do in its file": {
    other: `
      @inline const FEE = 1; const list = [2];
      export class Base { constructor(public a: i32 = FEE, public b: i32 = list[0]) {} }
      export class Small { constructor(public a: i32 = FEE) {} }`,
    text: `
      import { Base, Small } from "./other";
      @inline const FEE = 10; const list = [20];
      class Mid extends Base {}
      class Leaf extends Mid {}
      class Tiny extends Small {}
      function run(): void { const l = new Leaf(); note(l.a); note(l.b); note(new Tiny().a); }`,
  },
  "a field that the base's constructor reads too early fails the call": {
    text: `
      class A { total: i32; constructor() { this.total = this.rate(); } rate(): i32 { return 1; } }
      class B extends A { own: i32 = 5; constructor() { super(); } rate(): i32 { return this.own; } }
      function run(): void { note(new B().total); }`,
    expected: FAILS,
  },
  "so does one that an initialiser reaches through a function": {
    text: `
      function size(box: Box): i32 { return box.items.length; }
      class Box { count: i32 = size(this); items: i32[] = [1]; }
      function run(): void { note(new Box().count); }`,
    expected: FAILS,
  },
  "and one that is read through an interface, or updated": {
    text: `
      interface Counted { n: i32; }
      function bump(counted: Counted): i32 { return counted.n += 1; }
      class Box implements Counted { first: i32 = bump(this); n: i32 = 4; }
      function run(): void { note(new Box().first); }`,
    expected: FAILS,
  },
  "an object under construction can use its ready fields, and other objects": `
    class Link {
      own: i32 = 2; sum: i32 = this.add(); last: i32 = 3; ready: bool = true;
      constructor(public before: Link | null) {}
      add(): i32 {
        const before = this.before;
        return this.ready ? -1 : this.own + (before ? before.last : 0);
      }
    }
    function run(): void { const link = new Link(new Link(null)); note(link.sum); note(link.last); }`,
  "a literal keeps what a constructor gave the fields that it leaves out": {
    text: `
      class Base { fee: i32; constructor() { this.fee = 5; } }
      class Plan extends Base { days: i32; spare: i32; }
      function run(): void { const plan: Plan = { days: 2 }; note(plan.fee); note(plan.days); note(plan.spare); }`,
    expected: ["5", "2", "0"],
  },
});
