import { u128 } from "pchain-as/assembly";

@contract
export class C {
  @view
  price(stop: i32): u128 {
    let offer: u128 | null = u128.from(5);
    for (let i = 0; i < 3; i++) {
      if (i == stop) {
        offer = null;
        break;
      }
    }
    return offer! + 1;
  }
}
