import { wrapping } from "pchain-as/assembly";

@contract
export class C {
  small: i8 = -128;
  value: u64 = 256;
  count: u64 = 64;

  @view
  shru(): i8 {
    return this.small >>> 1;
  }

  @view
  wrapped(): u64 {
    return wrapping(this.value >> this.count);
  }
}
