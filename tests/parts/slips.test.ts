// Slips that a TypeScript or Solidity programmer makes in a first contract.
import { expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { cases, withBody, withMembers } from "../compiler/refusals.js";
import { deploy, project } from "../support/contracts.js";

const EMIT = 'import { emit } from "pchain-as/assembly";\n';
const OWNABLE = 'import { Ownable } from "pchain-as/contracts";\n';

// In each, the class is first met while a generic function infers its type argument.
cases("a field whose type is unknown", {
  "of an event": [
    withBody("emit(new Sold());", `${EMIT}@event class Sold { fee: Nope; } // here`),
    /Cannot find name 'Nope'/,
  ],
  "of an event's constructor, for lack of an import": [
    withBody(
      "emit(new Sold(n, n));",
      `${EMIT}@event class Sold { constructor(public id: u32, public fee: u256) {} } // here`,
    ),
    /u256/,
  ],
  "of a value that is serialized": [
    withBody("serialize(new Lot());", "@borsh class Lot { id: u8 = 0; fee: Nope; } // here"),
    /Cannot find name 'Nope'/,
  ],
  "of a base": [
    withBody(
      "same(new Lot());",
      `class Base { fee: Nope; } // here
      class Lot extends Base {}
      function same<T>(value: T): T { return value; }`,
    ),
    /Cannot find name 'Nope'/,
  ],
});

const MAP = "m: FastMap<u8, u64> = new FastMap<u8, u64>();";

cases("the fix is named", {
  "for arithmetic on a map's entry": [
    withMembers(`${MAP}\n@call f(): u64 { return this.m.get(1) + 1; } // here`),
    /getOr\(key, fallback\)/,
  ],
  "for comparing an Option with a value": [
    withBody("const a = new Address();\nassert(Option.some(a) == a); // here"),
    /unwrapOr\(fallback\)/,
  ],
  "for a value where an Option belongs": [
    withBody("const given: Option<string> = text; // here"),
    /Option\.some\(value\)/,
  ],
  "for null where an Option belongs": [
    withBody("take(null); // here", "function take(n: Option<u8>): void {}"),
    /Option\.none<u8>\(\)/,
  ],
  "for a wide index, which a bare cast would wrap": [
    withMembers(
      "v: Vector<u8> = new Vector<u8>();\n@call f(id: u64): u8 { return this.v[id]; } // here",
    ),
    /assert that it fits/,
  ],
  "for extending a ready-made part, which cannot be edited": [
    `${OWNABLE}@contract export class Test extends Ownable { @call f(): void {} } // here`,
    /new Ownable\(\)`\.$/,
  ],
});

test("a guard without () and an event without emit get warnings", async () => {
  const { warnings } = await compile(
    project(`${EMIT}${OWNABLE}
    @event class Closed { constructor(public n: u8) {} }
    @contract export class Test {
      @expose ownable: Ownable = new Ownable();
      count: u8 = 0;
      @init init(): void {}
      @call close(): void {
        this.ownable.requireOwner;
        if (this.count) new Closed(1);
        this.count;
        const make = (n: u8): Closed => new Closed(n);
        emit(make(2));
        this.ownable.requireOwner();
      }
    }`),
  );
  expect(warnings).toEqual([
    expect.stringMatching(/index.ts:10:.*This does not call requireOwner\. Add \(\)\./),
    expect.stringMatching(/index.ts:11:.*not emitted\. Write emit\(new Closed\(…\)\)\./),
  ]);
});

test("encoding a variable that was tested for null warns of the byte in front", async () => {
  const folder = project(`import { Address, serialize } from "pchain-as/assembly";
    import { MerkleClaims, verifyMerkleProof } from "pchain-as/contracts";
    @contract export class Test {
      claims: MerkleClaims = new MerkleClaims();
      @call sizes(to: Address | null): i32[] {
        const untested = serialize(to);
        if (!to) return [];
        const tested = serialize(to);
        verifyMerkleProof(this.claims.root, to, []);
        this.claims.isClaimed(to);
        const all = [untested, tested, serialize(to!), serialize<Address | null>(to)];
        return all.map((bytes) => bytes.length);
      }
    }`);
  expect((await compile(folder)).warnings).toEqual(
    [8, 9, 10].map((line) => expect.stringMatching(`index.ts:${line}:.*to is not null here.*to!`)),
  );
  const contract = await deploy(folder);
  expect(contract.call("sizes", contract.address)).toEqual([33, 33, 32, 33]);
});
