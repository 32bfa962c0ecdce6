// What a state says of pools, deposits, stakes and validators.
import type { Address } from "../protocol/address.js";
import type { ValidatorSetName } from "../protocol/staking.js";
import { NetworkAccount, type Pool, type Stake } from "../state/network-account.js";
import { readSetAhead } from "../state/read-ahead.js";
import type { WorldState } from "../state/world-state.js";

export interface Deposit {
  owner: Address;
  balance: bigint;
  autoStakeRewards: boolean;
}

export type { ValidatorSetName };

export function readEpoch(state: WorldState): bigint {
  return NetworkAccount.of(state).epoch.get() ?? 0n;
}

export function readPool(state: WorldState, operator: Address): Pool | undefined {
  const pool = NetworkAccount.of(state).pool(operator);
  return pool.exists() ? pool.read() : undefined;
}

export function readStake(state: WorldState, operator: Address, owner: Address): Stake | undefined {
  const pool = NetworkAccount.of(state).pool(operator);
  return pool.exists() ? pool.stakeOf(owner) : undefined;
}

export function readDeposit(
  state: WorldState,
  operator: Address,
  owner: Address,
): Deposit | undefined {
  const deposit = NetworkAccount.of(state).deposit(operator, owner);
  const balance = deposit.balance.get();
  if (balance === undefined) return undefined;
  return { owner, balance, autoStakeRewards: deposit.autoStakeRewards.get() ?? false };
}

/** The previous set is empty in epoch 0. */
export function readValidators(state: WorldState, set: ValidatorSetName): Pool[] {
  readSetAhead(state, set);
  const network = NetworkAccount.of(state);
  if (set === "previous") return network.previousValidators.all();
  if (set === "current") return network.validators.all();
  return network.nextValidators.all().flatMap(({ operator }) => readPool(state, operator) ?? []);
}
