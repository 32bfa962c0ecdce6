import { keccak_256 } from "@noble/hashes/sha3.js";
import { expect, test } from "vitest";
import { keccak256, loadFastKeccak } from "../../runtime/platform/keccak.js";
import { toHex } from "../../runtime/protocol/bytes.js";
import { Random } from "../reference/random.js";

test("the fast Keccak-256 agrees with the stand-in, across block and chunk boundaries", async () => {
  await loadFastKeccak();
  const data = new Random(1).bytes(120_000);
  const lengths = [...Array(280).keys(), 16_383, 16_384, 16_385, 32_768, 120_000, 0];
  const parts = lengths.map((length) => data.subarray(1, 1 + length));
  // All at once, so that a digest which a later one overwrites would show.
  expect(parts.map(keccak256)).toEqual(parts.map((part) => keccak_256(part)));
  expect(toHex(keccak256(new Uint8Array()))).toBe(
    "c5d2460186f7233c927e7db2dcc703c0e500b653ca82273b7bfad8045d85a470",
  );
});
