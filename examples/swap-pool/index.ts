import { Address, ExternalContract, FastMap, transaction, u128 } from "pchain-as/assembly";

@useContract
declare class Token extends ExternalContract {
  transfer(to: Address | null, amount: u64): void;
  transfer_from(from: Address, to: Address | null, amount: u64): void;
}

const BASIS: u64 = 10_000;
const FEE: u64 = 30;
/** Shares that nobody owns, so the first provider cannot make one share too dear for others. */
const LOCKED_SHARES: u64 = 1000;

@contractField
class Side {
  token: Address = new Address();
  reserve: u64 = 0;
}

@borsh
class Amounts {
  a: u64 = 0;
  b: u64 = 0;
}

function divideUp(numerator: u128, denominator: u64): u64 {
  return ((numerator + (denominator - 1)) / denominator).toU64();
}

/** A constant-product market between two PRFC-1 tokens. Traders set an allowance first. */
@contract
@nonPayable
export class SwapPool {
  a: Side = new Side();
  b: Side = new Side();
  total_shares: u64 = 0;
  shares: FastMap<Address, u64> = new FastMap<Address, u64>();

  @init
  init(a: Address, b: Address): void {
    assert(a !== b, "The tokens are the same");
    this.a.token = a;
    this.b.token = b;
  }

  /** Takes at most these amounts, at the pool's price, and returns the new shares. */
  @call
  add_liquidity(max_a: u64, max_b: u64, min_shares: u64): u64 {
    const total = this.total_shares;
    let a = max_a;
    let b = max_b;
    let minted: u64;
    if (total === 0) {
      const root = (u128.from(a) * b).sqrt().toU64();
      assert(root > LOCKED_SHARES, "The first deposit is too small");
      minted = root - LOCKED_SHARES;
      this.total_shares = root;
    } else {
      const byA = u128.from(max_a).mulDiv(total, this.a.reserve);
      const byB = u128.from(max_b).mulDiv(total, this.b.reserve);
      minted = (byA < byB ? byA : byB).toU64();
      a = divideUp(u128.from(minted) * this.a.reserve, total);
      b = divideUp(u128.from(minted) * this.b.reserve, total);
      this.total_shares += minted;
    }
    assert(minted > 0 && minted >= min_shares, "The deposit buys too few shares");

    const caller = transaction.callingAccount();
    this.shares.set(caller, this.shares_of(caller) + minted);
    this.a.reserve += a;
    this.b.reserve += b;
    new Token(this.a.token).transfer_from(caller, transaction.currentAccount(), a);
    new Token(this.b.token).transfer_from(caller, transaction.currentAccount(), b);
    return minted;
  }

  @call
  remove_liquidity(shares: u64): Amounts {
    const caller = transaction.callingAccount();
    const held = this.shares_of(caller);
    assert(shares <= held, "The caller has too few shares");
    const a = u128.from(shares).mulDiv(this.a.reserve, this.total_shares).toU64();
    const b = u128.from(shares).mulDiv(this.b.reserve, this.total_shares).toU64();

    this.shares.set(caller, held - shares);
    this.total_shares -= shares;
    this.a.reserve -= a;
    this.b.reserve -= b;
    new Token(this.a.token).transfer(caller, a);
    new Token(this.b.token).transfer(caller, b);
    return { a, b };
  }

  /** Sells `amount_in` of `token_in`, and returns how much of the other token that bought. */
  @call
  swap(token_in: Address, amount_in: u64, min_out: u64): u64 {
    const amountOut = this.quote(token_in, amount_in);
    assert(amountOut > 0 && amountOut >= min_out, "The swap buys too little");
    const sold = token_in === this.a.token ? this.a : this.b;
    const bought = token_in === this.a.token ? this.b : this.a;
    sold.reserve += amount_in;
    bought.reserve -= amountOut;

    const caller = transaction.callingAccount();
    new Token(sold.token).transfer_from(caller, transaction.currentAccount(), amount_in);
    new Token(bought.token).transfer(caller, amountOut);
    return amountOut;
  }

  @view
  quote(token_in: Address, amount_in: u64): u64 {
    const sellsA = token_in === this.a.token;
    assert(sellsA || token_in === this.b.token, "The pool does not trade this token");
    assert(this.total_shares > 0, "The pool is empty");
    const reserveIn = u128.from(sellsA ? this.a.reserve : this.b.reserve);
    const reserveOut = sellsA ? this.b.reserve : this.a.reserve;
    const afterFee = u128.from(amount_in) * (BASIS - FEE);
    return afterFee.mulDiv(reserveOut, reserveIn * BASIS + afterFee).toU64();
  }

  @view
  reserves(): Amounts {
    return { a: this.a.reserve, b: this.b.reserve };
  }

  @view
  shares_of(account: Address): u64 {
    return this.shares.getOr(account, 0);
  }
}
