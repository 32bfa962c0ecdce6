// The chain counts in Grays, and people in XPLL. No float ever holds either.
const DECIMALS = 8;
export const GRAYS_PER_XPLL = 10n ** BigInt(DECIMALS);

/** Exact, and without the unit: `1.5`. */
export function toXpll(grays: bigint): string {
  const fraction = String(grays % GRAYS_PER_XPLL)
    .padStart(DECIMALS, "0")
    .replace(/0+$/, "");
  return `${grays / GRAYS_PER_XPLL}${fraction && `.${fraction}`}`;
}

/** The Grays of a decimal number. Undefined for anything else, such as a part of a Gray. */
export function fromXpll(text: string): bigint | undefined {
  const [, whole, fraction = ""] = /^(\d+)(?:\.(\d+))?$/.exec(text) ?? [];
  if (whole === undefined || /[1-9]/.test(fraction.slice(DECIMALS))) return undefined;
  return BigInt(whole + fraction.slice(0, DECIMALS).padEnd(DECIMALS, "0"));
}
