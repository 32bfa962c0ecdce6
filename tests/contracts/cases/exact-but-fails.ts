import { i128, u128 } from "pchain-as/assembly";

@contract
export class C {
  minusOne: i32 = -1;
  minusTwo: i32 = -2;
  byte: u64 = 255;
  hundred: u64 = 100;
  five: u64 = 5;

  @view compare(): bool {
    return u128.One > this.minusOne;
  }
  @view delta(): u64 {
    return this.hundred + this.minusOne;
  }
  @view cast(): u128 {
    return <u128>this.minusOne;
  }
  // prettier-ignore
  @view parens(): u64 { return this.byte & (this.minusTwo); }
  @view negate(): i128 {
    return -this.five;
  }
}
