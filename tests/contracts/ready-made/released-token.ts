// The token example of release 0.1.0, which the library's token must match call for call.
import { Address, FastMap, log, serialize, transaction } from "pchain-as/assembly";

@borsh
class Token {
  constructor(
    public name: string,
    public symbol: string,
    /** Divide an amount by 10^decimals to show it. */
    public decimals: u8,
    public total_supply: u64,
  ) {}
}

/** As one key, an allowance is a single read. A nested map would take two. */
@borsh
class Allowance {
  constructor(
    public owner: Address,
    public spender: Address,
  ) {}
}

// The topics of PRFC-1's logs, whose bytes are those of their Borsh.

@borsh
class TransferTopic {
  readonly tag: u8 = 0;
  constructor(
    public owner: Address,
    public recipient: Address | null,
  ) {}
}

@borsh
class SetAllowanceTopic {
  readonly tag: u8 = 1;
  constructor(public allowance: Allowance) {}
}

/** A fungible token, as PRFC-1 specifies. */
@contract
export class FungibleToken {
  name: string = "";
  symbol: string = "";
  decimals: u8 = 0;
  total_supply: u64 = 0;
  balances: FastMap<Address, u64> = new FastMap<Address, u64>();
  allowances: FastMap<Allowance, u64> = new FastMap<Allowance, u64>();

  /**
   * Gives the whole supply to the caller, once. A deploy runs no code, so send this in the same
   * transaction as the deploy: whoever calls it first owns the token.
   */
  @call
  init(name: string, symbol: string, decimals: u8, supply: u64): void {
    assert(this.symbol == "", "The token is initialised already");
    assert(symbol != "", "The symbol is empty");
    this.name = name;
    this.symbol = symbol;
    this.decimals = decimals;
    this.total_supply = supply;
    this.balances.set(transaction.callingAccount(), supply);
  }

  @view
  token(): Token {
    return new Token(this.name, this.symbol, this.decimals, this.total_supply);
  }

  /** How much `spender` may still spend of the tokens of `owner`. */
  @view
  allowance(owner: Address, spender: Address): u64 {
    return this.allowances.getOr(new Allowance(owner, spender), 0);
  }

  @view
  balance_of(address: Address): u64 {
    return this.balances.getOr(address, 0);
  }

  /** With no recipient, burns the amount. */
  @call
  transfer(to_address: Address | null, amount: u64): void {
    this.move(transaction.callingAccount(), to_address, amount);
  }

  /** Spends from the caller's allowance. With no recipient, burns the amount. */
  @call
  transfer_from(from_address: Address, to_address: Address | null, amount: u64): void {
    const key = new Allowance(from_address, transaction.callingAccount());
    const allowed = this.allowances.getOr(key, 0);
    assert(amount <= allowed, "The allowance is too small");
    this.allowances.set(key, allowed - amount);
    this.move(from_address, to_address, amount);
  }

  /** Replaces the allowance of `spender`. */
  @call
  set_allowance(spender: Address, amount: u64): void {
    const key = new Allowance(transaction.callingAccount(), spender);
    assert(amount <= this.balance_of(key.owner), "The balance is too small");
    this.allowances.set(key, amount);
    log(serialize(new SetAllowanceTopic(key)), serialize(amount));
  }

  private move(from: Address, to: Address | null, amount: u64): void {
    const balance = this.balance_of(from);
    assert(amount <= balance, "The balance is too small");
    this.balances.set(from, balance - amount);
    if (to) this.balances.set(to, this.balance_of(to) + amount);
    else this.total_supply -= amount;
    log(serialize(new TransferTopic(from, to)), serialize(amount));
  }
}
