import { u128 } from "pchain-as/assembly";

@contract
export class C {
  mask: u64 = 4;

  @view
  low(): u128 {
    return this.mask & u128.from(5);
  }
}
