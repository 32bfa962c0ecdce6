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

test("an address is refused wherever Node's encoder would spell its bytes otherwise", () => {
  const valid = Buffer.alloc(32, 7).toString("base64url");
  const codes = [...Array(130).keys(), 0x141, 0xd800];
  for (let at = 0; at < valid.length; at++) {
    for (const code of codes) {
      const text = valid.slice(0, at) + String.fromCharCode(code) + valid.slice(at + 1);
      const isRight = Buffer.from(text, "base64url").toString("base64url") === text;
      if (isRight) expect(addressToBytes(text)).toHaveLength(32);
      else expect(() => addressToBytes(text)).toThrow("must be an address");
    }
  }
  for (const wrong of ["", valid.slice(1), `${valid}A`, undefined, [...valid]]) {
    expect(() => addressToBytes(wrong)).toThrow("must be an address");
  }
});
