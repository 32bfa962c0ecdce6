import { resolveAccount } from "../../runtime/chain/accounts.js";
import type { Snapshot } from "../../runtime/chain/chain.js";
import type { Address } from "../../runtime/protocol/address.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import type { Outcome } from "../../runtime/protocol/receipt.js";
import { type Effect, effectOf } from "../test-chain.js";

export type BalanceOf = (address: Address) => bigint | Promise<bigint>;

/** `read` must touch the chain before its first `await`, as a client's methods do. */
function readAt<T>({ chain }: Effect, moment: Snapshot, read: () => T): T {
  const now = chain.snapshot();
  chain.revert(moment);
  try {
    return read();
  } finally {
    chain.revert(now);
  }
}

/** How the transaction of `outcome` changed an account's Grays, its fee aside, or `balanceOf` it. */
export async function balanceChange(
  outcome: Outcome,
  account: string,
  balanceOf?: BalanceOf,
): Promise<bigint> {
  const effect = effectOf(outcome);
  if (!effect) throw new PchainError("toChangeBalances needs a transaction on a testChain().");
  const address = resolveAccount(account);
  const read = (): ReturnType<BalanceOf> =>
    balanceOf ? balanceOf(address) : effect.chain.balance(address);
  const before = await readAt(effect, effect.before, read);
  const after = await readAt(effect, effect.after, read);
  return (
    BigInt(after) - BigInt(before) + (!balanceOf && address === effect.signer ? effect.fee : 0n)
  );
}
