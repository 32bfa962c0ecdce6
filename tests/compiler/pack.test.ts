import fc from "fast-check";
import { expect, test } from "vitest";
import { pack } from "../../compiler/output/pack.js";

const START = 16;

/** What assembly/internal/unpack.ts does, on memory that holds only the packed data. */
function unpack({ data, tokenBytes }, imageLength, unitBytes) {
  const memory = Buffer.concat([Buffer.alloc(imageLength), data]);
  let to = START;
  for (let token = imageLength; token < imageLength + tokenBytes; token++) {
    const value = memory.readInt8(token);
    if (value >= 0) {
      memory[to] = value;
      to += unitBytes;
    } else {
      const source = memory.readUInt16LE(token + 1);
      memory.copyWithin(to, source, source - value);
      to -= value;
      token += 2;
    }
  }
  return memory.subarray(0, imageLength);
}

test.each([
  ["utf8", 1],
  ["utf16le", 2],
])("%s text, zeros, repeats and noise unpack to themselves", (encoding, unitBytes) => {
  const piece = fc.oneof(
    fc.string({ maxLength: 200, size: "max" }).map((text) => Buffer.from(text, encoding)),
    fc.nat(300).map((length) => Buffer.alloc(length)),
    fc.constant(Buffer.from("a piece that comes again and again".repeat(3))),
    fc.uint8Array({ maxLength: 150, size: "max" }),
  );
  let packedCount = 0;
  for (const pieces of fc.sample(fc.array(piece, { minLength: 8 }), { seed: 6, numRuns: 60 })) {
    const image = Buffer.concat([Buffer.alloc(START), ...pieces]);
    const packed = pack(image, START, unitBytes);
    if (!packed) continue;
    packedCount++;
    expect(packed.data.length).toBeLessThan(image.length);
    expect(unpack(packed, image.length, unitBytes).equals(image)).toBe(true);
  }
  expect(packedCount).toBeGreaterThan(20);
});

test("data that is too small to gain, or too large to address, is left alone", () => {
  const text = (length) => Buffer.from("x".repeat(length), "utf16le");
  expect(pack(text(40), START, 2)).toBeUndefined();
  expect(pack(text(20_000), START, 2)).toBeUndefined();
});
