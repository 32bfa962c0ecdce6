import { cases, withMembers } from "../compiler/refusals.js";

/** A contract with these members that extends `Base`, which `before` declares. */
const extending = (before, members = "") =>
  withMembers(members, before).replace("class Test {", "class Test extends Base {");
/** The same, where the mistake is in the `extends`. */
const atExtends = (before) => extending(before).replace("Base {\n", "Base { // here\n");

const PART = "@contractField class Part { n: u8 = 0; @view peek(): u8 { return this.n; } }";

cases("bases", {
  "a constructor": [
    extending("class Base { constructor() {} } // here"),
    /Base is a base of the @contract class Test, so it cannot have a constructor.*@init/,
  ],
  "a field that is declared again": [
    extending("class Base { n: u8 = 0; }", "n: u8 = 1; // here"),
    /Base has a stored field called n already/,
  ],
  "a field for a getter": [
    extending("abstract class Base { abstract get n(): u8; }", "n: u8 = 1; // here"),
    /a stored field cannot override/,
  ],
  "a static variable": [extending("class Base { static n: u8 = 0; } // here"), /not stored/],
  "a part as a base": [atExtends("@contractField class Base { n: u8 = 0; }"), /@expose part: Base/],
  "a library class as a base": [
    `@contract class Test extends Map<u8, u8> { // here\n@call f(): void {} }`,
    /cannot extend Map<u8, u8>/,
  ],
  "an abstract contract": [
    "class Base { @call f(): void {} }\n@contract abstract class Test extends Base {} // here",
    /cannot be abstract/,
  ],
  "a hook that is not implemented": [atExtends("abstract class Base { abstract f(): void; }"), /f/],
  "an object of the base": [
    extending("class Base { n: u8 = 0; }", "@call f(): void { new Base().n = 1; } // here"),
    /its fields are storage/,
  ],
  "a literal of another subclass": [
    extending(
      "class Base { n: u8 = 0; }\nclass Other extends Base { m: u8 = 0; }",
      "@call f(): void { const other: Other = { m: 1 }; } // here",
    ),
    /`new Other` would have none/,
  ],
  "a @borsh class with the same base": [
    extending("class Base { n: u8 = 0; }\n@borsh class Data extends Base { m: u8 = 0; } // here"),
    /which is a base of the @contract/,
  ],
  "a loose group with the same base": [
    extending(
      "class Base { n: u8 = 0; }\n@contractField class Loose extends Base {}",
      "@call f(): void { new Loose().n = 1; } // here",
    ),
    /only if a field has its type/,
  ],
  "an object with methods to call": [
    withMembers(
      "@call f(): void { new Base(); } // here",
      "export class Base { @call g(): void {} }",
    ),
    /nobody can call/,
  ],
});

cases("overrides", {
  "a view made a call": [
    extending("class Base { @view f(): void {} }", "@call override f(): void {} // here"),
    /overrides a method with @view/,
  ],
  "a name that the base keeps to itself": [
    extending("class Base { protected move(): void {} }", "@call move(n: u8): void {} // here"),
    /Base has a protected member called move already. Rename this one\.$/,
  ],
  "a hook of other types": [
    extending(
      "class Base { protected move(to: Address | null): void {} @call go(): void { this.move(null); } }",
      "protected move(to: Address): void {} // here",
    ),
    /Test.move does not have the types of Base.move, .*: \(Address \| null\): void/,
  ],
  "other types": [
    extending(
      "class Base { @call f(n: u8, s: string): void {} }",
      "override f(n: u8): void {} // here",
    ),
    /must keep its types: \(u8, string\): void/,
  ],
  "a view that writes through a hook": [
    extending(
      "class Base { @view f(): void { this.hook(); } hook(): void {} }",
      "n: u8 = 0;\noverride hook(): void { this.n = 1; } // here",
    ),
    /The @view f changes state: f → Test.hook → Test.n/,
  ],
  "an override of a view that writes": [
    extending(
      "class Base { @view f(): void {} }",
      "n: u8 = 0;\noverride f(): void { this.n = 1; } // here",
    ),
    /The @view f changes state/,
  ],
  "a view that writes in one of two parts with a base": [
    withMembers(
      "a: A = new A();\n@expose b: B = new B();",
      `class Base { n: u8 = 0; @view f(): void { this.hook(); } hook(): void {} }
      @contractField class A extends Base {}
      @contractField class B extends Base { hook(): void { this.n = 1; } } // here`,
    ),
    /The @view f changes state: f → B.hook/,
  ],
  "an inherited static view that writes": [
    extending(
      "class Base { @view static f(): void { this.hook(); } static hook(): void {} }",
      "n: u8 = 0;\nstatic hook(): void { Test.set_n(1); } // here",
    ),
    /The @view f changes state/,
  ],
  "a view that writes through the library": [
    `import { Address } from "pchain-as/assembly";
    import { FungibleToken } from "pchain-as/contracts";
    @contract class Test extends FungibleToken {
      @view f(): void { this.issue(new Address(), 1); } // here
    }`,
    /The @view f changes state: f → FungibleToken.issue/,
  ],
  "an inlined view that writes": [
    withMembers("n: u8 = 0;\n@inline @view f(): void { this.n = 1; } // here"),
    /The @view f changes state: f → Test.n/,
  ],
});

cases("parts", {
  "a name that the contract has": [
    withMembers("@expose part: Part = new Part(); // here\n@call peek(): void {}", PART),
    /two methods called peek: Test.peek and part.peek/,
  ],
  "one class exposed twice": [
    withMembers("@expose a: Part = new Part();\n@expose b: Part = new Part(); // here", PART),
    /a.peek and b.peek/,
  ],
  "@expose on a value": [withMembers("@expose n: u8 = 0; // here"), /u8 is not one/],
  "@expose on a method": [withMembers("@expose f(): void {} // here"), /belongs on a stored field/],
  "nothing to expose": [
    withMembers("@expose g: G = new G(); // here", "@contractField class G { n: u8 = 0; }"),
    /no @call, @view or @init method to expose/,
  ],
  "a static method": [
    withMembers(
      "@expose g: G = new G();",
      "@contractField class G { n: u8 = 0; @call static f(): void {} } // here",
    ),
    /cannot be static/,
  ],
});

cases("@init and guards", {
  "two of @init": [
    extending("class Base { @init a(): void {} }", "@init b(): void {} // here"),
    /one @init, and would have two: Base.a and Test.b/,
  ],
  "@init with @call": [withMembers("@init @call f(): void {} // here"), /Keep one/],
  "a call of @init from another method": [
    withMembers(
      "@init a(): void {}\n@call b(): void { this.c(); }\nc(): void { this.a(); } // here",
    ),
    /only the contract's @init can call it: b → Test.c → Test.a/,
  ],
  "a view that refuses Grays": [
    withMembers("@view @nonPayable f(): void {} // here"),
    /does not tell a @view its amount/,
  ],
  "an internal method that accepts Grays": [
    withMembers("@payable f(): void {} // here"),
    /cannot be called from outside/,
  ],
  "@payable with @nonPayable": [
    withMembers("@call @payable @nonPayable f(): void {} // here"),
    /Keep one/,
  ],
  "@nonPayable on a base": [
    extending("@nonPayable class Base {} // here"),
    /on the @contract class/,
  ],
  "a guard on a getter": [
    withMembers("@nonReentrant get n(): u8 { return 1; } // here"),
    /plain method/,
  ],
  "a guarded method as a value": [
    withMembers(
      "@nonReentrant static g(): void {}\n@call f(): void { const g = Test.g; g(); } // here",
    ),
    /skip its guard/,
  ],
  "a view that takes the guard": [
    withMembers("@nonReentrant g(): void {}\n@view f(): void { this.g(); } // here"),
    /The @view f changes state/,
  ],
});
