// What a client needs to ask about staking. The rules and the layout are in state/.
import type { Address } from "./address.js";
import * as c from "./codec.js";
import { PchainError } from "./errors.js";
import { ZERO_HASH } from "./hash.js";
import { quote } from "./text.js";

export const NETWORK_ADDRESS: Address = ZERO_HASH;
export const EPOCH_KEY: Uint8Array = Uint8Array.of(5);

export interface Stake {
  owner: Address;
  power: bigint;
}

export const stakeCodec = c.struct<Stake>({ owner: c.address, power: c.u64 });

export type ValidatorSetName = "previous" | "current" | "next";

export function checkValidatorSet(set: ValidatorSetName): ValidatorSetName {
  if (["previous", "current", "next"].includes(set)) return set;
  throw new PchainError(`The set must be "previous", "current" or "next", got ${quote(set)}.`);
}
