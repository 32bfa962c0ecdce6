import { keccak_256 } from "@noble/hashes/sha3.js";
import { expect, test } from "vitest";
import { keccak256 } from "../../runtime/platform/keccak.js";
import { Random } from "../reference/random.js";

test("Keccak-256 agrees with @noble/hashes across block and chunk boundaries", () => {
  const data = new Random(1).bytes(120_000);
  const lengths = [...Array(280).keys(), 54_399, 54_400, 54_401, 108_800, 120_000, 0];
  for (const length of lengths) {
    expect(keccak256(data.subarray(0, length))).toEqual(keccak_256(data.subarray(0, length)));
  }
});
