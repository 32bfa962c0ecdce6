import { u128 } from "pchain-as/assembly";

@contract
export class C {
  mask64: u64 = 1;
  mask32: u32 = 1;

  @view
  wide(): u128 {
    return u128.Max & ~this.mask64;
  }

  @view
  parens(): u64 {
    // prettier-ignore
    return u64.MAX_VALUE & (~this.mask32);
  }
}
