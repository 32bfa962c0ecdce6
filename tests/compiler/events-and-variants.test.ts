import { cases, withBody, withMembers } from "./refusals.js";

const EMIT = 'import { emit } from "pchain-as/assembly";';
const emitting = (classes, body = "emit(new E());") => withBody(body, `${EMIT}\n${classes}`);
const layout = (text, fields = "a: u8;") =>
  emitting(`@event(${text}) // here\nclass E { ${fields} }`);

cases("an event's mistakes", {
  "no layout": [layout("0"), /takes nothing, or a layout/],
  "no tag": [layout('{ topic: ["a"] }'), /needs a tag/],
  "a tag that is no byte": [layout("{ tag: 256 }"), /from 0 to 255/],
  "a misspelt option": [layout('{ tag: 0, topics: ["a"] }'), /no "topics"/],
  "a topic that is no list": [layout('{ tag: 0, topic: "a" }'), /list of the names/],
  "an unknown field": [layout('{ tag: 0, topic: ["b"] }'), /no field "b". Did you mean a/],
  "a field twice": [layout('{ tag: 0, topic: ["a", "a"] }'), /in the topic already/],
  "two strings": [
    layout('{ tag: 0, topic: ["a", "b"] }', 'a: string = ""; b: string = "";'),
    /only one/,
  ],
  "a list after a string": [
    layout('{ tag: 0, topic: ["a", "b"] }', 'a: string = ""; b: u8[] = [];'),
    /Put a last/,
  ],
  "a field with no encoding": [emitting("@event class E {\na: usize; // here\n}"), /Use u64/],
  "a class that is no event": [emitting("class E {}", "emit(new E()); // here"), /E is not one/],
  "a string": [emitting("", "emit(text); // here"), /string is not one/],
  null: [emitting("@event class E {}", "emit(n ? new E() : null); // here"), /may be null/],
  "an event as a parameter": [
    withMembers("@call f(e: E): void {} // here", "@event class E { a: u8; }"),
    /can only be emitted/,
  ],
  "a subclass": [emitting("@event class E {}\nclass F extends E {} // here"), /cannot extend/],
  "one name twice": [
    emitting(
      "@event class E {}\nnamespace N { @event export class E {} }",
      "emit(new E());\nemit(new N.E()); // here",
    ),
    /another event called E/,
  ],
  "one tag twice": [
    emitting(
      "@event({ tag: 1 }) class E {}\n@event({ tag: 1 }) class F {}",
      "emit(new E());\nemit(new F()); // here",
    ),
    /F and E, which have the same tag, 1/,
  ],
  "a tag that spells a name": [
    emitting(
      "@event class E {}\n@event({ tag: 0x45 }) class F {}",
      "emit(new E());\nemit(new F()); // here",
    ),
    /topic of E.*can also be one of F/,
  ],
  "two instances of a generic event": [
    emitting("@event class E<T> { a: T; }", "emit(new E<u8>());\nemit(new E<i8>()); // here"),
    /other type arguments/,
  ],
});

const ENUM = "@borsh abstract class A {}\n@variant(0) class X extends A { n: u8; }";
const variants = (more, members = "@call f(a: A): void {}") =>
  withMembers(members, `${ENUM}\n${more}`);

cases("an enum with data's mistakes", {
  "no number": [variants("@variant class Y extends A {} // here"), /@variant\(0\)/],
  "a number that is no byte": [variants("@variant(-1) class Y extends A {} // here"), /0 to 255/],
  "one number twice": [variants("@variant(0) class Y extends A {} // here"), /X is variant 0 of A/],
  "a gap": [variants("@variant(2) class Y extends A {} // here"), /A has no variant 1/],
  "no @variant": [variants("class Y extends A {} // here"), /@variant\(n\) class Y extends A/],
  "an enum with fields of its own": [
    variants("@borsh abstract class B { n: u8; }\n@variant(0) class Y extends B {} // here"),
    /no fields|cannot extend/,
  ],
  "an enum that inherits fields": [
    variants("class P { n: u8; }\n@borsh abstract class B extends P {} // here"),
    /cannot extend P/,
  ],
  "no enum": [variants("@variant(1) class Y {} // here"), /must extend its enum/],
  "a subclass of a variant": [variants("class Y extends X {} // here"), /cannot extend/],
  "an abstract variant": [
    variants("@variant(1) abstract class Y extends A {} // here"),
    /abstract/,
  ],
  "a field called kind": [
    variants("@variant(1) class Y extends A {\nkind: u8; // here\n}"),
    /Rename the field/,
  ],
  "one name twice": [
    variants("namespace N { @variant(1) export class X extends A {} } // here"),
    /variant called X already/,
  ],
  "type parameters of its own": [
    variants("@variant(1) class Y<T> extends A {} // here"),
    /class Y extends A`/,
  ],
  "no variants": [
    variants("@borsh abstract class B {} // here", "@call f(b: B): void {}"),
    /has no variants/,
  ],
  "a variant as a parameter": [variants("", "@call f(x: X): void {} // here"), /Use the type A/],
  "a variant serialized": [
    variants("", "@call f(): void { serialize(new X()); } // here"),
    /serialize<A>/,
  ],
  "a field with no initialiser": [
    variants("", "a: A; @view f(): A { return this.a; } // here"),
    /no default/,
  ],
  "a Cacher with no first value": [
    variants("", "a: Cacher<A> = new Cacher<A>(); // here\n@view f(): A { return this.a.get(); }"),
    /no default/,
  ],
  "a key of a Map": [
    variants("", "@call f(a: Set<A>): void {} // here"),
    /FastMap, which takes any key/,
  ],
  "a field of another variant than was tested": [
    variants(
      "@variant(1) class Y extends A {}",
      "@view f(a: A): u8 { return a instanceof Y ? a.n : 0; } // here",
    ),
    /'n' does not exist/,
  ],
  "a field after the tested value was assigned": [
    variants(
      "",
      "@view f(a: A, b: A): u8 { if (a instanceof X) { a = b;\nreturn a.n; // here\n} return 0; }",
    ),
    /'n' does not exist/,
  ],
  "a change in a view": [
    variants(
      "",
      "a: A = new X();\n@view f(): void { if (this.a instanceof X) this.a.n = 1; } // here",
    ),
    /view/,
  ],
});
