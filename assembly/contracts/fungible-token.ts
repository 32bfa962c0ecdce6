import { Address, emit, FastMap, transaction } from "../index";

/** What a PRFC-1 token says of itself. */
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

/** Tokens left `owner`. With no recipient, they were burnt. */
@event({ tag: 0, topic: ["owner", "recipient"] })
class Transfer {
  constructor(
    public owner: Address,
    public recipient: Address | null,
    public amount: u64,
  ) {}
}

/** `spender` may now spend `amount` of the tokens of `owner`. */
@event({ tag: 1, topic: ["owner", "spender"] })
class SetAllowance {
  constructor(
    public owner: Address,
    public spender: Address,
    public amount: u64,
  ) {}
}

/**
 * A fungible token, with the methods and logs of PRFC-1. A contract extends it, and decides who
 * gets tokens (`issue`), who loses them (`destroy`) and which transfers may happen (`onTransfer`).
 *
 * ```ts
 * @contract
 * @nonPayable
 * export class Carrot extends FungibleToken {
 *   @init
 *   plant(supply: u64): void {
 *     this.name = "Carrot";
 *     this.symbol = "CRT";
 *     this.issue(transaction.callingAccount(), supply);
 *   }
 * }
 * ```
 *
 * Deliberate limits, all of them the standard's:
 * - Amounts are `u64`, so with 8 decimals there can be 184 billion whole tokens.
 * - Issuing has no log. Emit an event of your own if others must see it.
 * - Any holder can burn, by a transfer to null. `onTransfer` can forbid that.
 * - A recipient is not told of a transfer, and tokens that it cannot send on are lost.
 * - A spender who sees a new allowance coming can spend the old one first. Set it to 0, and look
 *   at what was spent, before setting another.
 */
export abstract class FungibleToken {
  protected name: string = "";
  protected symbol: string = "";
  /** Divide an amount by 10^decimals to show it. */
  protected decimals: u8 = 0;
  private total_supply: u64 = 0;
  private balances: FastMap<Address, u64> = new FastMap<Address, u64>();
  private allowances: FastMap<Allowance, u64> = new FastMap<Allowance, u64>();

  /** The name, symbol, decimals and supply. It never fails. */
  @view
  token(): Token {
    return new Token(this.name, this.symbol, this.decimals, this.total_supply);
  }

  /** How much `spender` may still spend of the tokens of `owner`. It never fails. */
  @view
  allowance(owner: Address, spender: Address): u64 {
    return this.allowances.getOr(new Allowance(owner, spender), 0);
  }

  /** How many tokens `address` has. It never fails. */
  @view
  balance_of(address: Address): u64 {
    return this.balances.getOr(address, 0);
  }

  /**
   * Sends tokens of the caller. With no recipient, burns them.
   *
   * - Fails if the caller has less than `amount`.
   * - Emits `Transfer`.
   */
  @call
  transfer(to_address: Address | null, amount: u64): void {
    this.move(transaction.callingAccount(), to_address, amount);
  }

  /**
   * Sends tokens of `from_address`, out of the caller's allowance. With no recipient, burns them.
   *
   * - Fails if the allowance or the balance is less than `amount`.
   * - Emits `Transfer`, which names the owner and not the caller.
   */
  @call
  transfer_from(from_address: Address, to_address: Address | null, amount: u64): void {
    const key = new Allowance(from_address, transaction.callingAccount());
    const allowed = this.allowances.getOr(key, 0);
    assert(amount <= allowed, "The allowance is too small");
    this.allowances.set(key, allowed - amount);
    this.move(from_address, to_address, amount);
  }

  /**
   * Replaces what `spender` may spend of the caller's tokens.
   *
   * - Fails if the caller has less than `amount`.
   * - Emits `SetAllowance`.
   */
  @call
  set_allowance(spender: Address, amount: u64): void {
    const owner = transaction.callingAccount();
    assert(amount <= this.balances.getOr(owner, 0), "The balance is too small");
    this.allowances.set(new Allowance(owner, spender), amount);
    emit(new SetAllowance(owner, spender, amount));
  }

  /** The sum of all balances. */
  protected get totalSupply(): u64 {
    return this.total_supply;
  }

  /**
   * Makes new tokens for `to`. It does not check the caller.
   *
   * - Fails if the supply would not fit a `u64`.
   * - Emits nothing.
   */
  protected issue(to: Address, amount: u64): void {
    this.total_supply += amount;
    this.addToBalance(to, amount);
    this.onTransfer(null, to, amount);
  }

  /**
   * Burns tokens of `from`. It checks neither the caller nor an allowance.
   *
   * - Fails if `from` has less than `amount`.
   * - Emits `Transfer`, with no recipient.
   */
  protected destroy(from: Address, amount: u64): void {
    this.move(from, null, amount);
  }

  /**
   * Sends tokens of `from`, or with no recipient burns them. It checks neither the caller nor an
   * allowance.
   *
   * - Fails if `from` has less than `amount`.
   * - Emits `Transfer`.
   */
  protected move(from: Address, to: Address | null, amount: u64): void {
    const balance = this.balances.getOr(from, 0);
    assert(amount <= balance, "The balance is too small");
    this.balances.set(from, balance - amount);
    if (to) this.addToBalance(to, amount);
    else this.total_supply -= amount;
    emit(new Transfer(from, to, amount));
    this.onTransfer(from, to, amount);
  }

  /**
   * Override this to restrict or follow every change of balances: failing here undoes it. The
   * sender is null for new tokens, and the recipient for burnt ones. It runs after the change, so
   * a contract that it calls finds the books in order.
   */
  protected onTransfer(_from: Address | null, _to: Address | null, _amount: u64): void {}

  private addToBalance(account: Address, amount: u64): void {
    this.balances.set(account, this.balances.getOr(account, 0) + amount);
  }
}
