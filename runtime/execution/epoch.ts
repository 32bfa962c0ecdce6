// NextEpoch: rewards the validators of the epoch that ends, and lets the strongest pools take over.
import type { Address } from "../protocol/address.js";
import { saturatingAdd } from "../protocol/u64.js";
import { NetworkAccount, type Pool, type PoolPower } from "../state/network-account.js";
import type { WorldState } from "../state/world-state.js";
import type { EpochPerformance } from "./context.js";
import { raiseStake } from "./stakes.js";

export interface ValidatorChanges {
  /** Validators that are new or whose power has changed. */
  updated: PoolPower[];
  removed: Address[];
}

const EPOCHS_PER_YEAR = 365;

/** A year's issuance in units of 1e-8: 8.35%, falling by 15% a year, and 1.5% after ten years. */
export function issuanceRate(epoch: bigint): bigint {
  if (epoch >= 10 * EPOCHS_PER_YEAR) return 1_500_000n;
  // The network tabulates this factor. No entry is within 4e-5 of a tie, so doubles round alike.
  return 835n * BigInt(Math.round(10_000 * 0.85 ** (Number(epoch) / EPOCHS_PER_YEAR)));
}

/** A pool earns in proportion to the blocks that it proposed, up to its share of them. */
export function poolReward(epoch: bigint, power: bigint, proposed: number, share: number): bigint {
  if (share === 0) return 0n;
  const earned = power * issuanceRate(epoch) * BigInt(Math.min(proposed, share));
  return earned / (100_000_000n * BigInt(EPOCHS_PER_YEAR * share));
}

interface Reward {
  operator: Address;
  owner: Address;
  amount: bigint;
}

/** Delegators first, then the operator, who also gets their commission. */
function splitReward(pool: Pool, reward: bigint): Reward[] {
  const { operator, delegatedStakes } = pool;
  const ownPower = pool.operatorStake?.power ?? 0n;
  const total = delegatedStakes.reduce((sum, stake) => saturatingAdd(sum, stake.power), ownPower);
  const part = (power: bigint, percent: number): bigint =>
    total === 0n ? 0n : (reward * power * BigInt(percent)) / (100n * total);
  let operatorAmount = part(ownPower, 100);
  const rewards = delegatedStakes.map(({ owner, power }) => {
    const commission = part(power, pool.commissionRate);
    operatorAmount = saturatingAdd(operatorAmount, commission);
    return { operator, owner, amount: part(power, 100) - commission };
  });
  return [...rewards, { operator, owner: operator, amount: operatorAmount }];
}

function payReward(network: NetworkAccount, { operator, owner, amount }: Reward): void {
  const deposit = network.deposit(operator, owner);
  const balance = deposit.balance.get();
  if (balance !== undefined) deposit.balance.set(saturatingAdd(balance, amount));
  else if (owner === operator) {
    deposit.balance.set(amount);
    deposit.autoStakeRewards.set(false);
  }
  const pool = network.pool(operator);
  if (!deposit.autoStakeRewards.get() || !pool.exists()) return;
  const position = { pool, poolPower: pool.power.require(), owner, stake: pool.stakeOf(owner) };
  raiseStake(network, position, amount, true);
}

export function nextEpoch(state: WorldState, performance: EpochPerformance): ValidatorChanges {
  const network = NetworkAccount.of(state);
  const epoch = network.epoch.get() ?? 0n;
  const outgoing = network.validators.all();
  const share = Math.floor(performance.blocksPerEpoch / outgoing.length);
  for (const pool of outgoing) {
    const proposed = performance.proposedBlocks.get(pool.operator) ?? 0;
    const reward = poolReward(epoch, pool.power, proposed, share);
    if (reward > 0n) for (const part of splitReward(pool, reward)) payReward(network, part);
  }

  const incoming = network.nextValidators
    .all()
    .map(({ operator }) => network.pool(operator).read());
  network.previousValidators.replace(outgoing);
  network.validators.replace(incoming);
  network.epoch.set(epoch + 1n);

  const oldPowers = new Map(outgoing.map(({ operator, power }) => [operator, power]));
  return {
    updated: incoming
      .filter(({ operator, power }) => oldPowers.get(operator) !== power)
      .map(({ operator, power }) => ({ operator, power })),
    removed: [...oldPowers.keys()].filter((old) => !incoming.some((pool) => pool.operator === old)),
  };
}
