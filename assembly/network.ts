import { Address } from "./address";
import { endOutput, putByte } from "./borsh/output";
import { write } from "./borsh/write";
import * as env from "./env";
import { Blob } from "./internal/blob";
import { sizeOf } from "./internal/heap";
import { beginCommand, Command } from "./internal/outgoing";

/**
 * Staking with the contract's own balance. Each command runs after the call has returned, in the
 * order given; if one fails, the whole transaction does.
 */
export namespace network {
  /** Moves `balance` into a new deposit with the pool of `operator`. */
  export function deferCreateDeposit(
    operator: Address,
    balance: u64,
    autoStakeRewards: bool,
  ): void {
    beginCommand(Command.CreateDeposit, operator);
    write<u64>(balance);
    putByte(i32(autoStakeRewards));
    const command = endOutput();
    env.defer_create_deposit(command, sizeOf(command));
  }

  export function deferSetDepositSettings(operator: Address, autoStakeRewards: bool): void {
    beginCommand(Command.SetDepositSettings, operator);
    putByte(i32(autoStakeRewards));
    const command = endOutput();
    env.defer_set_deposit_settings(command, sizeOf(command));
  }

  export function deferTopupDeposit(operator: Address, amount: u64): void {
    const command = withAmount(Command.TopUpDeposit, operator, amount);
    env.defer_topup_deposit(command, sizeOf(command));
  }

  /** Withdraws as much of `maxAmount` as is not locked in a stake. */
  export function deferWithdrawDeposit(operator: Address, maxAmount: u64): void {
    const command = withAmount(Command.WithdrawDeposit, operator, maxAmount);
    env.defer_withdraw_deposit(command, sizeOf(command));
  }

  /** Stakes as much of `maxAmount` as the deposit allows. */
  export function deferStakeDeposit(operator: Address, maxAmount: u64): void {
    const command = withAmount(Command.StakeDeposit, operator, maxAmount);
    env.defer_stake_deposit(command, sizeOf(command));
  }

  export function deferUnstakeDeposit(operator: Address, maxAmount: u64): void {
    const command = withAmount(Command.UnstakeDeposit, operator, maxAmount);
    env.defer_unstake_deposit(command, sizeOf(command));
  }
}

function withAmount(command: Command, operator: Address, amount: u64): Blob {
  beginCommand(command, operator);
  write<u64>(amount);
  return endOutput();
}
