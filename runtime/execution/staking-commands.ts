// The nine commands on pools and deposits. A failure costs the reads made before it, so the order of
// the checks is part of the protocol.
import type { Address } from "../protocol/address.js";
import * as c from "../protocol/codec.js";
import type { CommandOf } from "../protocol/command.js";
import { min, saturatingAdd, saturatingSub } from "../protocol/u64.js";
import type { DepositRecord, PoolRecord, ValidatorSet } from "../state/network-account.js";
import { OutOfGas, Trap } from "../wasm/instance.js";
import type { Context } from "./context.js";
import { blockGas } from "./gas.js";
import { lowerStake, raiseStake } from "./stakes.js";

function checkRate(commissionRate: number): void {
  if (commissionRate > 100) throw new Trap(`A commission rate of ${commissionRate}% is over 100%.`);
}

function existingPool({ ledger }: Context, operator: Address): PoolRecord {
  const pool = ledger.network.pool(operator);
  if (!pool.exists()) throw new Trap(`${operator} operates no pool.`);
  return pool;
}

function existingDeposit({ ledger }: Context, operator: Address, owner: Address): DepositRecord {
  const deposit = ledger.network.deposit(operator, owner);
  if (!deposit.balance.exists()) throw new Trap(`${owner} has no deposit with ${operator}.`);
  return deposit;
}

function returnAmount(context: Context, amount: bigint): void {
  const bytes = c.serialize(c.u64, amount);
  context.gas.charge("return", blockGas(bytes.length));
  if (context.gas.left < 0) throw new OutOfGas();
  context.returnValue = bytes;
}

export function createPool(
  context: Context,
  operator: Address,
  command: CommandOf<"CreatePool">,
): void {
  const { commissionRate } = command;
  const { network } = context.ledger;
  checkRate(commissionRate);
  const pool = network.pool(operator);
  if (pool.exists()) throw new Trap(`${operator} already operates a pool.`);
  pool.write({ operator, commissionRate, power: 0n });
  network.nextValidators.insert({ operator, power: 0n });
}

export function setPoolSettings(
  context: Context,
  operator: Address,
  { commissionRate }: CommandOf<"SetPoolSettings">,
): void {
  checkRate(commissionRate);
  const pool = existingPool(context, operator);
  if (pool.commissionRate.get() === commissionRate) {
    throw new Trap(`The pool's commission rate is already ${commissionRate}%.`);
  }
  pool.commissionRate.set(commissionRate);
}

export function deletePool(context: Context, operator: Address): void {
  const pool = existingPool(context, operator);
  context.ledger.network.nextValidators.remove(operator);
  pool.delete();
}

export function createDeposit(
  context: Context,
  owner: Address,
  { operator, balance, autoStakeRewards }: CommandOf<"CreateDeposit">,
): void {
  existingPool(context, operator);
  const deposit = context.ledger.network.deposit(operator, owner);
  if (deposit.balance.exists()) throw new Trap(`${owner} already has a deposit with ${operator}.`);
  context.ledger.withdraw(owner, balance);
  deposit.balance.set(balance);
  deposit.autoStakeRewards.set(autoStakeRewards);
}

export function setDepositSettings(
  context: Context,
  owner: Address,
  { operator, autoStakeRewards }: CommandOf<"SetDepositSettings">,
): void {
  const deposit = existingDeposit(context, operator, owner);
  if (deposit.autoStakeRewards.get() === autoStakeRewards) {
    throw new Trap(`The deposit's autoStakeRewards is already ${autoStakeRewards}.`);
  }
  deposit.autoStakeRewards.set(autoStakeRewards);
}

export function topUpDeposit(
  context: Context,
  owner: Address,
  { operator, amount }: CommandOf<"TopUpDeposit">,
): void {
  const { balance } = existingDeposit(context, operator, owner);
  context.ledger.withdraw(owner, amount);
  balance.set(saturatingAdd(balance.require(), amount));
}

export function withdrawDeposit(
  context: Context,
  owner: Address,
  { operator, maxAmount }: CommandOf<"WithdrawDeposit">,
): void {
  const { network } = context.ledger;
  const deposit = existingDeposit(context, operator, owner);
  const balance = deposit.balance.require();
  const unlockedIn = (validators: ValidatorSet): bigint =>
    saturatingSub(balance, validators.pool(operator)?.stakeOf(owner)?.power ?? 0n);
  const unlocked = min(unlockedIn(network.previousValidators), unlockedIn(network.validators));
  const amount = min(maxAmount, unlocked);
  if (amount === 0n) {
    throw new Trap(
      `Nothing to withdraw: up to ${maxAmount} was asked, and of the deposit's ${balance} grays ` +
        `${balance - unlocked} are locked by stakes of this epoch and the last.`,
    );
  }

  const rest = balance - amount;
  if (rest > 0n) deposit.balance.set(rest);
  else for (const slot of [deposit.balance, deposit.autoStakeRewards]) slot.delete();
  context.ledger.credit(owner, amount);

  // A stake may not be larger than the deposit behind it.
  const pool = network.pool(operator);
  const stake = pool.stakeOf(owner);
  if (stake && stake.power > rest) {
    const poolPower = pool.power.require();
    lowerStake(network, { pool, poolPower, owner, stake }, stake.power - rest);
  }
  returnAmount(context, amount);
}

export function stakeDeposit(
  context: Context,
  owner: Address,
  { operator, maxAmount }: CommandOf<"StakeDeposit">,
): void {
  const balance = existingDeposit(context, operator, owner).balance.require();
  const pool = existingPool(context, operator);
  const poolPower = pool.power.require();
  const stake = pool.stakeOf(owner);
  const unstaked = saturatingSub(balance, stake?.power ?? 0n);
  const amount = min(maxAmount, unstaked);
  if (amount === 0n) {
    throw new Trap(`Nothing to stake: up to ${maxAmount} was asked, and ${unstaked} is unstaked.`);
  }
  if (!raiseStake(context.ledger.network, { pool, poolPower, owner, stake }, amount)) {
    throw new Trap(`The pool is full of stakes larger than ${amount} grays.`);
  }
  returnAmount(context, amount);
}

export function unstakeDeposit(
  context: Context,
  owner: Address,
  { operator, maxAmount }: CommandOf<"UnstakeDeposit">,
): void {
  existingDeposit(context, operator, owner);
  const pool = existingPool(context, operator);
  const poolPower = pool.power.require();
  const stake = pool.stakeOf(owner);
  if (!stake) throw new Trap(`${owner} has no stake in the pool of ${operator}.`);
  const position = { pool, poolPower, owner, stake };
  returnAmount(context, lowerStake(context.ledger.network, position, maxAmount));
}
