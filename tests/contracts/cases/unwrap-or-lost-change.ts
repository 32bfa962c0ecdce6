import { FastMap } from "pchain-as/assembly";

@borsh
class Account {
  n: u32 = 0;
}

@contract
export class C {
  accounts: FastMap<u32, Account> = new FastMap<u32, Account>();

  @call
  add(): bool {
    const account = this.accounts.get(1).unwrapOr(new Account());
    account.n += 1;
    return this.accounts.has(1);
  }
}
