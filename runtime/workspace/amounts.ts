// Amounts as people write them. The chain counts in Grays, and no float ever holds one.
const DECIMALS = 8;
const GRAYS_PER_XPLL = 10n ** BigInt(DECIMALS);

const GRAYS = /^\+?\d+(?:_\d+)*$/;
const XPLL = /^\+?(\d+(?:_\d+)*)(?:\.(\d+))? ?XPLL$/i;

/** Grays from `150000000` or `1.5XPLL`. Undefined for anything else, such as a part of a Gray. */
export function parseAmount(text: string): bigint | undefined {
  if (GRAYS.test(text)) return BigInt(text.replaceAll("_", ""));
  const [, whole, fraction = ""] = XPLL.exec(text) ?? [];
  if (whole === undefined || /[1-9]/.test(fraction.slice(DECIMALS))) return undefined;
  return BigInt(whole.replaceAll("_", "") + fraction.slice(0, DECIMALS).padEnd(DECIMALS, "0"));
}

/** Exact, and in a form that `parseAmount` reads: `1.5 XPLL`. */
export function formatXpll(grays: bigint): string {
  const fraction = String(grays % GRAYS_PER_XPLL)
    .padStart(DECIMALS, "0")
    .replace(/0+$/, "");
  return `${grays / GRAYS_PER_XPLL}${fraction && `.${fraction}`} XPLL`;
}
