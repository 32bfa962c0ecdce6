import { Cacher, callUntyped, FastMap, IterableMap, Option, Result } from "pchain-as/assembly";
import { serialize, storage, transaction, Vector } from "pchain-as/assembly";

@borsh
class Account {
  n: u32 = 0;
  pending: Option<u32> = Option.some<u32>(5);
}

const NOTHING = Option.none<u32>();

function reenter(method: string): void {
  callUntyped(transaction.currentAccount(), method);
}

@contract
export class HeldOptions {
  prize: Option<u32> = Option.some<u32>(5);
  bonus: Option<u32> = NOTHING;
  outcome: Result<u32, u8> = Result.ok<u32, u8>(5);
  cached: Cacher<Option<u32>> = new Cacher<Option<u32>>(Option.some<u32>(5));
  winner: Option<Account> = Option.some<Account>(new Account());
  heir: Option<Account> = Option.none<Account>();
  account: Account = new Account();
  claims: IterableMap<u8, u32> = new IterableMap<u8, u32>();
  accounts: FastMap<u8, Account> = new FastMap<u8, Account>();
  slots: Vector<Option<u32>> = new Vector<Option<u32>>();
  ledgers: FastMap<u8, FastMap<u8, u32>> = new FastMap<u8, FastMap<u8, u32>>();
  baskets: FastMap<u8, Vector<u8>> = new FastMap<u8, Vector<u8>>();

  @call
  prepare(): void {
    this.claims.set(0, 5);
    this.claims.set(1, 5);
    this.accounts.set(0, new Account());
    this.slots.push(Option.some<u32>(5));
    const ledger = new FastMap<u8, u32>();
    ledger.set(0, 5);
    this.ledgers.set(0, ledger);
  }

  @call
  nothing(): void {}

  /** Takes all that is there, and fills all that is missing. */
  @call
  everything(): void {
    this.prize = NOTHING;
    this.bonus = Option.some<u32>(1);
    this.outcome = Result.err<u32, u8>(1);
    this.cached.set(NOTHING);
    this.winner = Option.none<Account>();
    this.heir = Option.some<Account>(new Account());
    this.account.pending = NOTHING;
    this.claims.delete(0);
    this.claims.set(1, 6);
    this.claims.set(2, 1);
    this.accounts.delete(0);
    this.accounts.set(1, new Account());
    this.slots[0] = NOTHING;
    this.ledgers.delete(0);
    this.baskets.set(0, new Vector<u8>());
  }

  @call
  option(source: string, callee: string): u32 {
    let held = this.prize;
    if (source == "a None field") held = this.bonus;
    if (source == "a Cacher") held = this.cached.get();
    if (source == "a field of an object") held = this.account.pending;
    if (source == "a deleted entry") held = this.claims.get(0);
    if (source == "a changed entry") held = this.claims.get(1);
    if (source == "an absent entry") held = this.claims.get(2);
    if (source == "an item") held = this.slots[0];
    if (source == "an entry of a deleted FastMap") held = this.ledgers.get(0).unwrap().get(0);
    reenter(callee);
    return held.unwrapOr(0);
  }

  @call
  use(name: string, callee: string): u32 {
    const prize = this.prize;
    const outcome = this.outcome;
    const winner = this.winner;
    const absent = this.accounts.get(1);
    const account = this.accounts.get(0);
    const entries = this.claims.entries();
    reenter(callee);
    if (name == "plain values") return prize.unwrap() + outcome.unwrap() + entries[1].value;
    if (name == "a comparison with null") return u32(winner != null);
    if (name == "isNone of an entry that was absent") return u32(absent.isNone);
    if (name == "isSome of a field with an object") return u32(winner.isSome);
    if (name == "isSome of an entry with an object") return u32(account.isSome);
    if (name == "storing it in a field") this.heir = absent;
    if (name == "deleting the entry first") {
      this.accounts.delete(0);
      return u32(account.isSome);
    }
    return 1;
  }

  @call
  fallback(source: string, callee: string): u32 {
    let account = new Account();
    let basket = new Vector<u8>();
    if (source == "getOr") account = this.accounts.getOr(1, account);
    if (source == "unwrapOr") account = this.accounts.get(1).unwrapOr(account);
    if (source == "unwrapOr of a field") account = this.heir.unwrapOr(account);
    if (source == "getOr of a collection") basket = this.baskets.getOr(0, basket);
    if (source == "unwrapOr of a collection") basket = this.baskets.get(0).unwrapOr(basket);
    reenter(callee);
    account.n += basket.push(1);
    this.accounts.set(1, account);
    this.heir = Option.some<Account>(account);
    this.baskets.set(0, basket);
    return account.n;
  }

  @call
  effects_first(): u32[] {
    const prize = this.prize;
    const claim = this.claims.get(1);
    const pending = this.account.pending;
    const basket = this.baskets.getOr(1, new Vector<u8>());
    // Read, and never used again.
    this.claims.get(0);
    assert(this.bonus.isNone);
    this.prize = Option.some<u32>(9);
    this.claims.delete(1);
    this.account.pending = Option.some<u32>(9);
    reenter("everything");
    const held = [prize, claim, pending, NOTHING, this.bonus, this.claims.get(1)];
    return held.map<u32>((one) => one.unwrapOr(basket.length));
  }

  @call
  raw(): bool {
    const held = this.winner;
    storage.set(serialize<u8>(4), serialize(NOTHING));
    return held.isSome;
  }
}
