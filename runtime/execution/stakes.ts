// Changing a stake changes its pool's power, and that the pool's rank for the next epoch.
import type { Address } from "../protocol/address.js";
import { min, saturatingAdd, saturatingSub } from "../protocol/u64.js";
import type { NetworkAccount, PoolRecord, Stake } from "../state/network-account.js";

/** One owner's stake in a pool, as it has just been read. */
export interface Position {
  pool: PoolRecord;
  poolPower: bigint;
  owner: Address;
  stake: Stake | undefined;
}

/**
 * Returns false, having changed nothing, if the pool is full of larger stakes. A reward is added to
 * the pool's power even then.
 */
export function raiseStake(
  network: NetworkAccount,
  { pool, poolPower, owner, stake }: Position,
  amount: bigint,
  isReward = false,
): boolean {
  const raised = { owner, power: saturatingAdd(stake?.power ?? 0n, amount) };
  let gain = amount;
  if (owner === pool.address) pool.operatorStake.set(raised);
  else if (stake) pool.delegatedStakes.update(raised);
  else {
    const inserted = pool.delegatedStakes.insert(raised);
    if (!inserted && !isReward) return false;
    gain = saturatingSub(amount, inserted?.evicted?.power ?? 0n);
  }
  const power = saturatingAdd(poolPower, gain);
  pool.power.set(power);
  const { nextValidators } = network;
  const candidate = { operator: pool.address, power };
  if (nextValidators.find(pool.address)) nextValidators.update(candidate);
  else nextValidators.insert(candidate);
  return true;
}

/** Returns by how much the stake fell. */
export function lowerStake(
  { nextValidators }: NetworkAccount,
  { pool, poolPower, owner, stake }: Position & { stake: Stake },
  maxAmount: bigint,
): bigint {
  const amount = min(stake.power, maxAmount);
  const rest = amount < stake.power ? { owner, power: stake.power - amount } : undefined;
  if (owner === pool.address) pool.operatorStake.set(rest);
  else if (rest) pool.delegatedStakes.update(rest);
  else pool.delegatedStakes.remove(owner);

  const power = saturatingSub(poolPower, amount);
  pool.power.set(power);
  const candidate = { operator: pool.address, power };
  if (!nextValidators.find(pool.address)) {
    if (power > 0n) nextValidators.insert(candidate);
  } else if (power > 0n) nextValidators.update(candidate);
  else nextValidators.remove(pool.address);
  return amount;
}
