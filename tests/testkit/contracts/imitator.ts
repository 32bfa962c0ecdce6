// Its event has the very bytes of mint.ts's, and its first two fields are in the other order.
import { Address, emit } from "pchain-as/assembly";

@event
class Minted {
  constructor(
    public to: Address,
    public amount: u64,
  ) {}
}

@contract
export class Imitator {
  limit: u64 = 0;
  supply: u64 = 0;
  name: string = "";

  @call
  mint(to: Address, amount: u64): void {
    this.supply += amount;
    emit(new Minted(to, amount));
  }
}
