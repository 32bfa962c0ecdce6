import { callUntyped, transaction } from "pchain-as/assembly";

@borsh
class Account {
  n: u32 = 0;
}

@contract
export class C {
  account: Account = new Account();

  @call
  credit(): void {
    this.account.n = 3;
  }

  @call
  lostWrite(): u32 {
    const held = this.account;
    callUntyped(transaction.currentAccount(), "credit");
    held.n = 0;
    return this.account.n;
  }

  @call
  staleRead(): u32 {
    const held = this.account;
    callUntyped(transaction.currentAccount(), "credit");
    return held.n;
  }
}
