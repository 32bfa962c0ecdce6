import fc from "fast-check";
import { expect, test } from "vitest";
import { addressToBytes } from "../../runtime/protocol/address.js";
import { copyData } from "../../runtime/protocol/copy.js";

test("a copy equals structuredClone's, and shares nothing with its source", () => {
  const make = () => ({
    height: 1n,
    none: undefined,
    list: [{ bytes: new Uint8Array(100) }, undefined, [Uint8Array.of(1)]],
  });
  const source = make();
  const copy = copyData(source);
  expect(copy).toStrictEqual(structuredClone(source));
  copy.list[0].bytes[0] = copy.list[2][0][0] = 9;
  copy.list.pop();
  expect(source).toStrictEqual(make());
});

test("an address has the bytes that Node's decoder gives", () => {
  const property = fc.property(fc.uint8Array({ minLength: 32, maxLength: 32 }), (bytes) => {
    expect(addressToBytes(Buffer.from(bytes).toString("base64url"))).toEqual(bytes);
  });
  fc.assert(property, { seed: 1 });
});
