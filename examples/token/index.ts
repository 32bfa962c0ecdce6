import { transaction } from "pchain-as/assembly";
import { FungibleToken } from "pchain-as/contracts";

/** A fungible token, as PRFC-1 specifies. */
@contract
@nonPayable
export class Token extends FungibleToken {
  /** Gives the whole supply to the deployer. */
  @init
  init(name: string, symbol: string, decimals: u8, supply: u64): void {
    assert(symbol != "", "The symbol is empty");
    this.name = name;
    this.symbol = symbol;
    this.decimals = decimals;
    this.issue(transaction.callingAccount(), supply);
  }
}
