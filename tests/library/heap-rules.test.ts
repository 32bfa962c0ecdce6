import { beforeAll, expect, test } from "vitest";
import { STANDARD_MENDS } from "../../compiler/sources/standard-library.js";
import { decodeResult, encodeArguments } from "../../runtime/abi/values.js";
import { Chain } from "../../runtime/index.js";
import { deploy, project } from "../support/contracts.js";
import { watchHeap } from "../support/heap-rules.js";

const SOURCE = `
import { Address } from "pchain-as/assembly";

@contract
export class Vandal {
  @view
  overflow(offset: u32): void { store<u8>(__alloc(0) + offset, 1); }

  @view
  overflow_and_fail(): void { store<u8>(__alloc(0), 1); assert(false); }

  @view
  overflow_into_next(): void {
    const first = new ArrayBuffer(2);
    const second = new ArrayBuffer(2);
    store<u8>(changetype<usize>(first) + second.byteLength, 1);
  }

  @view
  literal(): void { store<u16>(changetype<usize>("fixed"), 0); }

  @view
  constant(): void { store<u8>(changetype<usize>(Address.fromString("${"A".repeat(43)}")), 1); }

  @view
  argument(owner: Address): void { store<u8>(changetype<usize>(owner), ~owner[0]); }

  @view
  null_object(): void { store<u32>(8, 1); }

  @view
  greet(name: string): i32 { return "Hi {n}".replaceAll("{n}", name).length; }

  @call
  honest(name: string): string { return "Hi " + name; }
}`;

let contract;
beforeAll(async () => {
  // With AssemblyScript's own String, for the sake of its replaceAll.
  const mends = STANDARD_MENDS.get("~lib/string");
  STANDARD_MENDS.delete("~lib/string");
  try {
    contract = await deploy(project(SOURCE));
  } finally {
    STANDARD_MENDS.set("~lib/string", mends);
  }
});

test.each([
  ["overflow", [0], "not zero 0 bytes above the top"],
  ["overflow", [50_000], "not zero 50000 bytes above the top"],
  ["overflow_and_fail", [], "not zero 0 bytes above the top"],
  ["greet", ["Alexandria Smith-Jones"], "not zero when it was handed out"],
  ["overflow_into_next", [], "written between two objects"],
  ["literal", [], 'The literal "fixed" has changed'],
  ["constant", [], "A constant Address has changed"],
  ["argument", ["A".repeat(43)], "What the host handed over has changed"],
  ["null_object", [], "The empty blob has changed"],
])("the harness catches %s %j", (method, args, message) => {
  expect(() => contract.view(method, ...args)).toThrow(message);
});

test("watching changes neither the result nor the gas", async () => {
  // A custom section gives the same code another hash, which nobody watches.
  const padded = (name) => Uint8Array.of(...contract.wasm, 0, 2, 1, name.charCodeAt(0));
  watchHeap(padded("a"));
  const chain = await Chain.create();
  const args = encodeArguments(contract.abi, "honest", ["Al"]);
  const [watched, plain] = ["a", "b"].map((name) => {
    const { gasUsed, returnValue } = chain.call(chain.deploy(padded(name)).address, "honest", args);
    return { gasUsed, text: decodeResult(contract.abi, "honest", returnValue) };
  });
  expect(watched).toEqual(plain);
  expect(plain.text).toBe("Hi Al");
  expect(plain.gasUsed).toBeGreaterThan(0);
});
