// What a development node says of itself when it names its latest block. The Borsh has no place for
// it, so it comes in a header. Any other node says nothing.
export const HINTS_HEADER = "pchain-node";

export interface NodeHints {
  /** The next block's timestamp, which a control may have set. */
  time: number;
  /** If it is a fork: the height of the origin's block from which it starts. */
  forkHeight?: bigint;
  /** Whether it takes a transaction from any address, with no key. */
  impersonates: boolean;
}

export function writeHints({ time, forkHeight, impersonates }: NodeHints): string {
  const fork = forkHeight === undefined ? "" : `&fork=${forkHeight}`;
  return `time=${time}${fork}${impersonates ? "&impersonates=1" : ""}`;
}

export function readHints(header: string | undefined): NodeHints | undefined {
  const fields = new URLSearchParams(header);
  const [time, forkHeight] = ["time", "fork"].map((name) => {
    const text = fields.get(name) ?? "";
    return /^\d{1,20}$/.test(text) ? BigInt(text) : undefined;
  });
  if (time === undefined || time >= 2n ** 32n) return undefined;
  return { time: Number(time), forkHeight, impersonates: fields.has("impersonates") };
}
