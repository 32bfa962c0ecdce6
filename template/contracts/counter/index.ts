import { Address, emit, FastMap, transaction } from "pchain-as/assembly";

@event
class Added {
  constructor(
    public account: Address,
    public amount: u64,
  ) {}
}

/** Anyone can count up until the owner closes it, and can take back only what they have added. */
@contract
@nonPayable
export class Counter {
  owner: Address = new Address();
  closed: bool = false;
  total: u64 = 0;
  shares: FastMap<Address, u64> = new FastMap<Address, u64>();

  /** Runs once, in the deploy's transaction, so nobody else can become the owner. */
  @init
  init(): void {
    this.owner = transaction.callingAccount();
  }

  /** Returns the new total. Overflow fails the call. */
  @call
  add(amount: u64): u64 {
    assert(!this.closed, "The counter is closed");
    const caller = transaction.callingAccount();
    this.shares.set(caller, this.share_of(caller) + amount);
    this.total += amount;
    emit(new Added(caller, amount));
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

  @call
  close(): void {
    assert(transaction.callingAccount() === this.owner, "Only the owner can close the counter");
    this.closed = true;
  }

  /** How much of the total `account` has added. */
  @view
  share_of(account: Address): u64 {
    return this.shares.getOr(account, 0);
  }
}
