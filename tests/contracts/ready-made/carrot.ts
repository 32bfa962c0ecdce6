/* eslint-disable @typescript-eslint/no-unused-vars -- an init may do nothing, and must still give the owner. */
import { Address, emit, transaction } from "pchain-as/assembly";
import { FungibleToken, Ownable } from "pchain-as/contracts";

@event
class Minted {
  constructor(
    public to: Address,
    public amount: u64,
  ) {}
}

@contract
@nonPayable
export class Carrot extends FungibleToken {
  @expose ownable: Ownable = new Ownable();

  @init
  plant(supply: u64): void {
    /* runs once, in the deploy's transaction */
  }

  @call
  mint(to: Address, amount: u64): void {
    this.ownable.requireOwner();
    this.issue(to, amount);
    emit(new Minted(to, amount));
  }
}
