// Just enough of edwards25519 (RFC 8032, section 5.1) to judge the signatures on which libraries
// disagree. It is slow and not constant-time: it must never see a private key.
import { createHash } from "node:crypto";
import { toHex } from "./bytes.js";

const P = 2n ** 255n - 19n;
const ORDER = 2n ** 252n + 27742317777372353535851937790883648493n;
const D = 37095705934669439343138083508754565189542113879843219016388785533085940283555n;
const SQRT_MINUS_ONE =
  19681161376707505956807079304988542015446066515923890162744021073123829784752n;

/** Projective coordinates: the point is (x / z, y / z). */
export type Point = readonly [x: bigint, y: bigint, z: bigint];

const mod = (value: bigint): bigint => ((value % P) + P) % P;
const littleEndian = (bytes: Uint8Array): bigint =>
  BigInt(`0x${toHex(Uint8Array.from(bytes).reverse())}`);

function power(base: bigint, exponent: bigint): bigint {
  let result = 1n;
  for (; exponent > 0n; exponent >>= 1n, base = (base * base) % P) {
    if (exponent & 1n) result = (result * base) % P;
  }
  return result;
}

function add([x1, y1, z1]: Point, [x2, y2, z2]: Point): Point {
  const z = (z1 * z2) % P;
  const xx = (x1 * x2) % P;
  const yy = (y1 * y2) % P;
  const twist = (D * xx * yy) % P;
  const below = z * z - twist;
  const above = z * z + twist;
  return [mod(z * below * (x1 * y2 + y1 * x2)), mod(z * above * (yy + xx)), mod(below * above)];
}

function multiply(point: Point, scalar: bigint): Point {
  let result: Point = [0n, 1n, 1n];
  for (; scalar > 0n; scalar >>= 1n, point = add(point, point)) {
    if (scalar & 1n) result = add(result, point);
  }
  return result;
}

/** Like dalek, this accepts a `y` that is not reduced, and a sign on an `x` of zero. */
export function decompress(bytes: Uint8Array): Point | undefined {
  const encoded = littleEndian(bytes);
  const y = BigInt.asUintN(255, encoded) % P;
  const u = mod(y * y - 1n);
  const v = mod(D * y * y + 1n);
  let x = mod(u * power(mod(u * v), (P - 5n) / 8n));
  if (mod(v * x * x) !== u) x = mod(x * SQRT_MINUS_ONE);
  if (mod(v * x * x) !== u) return undefined;
  return [(x & 1n) === encoded >> 255n ? x : mod(-x), y, 1n];
}

export function hasSmallOrder(point: Point): boolean {
  return multiply(point, 8n)[0] === 0n;
}

/** Checks `R = sB - hA` without the cofactor, comparing R in its canonical encoding. */
export function satisfiesEquation(
  publicKey: Uint8Array,
  message: Uint8Array,
  signature: Uint8Array,
): boolean {
  const r = signature.subarray(0, 32);
  const s = littleEndian(signature.subarray(32));
  const key = decompress(publicKey);
  if (!key || s >= ORDER) return false;
  const digest = createHash("sha512").update(r).update(publicKey).update(message).digest();
  const base = decompress(new Uint8Array(32).fill(0x66).fill(0x58, 0, 1))!;
  const negatedKey: Point = [mod(-key[0]), key[1], key[2]];
  const [x, y, z] = add(multiply(base, s), multiply(negatedKey, littleEndian(digest) % ORDER));
  const inverse = power(z, P - 2n);
  return (mod(y * inverse) | ((mod(x * inverse) & 1n) << 255n)) === littleEndian(r);
}
