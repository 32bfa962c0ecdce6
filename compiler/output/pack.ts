// Compresses static data, which is mostly text and zeros, for internal/unpack.ts in the SDK.
// The result is a list of tokens, then the bytes that no token could express. It is placed straight
// after the image, so that tokens can copy from both.

const MAX_COPY = 128;
const COPY_BYTES = 3;
const ADDRESS_LIMIT = 0x1_0000;
/** What `unpack` adds to a contract, with the start function that calls it. */
const UNPACK_BYTES = 90;
/** What a data segment of its own adds, which is how a run of zeros is skipped otherwise. */
const SEGMENT_BYTES = 7;

interface Step {
  /** The bytes that this step and all after it take. */
  cost: number;
  length: number;
  source: number | "character" | "raw";
}

/**
 * Undefined if the image, which is in use from `start` on, is smaller as it is. An ASCII character
 * of its strings takes `unitBytes`.
 */
export function pack(
  image: Uint8Array,
  start: number,
  unitBytes: 1 | 2,
): { data: Uint8Array; tokenBytes: number } | undefined {
  if (2 * image.length >= ADDRESS_LIMIT) return undefined;
  const steps = cheapestSteps(Buffer.from(image), start, unitBytes);
  if (steps[start]!.cost + UNPACK_BYTES >= plainCost(image.subarray(start))) return undefined;

  const path: [number, Step][] = [];
  for (let at = start; at < image.length; at += steps[at]!.length) path.push([at, steps[at]!]);
  const copies = path.filter(([, step]) => step.source !== "character").length;
  const tokenBytes = path.length + (COPY_BYTES - 1) * copies;
  const raw: number[] = [];
  const tokens = path.flatMap(([at, { length, source }]) => {
    if (source === "character") return [image[at]!];
    const address = source === "raw" ? image.length + tokenBytes + raw.length : source;
    if (source === "raw") raw.push(...image.subarray(at, at + length));
    return [-length, address, address >> 8];
  });
  return { data: Uint8Array.from([...tokens, ...raw]), tokenBytes };
}

function cheapestSteps(image: Buffer, start: number, unitBytes: number): Step[] {
  const steps: Step[] = [];
  steps[image.length] = { cost: 0, length: 0, source: "raw" };
  let match = { address: 0, length: 0 };
  for (let at = image.length - 1; at >= start; at--) {
    const offer = (cost: number, length: number, source: Step["source"]): void => {
      const total = cost + steps[at + length]!.cost;
      if (total < (steps[at]?.cost ?? Infinity)) steps[at] = { cost: total, length, source };
    };
    if (image[at]! < 0x80 && (unitBytes === 1 || image[at + 1] === 0))
      offer(1, unitBytes, "character");
    match = longestMatch(image, at, start, Math.min(match.length + 1, MAX_COPY));
    let isZeros = true;
    for (let length = 1; length <= Math.min(MAX_COPY, image.length - at); length++) {
      isZeros &&= image[at + length - 1] === 0;
      // Memory that is not written yet is zeros, so copying it onto itself skips it.
      if (isZeros) offer(COPY_BYTES, length, at);
      else if (length <= match.length) offer(COPY_BYTES, length, match.address);
      else offer(COPY_BYTES + length, length, "raw");
    }
  }
  return steps;
}

function longestMatch(
  image: Buffer,
  at: number,
  start: number,
  limit: number,
): { address: number; length: number } {
  const earlier = image.subarray(0, at);
  for (let length = limit; length > 0; length--) {
    const address = earlier.indexOf(image.subarray(at, at + length), start);
    if (address >= 0) return { address, length };
  }
  return { address: 0, length: 0 };
}

function plainCost(bytes: Uint8Array): number {
  const text = Buffer.from(bytes)
    .toString("latin1")
    .replace(/^\0+|\0+$/g, "");
  return text.replace(new RegExp(`\\0{${SEGMENT_BYTES},}`, "g"), " ".repeat(SEGMENT_BYTES)).length;
}
