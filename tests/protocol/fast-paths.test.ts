import fc from "fast-check";
import { expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { Chain } from "../../runtime/index.js";
import { addressToBytes } from "../../runtime/protocol/address.js";
import { copyBlock } from "../../runtime/protocol/copy.js";

const objectsIn = (value) =>
  typeof value === "object" && value ? [value, ...Object.values(value).flatMap(objectsIn)] : [];

test("a block's copy equals structuredClone's, and shares nothing with its source", async () => {
  const chain = await Chain.create();
  const { wasm } = await compile("examples/hello");
  const sealed = [];
  const keep = () => sealed.push(chain.miner.latest.seal());
  const { address } = chain.deploy(wasm);
  keep();
  chain.call(address, "hello_from", [Uint8Array.of(1, 0, 0, 0, 65)]);
  keep();
  chain.nextEpoch();
  keep();
  expect(sealed[1].receipts[0].outcomes[0].logs).not.toEqual([]);
  const { header } = sealed[0];
  const justify = { ...header.justify, signatures: [undefined, new Uint8Array(64)] };
  for (const block of [...sealed, { ...sealed[0], header: { ...header, justify } }]) {
    const copy = copyBlock(block);
    expect(copy).toStrictEqual(structuredClone(block));
    const originals = new Set(objectsIn(block));
    expect(objectsIn(copy).filter((object) => originals.has(object))).toEqual([]);
  }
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
