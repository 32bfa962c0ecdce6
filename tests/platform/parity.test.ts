// The browser's half of the platform against Node's, whose answers the reference tests hold.
import fc from "fast-check";
import { expect, test } from "vitest";
import * as browserBytes from "../../runtime/platform/browser/bytes.js";
import * as browserKeys from "../../runtime/platform/browser/ed25519.js";
import * as browserHashes from "../../runtime/platform/browser/hashes.js";
import { ripemd160 as browserRipemd } from "../../runtime/platform/browser/ripemd.js";
import * as nodeBytes from "../../runtime/platform/node/bytes.js";
import * as nodeKeys from "../../runtime/platform/node/ed25519.js";
import * as nodeHashes from "../../runtime/platform/node/hashes.js";
import { ripemd160 as nodeRipemd } from "../../runtime/platform/node/ripemd.js";
import { compareBytes, fromBase64url, fromHex } from "../../runtime/protocol/bytes.js";
import { Random } from "../reference/random.js";
import { SMALL_ORDER } from "../reference/scenarios/signatures.js";

const check = (property) => fc.assert(property, { seed: 1, numRuns: 500 });

test("encodings and hashes are Node's", () => {
  check(
    fc.property(fc.uint8Array({ maxLength: 200, size: "max" }), (bytes) => {
      const [text, hex] = ["base64url", "hex"].map((name) => Buffer.from(bytes).toString(name));
      expect(browserBytes.toBase64url(bytes)).toBe(text);
      expect(browserBytes.parseBase64url(text)).toEqual(bytes);
      expect(browserBytes.toHex(bytes)).toBe(hex);
      expect(fromHex(hex)).toEqual(bytes);
      expect(browserHashes.hashOf(bytes)).toBe(nodeHashes.hashOf(bytes));
      expect([...browserHashes.sha256(bytes)]).toEqual([...nodeHashes.sha256(bytes)]);
      expect([...browserRipemd(bytes)]).toEqual([...nodeRipemd(bytes)]);
    }),
  );
});

test("the same spellings of base64url are refused", () => {
  const text = fc.string({ unit: fc.constantFrom(..."AAQQgwB-_+/= \né"), maxLength: 6 });
  check(
    fc.property(text, (it) => {
      expect(browserBytes.parseBase64url(it)).toEqual(nodeBytes.parseBase64url(it));
    }),
  );
});

test("bytes are ordered as Node orders them", () => {
  const bytes = fc.uint8Array({ maxLength: 3, max: 2 });
  check(fc.property(bytes, bytes, (a, b) => compareBytes(a, b) === Buffer.compare(a, b)));
});

test("keys, signatures and verdicts are Node's", () => {
  const random = new Random(1);
  for (let round = 0; round < 8; round++) {
    const [seed, message] = [random.bytes(32), random.bytes(round)];
    const [ours, nodes] = [browserKeys.importSeed(seed), nodeKeys.importSeed(seed)];
    const [key, signature] = [fromBase64url(nodes.address), nodes.sign(message)];
    expect([ours.address, ours.sign(message)]).toEqual([nodes.address, signature]);
    expect(browserKeys.verify(key, message, signature)).toBe(true);
    expect(browserKeys.verify(key, random.bytes(9), signature)).toBe(false);
  }
});

test("points of small order get one verdict on both", () => {
  const verdicts = SMALL_ORDER.flatMap((key) =>
    SMALL_ORDER.map((r) => {
      const args = [key, r.subarray(0, 4), Uint8Array.of(...r, ...new Uint8Array(32))] as const;
      expect(browserKeys.verify(...args)).toBe(nodeKeys.verify(...args));
      return browserKeys.verify(...args);
    }),
  );
  expect(new Set(verdicts)).toEqual(new Set([true, false]));
});

test.each([browserKeys, nodeKeys])("the verdicts are dalek's (%#)", ({ verify }) => {
  const point = (y) => new Uint8Array(32).fill(y, 0, 1);
  const base = `58${"66".repeat(31)}`;
  const sign = (s) => verify(point(1), Uint8Array.of(7), fromHex(base + s.padEnd(64, "0")));
  // With the identity as key, R = B and s = 1 sign anything, but not 1 plus the group's order.
  expect(sign("01")).toBe(true);
  expect(sign("eed3f55c1a631258d69cf7a2def9de1400000000000000000000000000000010")).toBe(false);
  expect(verify(point(2), Uint8Array.of(7), new Uint8Array(64))).toBeUndefined();
});
