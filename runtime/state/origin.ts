import type { Address } from "../protocol/address.js";

export interface OriginAccount {
  nonce: bigint;
  balance: bigint;
  /** Always the same array: compiled modules are found by its identity. */
  code?: Uint8Array;
  cbiVersion?: number;
}

/**
 * Where a state gets the accounts and keys that were never written to it, such as from another
 * chain. Undefined means that there is none. The state keeps no answer, and may ask again.
 */
export interface Origin {
  account(address: Address): OriginAccount | undefined;
  storage(address: Address, key: Uint8Array): Uint8Array | undefined;
  /** Announces reads, for an origin that can get many keys at the price of one. */
  prefetch?(address: Address, keys: Uint8Array[]): void;
  /** The keys, in hex, that are known to have a value. There may be more. */
  knownKeys?(address: Address): Iterable<string>;
}
