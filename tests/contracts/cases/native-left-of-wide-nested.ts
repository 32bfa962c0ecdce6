import { u128 } from "pchain-as/assembly";

@contract
export class C {
  amount: u64 = 6;
  price: u128 = 3;

  @view cost(): u64 {
    return (this.amount * this.price).toU64();
  }
  @view total(): u128 {
    return this.amount + this.amount * this.price;
  }
}
