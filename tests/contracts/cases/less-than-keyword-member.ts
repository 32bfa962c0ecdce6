import { u128 } from "pchain-as/assembly";

@contract
export class C {
  @view
  small(): bool {
    const amount = u128.One;
    return amount < u128.from(5);
  }
}
