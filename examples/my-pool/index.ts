import { Address, blockchain, network, transfer } from "pchain-as/assembly";

/** Stakes the contract's own balance. It checks no caller, so it is not for real money. */
@contract
export class MyPool {
  pool_operator: Address = new Address();
  my_friend: Address = new Address();

  @call
  init(pool_operator: Address, my_friend: Address): void {
    this.pool_operator = pool_operator;
    this.my_friend = my_friend;
  }

  @call
  create_deposit(balance: u64, auto_stake_rewards: bool): void {
    network.deferCreateDeposit(this.pool_operator, balance, auto_stake_rewards);
  }

  /** Always fails at the transfer, so the deferred command never runs. */
  @call
  transfer_too_much(): void {
    const balance = blockchain.balance();
    transfer(this.my_friend, balance + 1);
    network.deferStakeDeposit(this.pool_operator, balance);
  }

  /** The receipt holds what the deferred command returns, not this balance. */
  @call
  stake_deposit(max_amount: u64): u64 {
    network.deferStakeDeposit(this.pool_operator, max_amount);
    return blockchain.balance();
  }

  /** Deferred commands run in order, after the call has returned. */
  @call
  multiple_defer(max_amount: u64): void {
    network.deferUnstakeDeposit(this.pool_operator, max_amount);
    network.deferWithdrawDeposit(this.pool_operator, max_amount);
  }
}
