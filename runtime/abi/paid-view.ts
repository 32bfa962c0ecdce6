// The network traps a view that asks for its amount, so a @view cannot refuse one. Only the sender,
// who has the ABI, can notice.
import { printable } from "../protocol/text.js";
import type { Abi } from "./abi.js";

/** What to tell someone who is about to give Grays to a view. Undefined for any other call. */
export function paidViewWarning(
  abi: Abi | undefined,
  { method, amount }: { method: string; amount?: bigint },
): string | undefined {
  if (!amount || abi?.methods.find(({ name }) => name === method)?.kind !== "view")
    return undefined;
  return printable(
    `${abi.name}.${method} is a @view, which can neither see nor refuse an amount. In a transaction, the contract would keep the ${amount} Grays with no record of them. Leave the amount out.`,
  );
}
