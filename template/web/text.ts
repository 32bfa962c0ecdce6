// Between the contract's values and the visitor's words.
import { type Address, CallError, WalletError } from "pchain-as";
import { development } from "virtual:pchain";

const U64_MAX = 2n ** 64n - 1n;

export const formatAmount = (amount: bigint) => amount.toLocaleString("en");

/** The amount, or what is wrong with it. */
export function parseAmount(text: string): bigint | string {
  if (text.trim() === "") return "Enter an amount.";
  if (!/^\s*(\d+|\d{1,3}(,\d{3})+)\s*$/.test(text)) return "Enter a whole number, such as 3.";
  const amount = BigInt(text.replaceAll(",", ""));
  if (amount === 0n) return "Enter 1 or more.";
  return amount <= U64_MAX ? amount : `Enter at most ${formatAmount(U64_MAX)}.`;
}

export function nameOf(address: Address): string {
  const known = Object.entries(development?.accounts ?? {}).find(([, it]) => it === address);
  return known?.[0] ?? `${address.slice(0, 6)}…${address.slice(-4)}`;
}

const WALLET_PROBLEMS: Record<string, string> = {
  missing: "No wallet was found. Install the Xperience extension, and reload this page.",
  declined: "You declined in the wallet, and nothing was sent.",
  "wrong-network": "Your wallet is on another network than this page. Switch it, and try again.",
};

export function explain(error: unknown): string {
  if (error instanceof WalletError) return WALLET_PROBLEMS[error.reason] ?? error.message;
  // A contract's messages are not deployed, so only development knows them.
  if (error instanceof CallError) {
    return development ? error.reason : "The contract refused the call, and only the fee was paid.";
  }
  if (error instanceof Error && "outcome" in error) {
    return "The contract would refuse the call, so it was not sent and cost nothing.";
  }
  return error instanceof Error ? error.message : String(error);
}
