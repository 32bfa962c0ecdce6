import { PchainError } from "../protocol/errors.js";
import { printable } from "../protocol/text.js";

/** The wallet did not do what was asked. Nothing was sent. */
export class WalletError extends PchainError {
  static override readonly name: string = "WalletError";

  constructor(
    readonly reason:
      | "missing"
      | "declined"
      | "locked"
      | "no-account"
      | "wrong-account"
      | "wrong-network"
      | "unsupported"
      | "failed",
    message: string,
    /** The wallet's own, if it raised the error. */
    readonly code?: number,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

const UNSUPPORTED = ["unsupported", "The wallet does not support this. Update it."] as const;
const REFUSED = ["failed", "The wallet refused the request."] as const;

const MEANINGS = new Map<unknown, readonly [WalletError["reason"], string]>([
  [4001, ["declined", "The request was declined in the wallet."]],
  [4100, ["declined", "The wallet has not given this page permission. Connect it again."]],
  [4901, ["wrong-network", "The wallet is not connected to this network. Switch it."]],
  ...[4200, -32601, -32004, -32006].map((code) => [code, UNSUPPORTED] as const),
  ...[-32700, -32600, -32602, -32000, -32003].map((code) => [code, REFUSED] as const),
]);

const MAX_QUOTED_LENGTH = 300;

/**
 * Whether the wallet turned the request away before it acted on it. A lost connection (4900, 4901),
 * a limit, a missing resource or an internal error may follow a transaction that has left.
 */
export function isRefusal({ code }: WalletError): boolean {
  return MEANINGS.has(code) && code !== 4901;
}

/** What a wallet rejects with has crossed from an extension, and may be any value. */
export function fromWallet(cause: unknown, method: string): WalletError {
  const { code, message = cause } = Object(cause) as { code?: unknown; message?: unknown };
  const [reason, text] = MEANINGS.get(code) ?? ["failed", "The wallet failed."];
  const number = typeof code === "number" ? code : undefined;
  const words = typeof message === "string" ? printable(message.slice(0, MAX_QUOTED_LENGTH)) : "";
  const detail = [method, number, words].filter(Boolean).join(": ");
  const full = reason === "declined" ? text : `${text} (${detail})`;
  return new WalletError(reason, full, number, { cause });
}
