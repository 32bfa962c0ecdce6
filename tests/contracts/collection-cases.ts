import { FastMap, IterableMap, Vector } from "pchain-as/assembly";

@borsh
class Account {
  balance: u64 = 0;
}

type Scores = IterableMap<string, u32>;

function scores(name: string, score: u32): Scores {
  const map = new IterableMap<string, u32>();
  map.set(name, score);
  return map;
}

@contract
export class CollectionCases {
  first: u32 = 0;
  balances: FastMap<string, u64> = new FastMap<string, u64>();
  accounts: FastMap<string, Account> = new FastMap<string, Account>();
  list: Vector<Account> = new Vector<Account>();
  top: Scores = new IterableMap<string, u32>();
  other: Scores = new IterableMap<string, u32>();
  teams: FastMap<u8, Scores> = new FastMap<u8, Scores>();
  fasts: FastMap<u8, FastMap<u8, u8>> = new FastMap<u8, FastMap<u8, u8>>();
  deep: Vector<Vector<Vector<u8>>> = new Vector<Vector<Vector<u8>>>();
  ledgers: FastMap<u8, FastMap<u8, Account>> = new FastMap<u8, FastMap<u8, Account>>();

  @call
  credit_nested(): u64 {
    const ledger = this.ledgers.getOr(1, new FastMap<u8, Account>());
    const account = ledger.getOr(2, new Account());
    account.balance += 5;
    ledger.set(2, account);
    this.ledgers.set(1, ledger);
    return account.balance;
  }

  @call
  set_first(value: u32): void {
    this.first = value;
  }

  @call
  set_balance(name: string, balance: u64): void {
    this.balances.set(name, balance);
  }

  @view
  balance(name: string): u64 {
    return this.balances.getOr(name, 0);
  }

  @call
  open(name: string): void {
    this.accounts.set(name, new Account());
  }

  @call
  credit(name: string, stores: bool): u64 {
    const account = this.accounts.getOr(name, new Account());
    account.balance += 5;
    if (stores) this.accounts.set(name, account);
    return account.balance;
  }

  @view
  team(key: u8): string[] {
    return this.teams.getOr(key, new IterableMap<string, u32>()).keys();
  }

  @view
  tops(): string[][] {
    return [this.top.keys(), this.other.keys()];
  }

  @call
  set_team(key: u8, name: string): void {
    this.teams.set(key, scores(name, 1));
  }

  @call
  write_twice(key: u8): void {
    this.teams.get(key).unwrap().set("second", 2);
    this.teams.get(key).unwrap().set("third", 3);
  }

  @call
  copy_team(from: u8, to: u8): void {
    this.teams.set(to, this.teams.get(from).unwrap());
    this.teams.get(to).unwrap().set("only in the copy", 1);
  }

  @call
  swap_teams(a: u8, b: u8): void {
    const first = this.teams.get(a).unwrap();
    this.teams.set(a, this.teams.get(b).unwrap());
    this.teams.set(b, first);
  }

  @call
  set_top(name: string): void {
    this.top.set(name, 1);
  }

  @call
  assign_top(name: string): void {
    const fresh = scores(name, 1);
    this.top = fresh;
    fresh.set("later", 2);
  }

  @call
  empty_top(): void {
    this.top = new IterableMap<string, u32>();
  }

  @call
  copy_top(): void {
    this.other = this.top;
    this.other.set("only in the copy", 1);
  }

  @call
  use_replaced(): i32 {
    const old = this.top;
    this.top = new IterableMap<string, u32>();
    return old.size;
  }

  @call
  hold_two_items(): u64[] {
    this.list.push(new Account());
    this.list.push(new Account());
    const first = this.list[0];
    this.list[1].balance = 2;
    first.balance += 1;
    return [first.balance, this.list[0].balance, this.list[1].balance];
  }

  @call
  item(index: i32): u64 {
    return this.list[index].balance;
  }

  @call
  pop(): u64 {
    return this.list.pop().balance;
  }

  @call
  delete_and_list(name: string, reinserts: bool): string[] {
    this.top.delete(name);
    if (reinserts) this.top.set(name, 2);
    return this.top.keys();
  }

  @call
  clear_loose(): void {
    const loose = scores("a", 1);
    loose.clear();
    new Vector<u8>().clear();
  }

  @call
  forget_to_store(): void {
    this.teams.getOr(9, new IterableMap<string, u32>()).set("lost", 1);
  }

  @call
  move_fast(deletes: bool): u8 {
    const inner = new FastMap<u8, u8>();
    inner.set(1, 42);
    this.fasts.set(0, inner);
    if (deletes) this.fasts.delete(0);
    this.fasts.set(1, inner);
    return this.fasts.get(1).unwrap().getOr(1, 0);
  }

  @call
  fill_deep(): void {
    this.deep.push(new Vector<Vector<u8>>());
    this.deep[0].push(new Vector<u8>());
    this.deep[0][0].push(7);
  }

  @call
  clear_deep(): void {
    this.deep.clear();
  }
}
