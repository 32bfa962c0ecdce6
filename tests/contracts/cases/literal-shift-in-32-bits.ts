import { u128 } from "pchain-as/assembly";

const ROLE_31 = 1 << 31;

@contract
export class C {
  none: u64 = 0;

  @view
  from(): u128 {
    return u128.from(1000 << 30);
  }

  @view
  grant(): u64 {
    return this.none | ROLE_31;
  }
}
