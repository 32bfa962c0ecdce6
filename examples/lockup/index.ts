import {
  Address,
  blockchain,
  bytesEqual,
  emit,
  network,
  Option,
  transaction,
  transfer,
} from "pchain-as/assembly";
import { Claimed, Deposited, LockedUp, WithdrawalRequested } from "./events";
import { depositWith, hasPool } from "./pools";
import { DAY, Phase, Schedule, Span } from "./schedule";

/** A claim reads every deposit, so their number must not outgrow a block's gas. */
const MAX_POOLS = 16;

/** The standard's 6-tuple. Grays in deposits are in none of its amounts. */
@borsh
class Overview {
  constructor(
    /** `locked` and `unlocked` together. */
    public balance: u64,
    /** What can still be deposited. */
    public locked: u64,
    /** What can be claimed. */
    public unlocked: u64,
    public phase: Phase,
    public next_phase: Option<Phase>,
    /** 0 if there is no next phase. The standard says None, but its type has no such value. */
    public next_phase_at: u32,
  ) {}
}

/**
 * Releases Grays to one owner over time, and lets them stake the locked ones, as PRFC-3 specifies.
 *
 * One rule guards the money: after a claim, the balance and the deposits together must cover what
 * the schedule still locks. Whatever is above that is the owner's, rewards and gifts included.
 *
 * The contract keeps no count of its deposits, but asks the network each time. A count would go
 * wrong: rewards arrive without a call, and a withdrawal runs after the call and may be partial.
 */
@contract
@nonPayable
export class Lockup {
  owner: Address = new Address();
  schedule: Schedule = new Schedule();
  staking_allowed: bool = false;
  /** Every pool in which the contract has Grays is among these. */
  operators: Address[] = [];
  last_deposit_transaction: Uint8Array = new Uint8Array(0);

  /**
   * Send `token_amount` with this call, or before it. For no lock, make its two timestamps equal.
   * For no partial unlock, make `unlock_amount` 0.
   */
  @init
  @payable
  init(
    token_owner: Address,
    token_amount: u64,
    locked_start_timestamp: u32,
    locked_end_timestamp: u32,
    unlock_amount: u64,
    unlock_timestamp: u32,
    vesting_start_timestamp: u32,
    vesting_end_timestamp: u32,
    vesting_days: u32,
    daily_vesting: bool,
    staking_allowed: bool,
  ): void {
    // Not "exactly": anyone can send Grays to an address before a contract is there.
    assert(blockchain.balance() >= token_amount, "The contract holds less than the token amount");
    assert(
      vesting_start_timestamp + <u64>vesting_days * DAY === vesting_end_timestamp,
      "The vesting's timestamps are not vesting_days apart",
    );
    this.owner = token_owner;
    this.staking_allowed = staking_allowed;

    const schedule = this.schedule;
    schedule.total = token_amount;
    schedule.lock = new Span(locked_start_timestamp, locked_end_timestamp);
    if (unlock_amount > 0) schedule.unlock = new Span(unlock_timestamp, unlock_timestamp + DAY);
    schedule.unlock_amount = unlock_amount;
    schedule.vesting = new Span(vesting_start_timestamp, vesting_end_timestamp);
    schedule.period = daily_vesting ? DAY : 30 * DAY;
    schedule.check();
    emit(new LockedUp(token_owner, token_amount));
  }

  /** What the Grays that the contract has now would be at `timestamp`. A view has no clock. */
  @view
  overview(timestamp: u32): Overview {
    const schedule = this.schedule;
    const balance = blockchain.balance();
    const unlocked = this.claimableAt(timestamp);
    const change = schedule.nextChangeAfter(timestamp);
    const next = change > 0 ? Option.some<Phase>(schedule.phaseAt(change)) : Option.none<Phase>();
    const phase = schedule.phaseAt(timestamp);
    return new Overview(balance, balance - unlocked, unlocked, phase, next, change);
  }

  @view
  token_owner(): Address {
    return this.owner;
  }

  @view
  locked_duration(): Span {
    return this.schedule.lock;
  }

  @view
  unlock_duration(): Span {
    return this.schedule.unlock;
  }

  @view
  vesting_duration(): Span {
    return this.schedule.vesting;
  }

  /** All Grays in pools, with their rewards. With no clock, it cannot tell which are still locked. */
  @view
  balance_in_deposit(): u64 {
    let total: u64 = 0;
    for (const operator of this.operators) total += depositWith(operator);
    return total;
  }

  // The next two are "viewable": calls that also run as views when they are given a timestamp.
  // @nonPayable would end that, because it reads the amount, and a view may not.

  @call
  @payable
  phase(timestamp: Option<u32>): Phase {
    return this.schedule.phaseAt(givenOrNow(timestamp));
  }

  /** Unlocked Grays that are in a deposit count only once they are withdrawn. */
  @call
  @payable
  available_to_claim(timestamp: Option<u32>): u64 {
    return this.claimableAt(givenOrNow(timestamp));
  }

  @call
  claim_unlocked_tokens(release_amount: u64): void {
    this.requireOwner();
    const claimable = this.claimableAt(blockchain.timestamp());
    assert(release_amount <= claimable, `Only ${claimable} Grays can be claimed`);
    transfer(this.owner, release_amount);
    emit(new Claimed(release_amount));
  }

  @call
  create_deposit(operator: Address, balance: u64, auto_stake_rewards: bool): void {
    this.admitDeposit(operator, balance);
    network.deferCreateDeposit(operator, balance, auto_stake_rewards);
  }

  @call
  topup_deposit(operator: Address, amount: u64): void {
    this.admitDeposit(operator, amount);
    network.deferTopupDeposit(operator, amount);
  }

  @call
  set_deposit_settings(operator: Address, auto_stake_rewards: bool): void {
    this.requireStakingWith(operator);
    network.deferSetDepositSettings(operator, auto_stake_rewards);
  }

  /**
   * The Grays come back to the contract, not to the owner. Against the standard, the pool need not
   * exist: otherwise an operator who deleted it would strand the deposit for good.
   */
  @call
  withdraw_deposit(operator: Address, max_amount: u64): void {
    this.requireStaking();
    network.deferWithdrawDeposit(operator, max_amount);
    emit(new WithdrawalRequested(operator, max_amount));
  }

  @call
  stake_deposit(operator: Address, max_amount: u64): void {
    this.requireStakingWith(operator);
    network.deferStakeDeposit(operator, max_amount);
  }

  @call
  unstake_deposit(operator: Address, max_amount: u64): void {
    this.requireStakingWith(operator);
    network.deferUnstakeDeposit(operator, max_amount);
  }

  /** A command that is still deferred only moves Grays between the two, so their sum is right. */
  private claimableAt(time: u32): u64 {
    const balance = blockchain.balance();
    const held = balance + this.balance_in_deposit();
    const locked = this.schedule.lockedAt(time);
    return held > locked ? min(held - locked, balance) : 0;
  }

  /** Only locked Grays may go into a pool. */
  private admitDeposit(operator: Address, amount: u64): void {
    this.requireStakingWith(operator);
    if (transaction.isInternalCall()) {
      // A contract can call again while its first deposit is still deferred, and so unseen below.
      const hash = transaction.transactionHash();
      assert(
        !bytesEqual(hash, this.last_deposit_transaction),
        "A contract can deposit only once in a transaction",
      );
      this.last_deposit_transaction = hash;
    }
    const locked = blockchain.balance() - this.claimableAt(blockchain.timestamp());
    assert(amount <= locked, `Only ${locked} locked Grays can be deposited`);

    const operators = this.operators.filter((old) => old !== operator && depositWith(old) > 0);
    assert(operators.length < MAX_POOLS, `Grays can be in at most ${MAX_POOLS} pools at once`);
    operators.push(operator);
    this.operators = operators;
    emit(new Deposited(operator, amount));
  }

  private requireOwner(): void {
    assert(transaction.callingAccount() === this.owner, "The caller is not the token owner");
  }

  private requireStaking(): void {
    this.requireOwner();
    assert(this.staking_allowed, "Staking is not allowed");
  }

  /** The network itself would let a deposit be topped up after its pool is gone. */
  private requireStakingWith(operator: Address): void {
    this.requireStaking();
    assert(hasPool(operator), "The operator has no pool");
  }
}

/** Without a timestamp this must be a transaction, so it can also refuse Grays. */
function givenOrNow(timestamp: Option<u32>): u32 {
  if (timestamp.isSome) return timestamp.unwrap();
  assert(transaction.amount() === 0, "This method takes no Grays");
  return blockchain.timestamp();
}
