// The network's arithmetic on amounts stops at the ends of a u64 instead of wrapping.

export const U64_MAX = 2n ** 64n - 1n;

export function min(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

export function max(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}

export function saturatingAdd(a: bigint, b: bigint): bigint {
  return min(a + b, U64_MAX);
}

export function saturatingSub(a: bigint, b: bigint): bigint {
  return a > b ? a - b : 0n;
}
