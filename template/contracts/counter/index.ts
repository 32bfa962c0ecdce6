import { Address, FastMap, log, transaction } from "pchain-as/assembly";

/** Anyone can count up, and can take back only what they have added. */
@contract
export class Counter {
  total: u64 = 0;
  shares: FastMap<Address, u64> = new FastMap<Address, u64>();

  /** Returns the new total. Overflow fails the call. */
  @call
  add(amount: u64): u64 {
    const caller = transaction.callingAccount();
    this.shares.set(caller, this.share_of(caller) + amount);
    this.total += amount;
    log("added", `${amount}`);
    return this.total;
  }

  @call
  take_back(amount: u64): void {
    const caller = transaction.callingAccount();
    const share = this.share_of(caller);
    assert(amount <= share, `You have added only ${share}`);
    this.shares.set(caller, share - amount);
    this.total -= amount;
  }

  /** How much of the total `account` has added. */
  @view
  share_of(account: Address): u64 {
    return this.shares.getOr(account, 0);
  }
}
