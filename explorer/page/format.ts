const XPLL_DECIMALS = 8;

export function number(value: string | number): string {
  return BigInt(value).toLocaleString("en-US");
}

export function count(value: number, noun: string): string {
  return `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
}

/** Exact, from Grays. */
export function xpll(grays: string): string {
  const digits = grays.padStart(XPLL_DECIMALS + 1, "0");
  const fraction = digits.slice(-XPLL_DECIMALS).replace(/0+$/, "");
  return `${number(digits.slice(0, -XPLL_DECIMALS))}${fraction && `.${fraction}`} XPLL`;
}

export function percent(part: number, whole: number): string {
  return `${(whole > 0 ? (100 * part) / whole : 0).toFixed(1)}%`;
}

export function short(id: string): string {
  return `${id.slice(0, 6)}…${id.slice(-4)}`;
}

/** A development chain's clock can be anywhere, so times are never relative to this one. */
export function time(timestamp: number, isWhole = false): string {
  const date = new Date(timestamp * 1000);
  const isToday = date.toDateString() === new Date().toDateString();
  if (isWhole) return date.toLocaleString([], { dateStyle: "medium", timeStyle: "long" });
  return isToday ? date.toLocaleTimeString() : date.toLocaleDateString([], { dateStyle: "medium" });
}
