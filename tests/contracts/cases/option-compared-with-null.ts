/* eslint-disable @typescript-eslint/no-unused-vars -- what is tested needs no use */
import { Address, FastMap, transaction } from "pchain-as/assembly";

@contract
export class C {
  allowed: FastMap<Address, bool> = new FastMap<Address, bool>();

  @call
  enter(): string {
    assert(this.allowed.get(transaction.callingAccount()) != null, "not allowed");
    return "let in";
  }

  @call
  bound(): string {
    const entry = assert(this.allowed.get(transaction.callingAccount()), "not allowed");
    return "let in";
  }
}
