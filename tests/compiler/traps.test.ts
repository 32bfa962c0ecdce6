// Code that AssemblyScript would compile, and that would then do the wrong thing.
import { cases, withBody, withMembers } from "./refusals.js";

const STATE =
  "count: u32 = 0; tags: string[] = []; map: FastMap<u8, u8[]> = new FastMap<u8, u8[]>();\n";
cases("views", {
  "one that assigns a field": [
    withMembers(`${STATE}@view look(): void {\nthis.count++; // here\n}`),
    /@view look changes state: look → Test\.count\. Make it a @call/,
  ],
  "one that writes through other functions": [
    withMembers(
      "@view look(): void { this.inner(); }\nprivate inner(): void { save(); }",
      'function save(): void {\nstorage.set("a", "b"); // here\n}',
    ),
    /look → Test\.inner → save → storage\.set/,
  ],
  "one that writes in a callback": [
    withMembers(
      "@view look(): void { [1].forEach(save); }",
      'function save(n: i32, i: i32, a: i32[]): void {\nstorage.set("a", "b"); // here\n}',
    ),
    /look → save → storage\.set/,
  ],
  "one that writes in an override": [
    withMembers(
      "@view look(): void { make().act(); }",
      'class A { act(): void {} }\nclass B extends A { act(): void {\nstorage.set("a", "b"); // here\n} }\nfunction make(): A { return new B(); }',
    ),
    /B\.act → storage\.set/,
  ],
  "one that changes a value in place": [
    withMembers(`${STATE}@view look(): void {\nthis.tags.push("x"); // here\n}`),
    /changes state: look → this\.tags\.push/,
  ],
  "one that changes an entry through a constant": [
    withMembers(
      `${STATE}@view look(): void {\nconst row = this.map.get(1).unwrap();\nrow[0] = 1; // here\n}`,
    ),
    /changes state/,
  ],
  "one that sets an entry": [
    withMembers(`${STATE}@view look(): void {\nthis.map.set(1, []); // here\n}`),
    /FastMap\.set/,
  ],
  "one that transfers": [
    withMembers("@view look(to: Address): void {\ntransfer(to, 1); // here\n}"),
    /changes state/,
  ],
  "one that asks for the caller": [
    withMembers("@view look(): Address {\nreturn transaction.callingAccount(); // here\n}"),
    /context that a view does not have: look → transaction\.callingAccount/,
  ],
  "one that asks for the time": [
    withMembers("@view look(): u32 {\nreturn blockchain.timestamp(); // here\n}"),
    /context/,
  ],
});

cases("code that would not do what it seems to", {
  "an initialiser that makes every caller the owner": [
    withMembers(
      "owner: Address = transaction.callingAccount(); // here\n@call f(): Address { return this.owner; }",
    ),
    /initialiser of owner.*Set the field in a @call/,
  ],
  "top-level code that uses the chain": [
    withBody("", "const START = blockchain.blockNumber(); // here"),
    /before the call begins/,
  ],
  "a constructor": [withMembers("constructor() {} // here"), /a deploy runs no code/],
  "a static variable": [withMembers("static count: u32 = 0; // here"), /not stored/],
  "a second object of the contract": [withBody("new Test(); // here"), /this/],
  "an Option as a condition": [withBody("if (Option.none<u8>()) n++; // here"), /isSome/],
  "an Option in assert": [withBody("assert(Option.none<u8>()); // here"), /isSome/],
  "a negated u128": [withBody("if (!u128.from(n)) n++; // here"), /isZero/],
  "== on bytes": [withBody("assert(serialize(n) == serialize(n)); // here"), /bytesEqual/],
  "== on Options of bytes": [
    withBody("const o = Option.some(serialize(n));\nassert(o == o); // here"),
    /bytesEqual/,
  ],
  "a side effect in console.log": [
    withBody("console.log(`${n++}`); // here"),
    /must change nothing/,
  ],
  "assigning a FastMap": [
    withMembers(`${STATE}@call f(): void {\nthis.map = new FastMap<u8, u8[]>(); // here\n}`),
    /cannot be assigned.*IterableMap/,
  ],
  "entries in an initialiser": [
    withMembers(
      "v: Vector<u8> = make(); // here",
      "function make(): Vector<u8> { return new Vector<u8>(); }",
    ),
    /must be `new Vector<u8>\(\)`/,
  ],
});

cases("constants that are out of range", {
  "a negative u64": [withBody("const x: u64 = -1; // here"), /-1 is out of range for u64/],
  "an overflowing product": [withBody("const x = 1000000 * 1000000; // here"), /overflows i32/],
  "a division by zero": [withBody("const x = 1 / 0; // here"), /divides by zero/],
  "a long literal": [withBody("const x: u64 = 18446744073709551616; // here"), /u128/],
  "a negative u128": [withBody("u128.from(-1); // here"), /out of range for u128/],
  "junk as a u128": [withBody('u128.fromString("12x4"); // here'), /not a u128/],
  "a short address": [withBody('Address.fromString("abc"); // here'), /43 base64url/],
});

const BIGNUM = 'import { u128 as Big } from "as-bignum/assembly";';
cases("as-bignum's own classes", {
  "a wrong routine": [
    withBody("Big.from(n) / Big.from(3); // here", BIGNUM),
    /u128\.div.*wrong results.*pchain-as\/assembly.*a \/ b/,
  ],
  "an operator that wraps": [
    withBody("Big.from(n) - Big.from(3); // here", BIGNUM),
    /wraps around/,
  ],
  "as a field": [
    withMembers("total: Big = Big.Zero; // here", BIGNUM),
    /import u128 from "pchain-as\/assembly"/,
  ],
});

cases("values that would be lost or mistaken", {
  "a byte shifted by its width": [
    withBody("serialize(n)[0] << 8; // here"),
    /8 bits \(u8\) by 8.*<u64>x/,
  ],
  "a literal shifted out of its type": [withBody("const x = 1 << 40; // here"), /by 40/],
  "a mask that is too narrow": [withBody("let x: u64 = 1;\nx &= ~n; // here"), /~<u64>x/],
  "a constant that is no byte": [withBody("serialize(n)[0] = 300; // here"), /out of range for u8/],
  "a method that is not called": [
    withMembers(
      "isOwner(): bool { return false; }\n@call f(): void {\nassert(this.isOwner); // here\n}",
    ),
    /Call it/,
  ],
  "a counter in a variable": [
    withBody("nonce++; // here", "let nonce: u64 = 0;"),
    /nonce is not stored/,
  ],
  "a counter in a static field": [
    withBody("Ids.next += 1; // here", "class Ids { static next: u64 = 0; }"),
    /not stored/,
  ],
  "bytes as the key of a Set": [
    withBody("new Set<Uint8Array>().add(serialize(n)); // here"),
    /FixedBytes/,
  ],
  "searching for bytes": [withBody("[serialize(n)].includes(serialize(n)); // here"), /bytesEqual/],
  "an array of nulls": [withBody("new Array<u128>(2); // here"), /push/],
  "a slice as a subclass with fields": [
    withBody(
      "new StaticArray<u8>(1).slice<Row>(); // here",
      "class Row extends Array<u8> { label: u64 = 0; }",
    ),
    /lacks the fields of Row/,
  ],
  "a lenient parser": [withBody("u64.parse(text); // here"), /fromString/],
  "a changed u128": [
    withBody("new A(1);", "class A { constructor(v: u128) {\nv.lo = 7; // here\n} }"),
    /never changes/,
  ],
  "one enum for another": [
    withBody("const b: B = A.X; // here", "enum A { X } enum B { Y }"),
    /different enums/,
  ],
  "a changed fallback": [
    withMembers(`${STATE}@call f(): void {\nthis.map.get(1).unwrapOr([]).push(1); // here\n}`),
    /fallback of unwrapOr/,
  ],
  "a pop in console.log": [
    withBody("const a = [1];\nconsole.log(a.pop()); // here"),
    /must change nothing/,
  ],
  "a view that writes through a global": [
    withMembers(
      "@view look(): void { [1].forEach(callback); }",
      'function save(n: i32, i: i32, a: i32[]): void {\nstorage.set("a", "b"); // here\n}\nconst callback = save;',
    ),
    /look → save → storage\.set/,
  ],
});
