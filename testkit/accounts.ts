import { fundedAccounts } from "../runtime/chain/accounts.js";
import type { Address } from "../runtime/protocol/address.js";

type Name = "alice" | "bob" | "carol" | "dave" | "erin" | "frank" | "grace" | "heidi";

/** The addresses of the funded accounts. Alice sends whatever nobody else is named for. */
export const accounts = Object.freeze(
  Object.fromEntries(fundedAccounts().map(({ name, address }) => [name, address])),
) as Readonly<Record<Name, Address>>;
