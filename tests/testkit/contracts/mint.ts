// It calls any contract that it is told to, so a node's receipt cannot say who logged what.
import { Address, callUntyped, emit, log, serialize, transaction } from "pchain-as/assembly";

@event
class Minted {
  constructor(
    public to: Address,
    public amount: u64,
  ) {}
}

@event
class Listed {
  constructor(
    public prices: Map<string, u32>,
    public tags: string[],
  ) {}
}

@contract
export class Mint {
  supply: u64 = 0;
  limit: u64 = 0;
  name: string = "";

  @init
  open(name: string, supply: u64): void {
    emit(new Minted(transaction.callingAccount(), supply));
    assert(supply <= 1000, "The supply is too large");
    this.name = name;
    this.supply = supply;
    this.limit = 1000;
  }

  @call
  mint(to: Address, amount: u64): void {
    emit(new Minted(to, amount));
    this.supply += amount;
    assert(this.supply <= this.limit, "Over the limit");
  }

  @call
  notify(other: Address, to: Address): void {
    callUntyped(other, "mint", [serialize(to), serialize<u64>(999)]);
    emit(new Minted(to, 1));
  }

  @call
  list(price: u32): void {
    const prices = new Map<string, u32>();
    prices.set("hay", price);
    emit(new Listed(prices, ["new", "dry"]));
    log("note", "raw");
  }

  @view
  total(): u64 {
    return this.supply;
  }
}
