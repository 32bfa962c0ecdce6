// Amounts as people write them.
import { fromXpll, toXpll } from "../protocol/xpll.js";

const GRAYS = /^\+?\d+(?:_\d+)*$/;
const XPLL = /^\+?(\d+(?:_\d+)*(?:\.\d+)?) ?XPLL$/i;

/** Grays from `150000000` or `1.5XPLL`. Undefined for anything else, such as a part of a Gray. */
export function parseAmount(text: string): bigint | undefined {
  if (GRAYS.test(text)) return BigInt(text.replaceAll("_", ""));
  return fromXpll(XPLL.exec(text)?.[1]?.replaceAll("_", "") ?? "");
}

/** Exact, and in a form that `parseAmount` reads: `1.5 XPLL`. */
export function formatXpll(grays: bigint): string {
  return `${toXpll(grays)} XPLL`;
}
