import {
  Address,
  blockchain,
  callUntyped,
  FastMap,
  log,
  Option,
  transaction,
  u128,
} from "pchain-as/assembly";

@borsh
class Order {
  owner: Address = new Address();
  amounts: u64[] = [];
}

/** A contract that shows what it was given and what it can see of its block. */
@contract
export class Probe {
  count: u32 = 0;
  links: FastMap<u32, u32> = new FastMap<u32, u32>();

  @call
  add(): u32 {
    this.count += 1;
    return this.count;
  }

  @view
  total(): u32 {
    return this.count;
  }

  @call
  link(from: u32, to: u32): void {
    this.links.set(from, to);
  }

  /** Each key that it reads comes from the value before. */
  @call
  follow(start: u32): u32 {
    let at = start;
    while (this.links.has(at)) at = this.links.getOr(at, 0);
    return at;
  }

  @call
  static add_to(other: Address): void {
    callUntyped(other, "add", []);
  }

  @call
  static height(): u64 {
    return blockchain.blockNumber();
  }

  @call
  static time(): u32 {
    return blockchain.timestamp();
  }

  @call
  static parent(): Uint8Array {
    return blockchain.prevBlockHash();
  }

  @call
  static paid(): u64 {
    return transaction.amount();
  }

  @view
  static say(text: string): string {
    log("said", text);
    return text;
  }

  @view
  static wide(value: u128): u128 {
    return value;
  }

  @view
  static mixed(delta: i32, isOn: bool, maybe: Option<u8>, data: Uint8Array, who: Address): Address {
    return delta == -5 && isOn && !maybe.isSome && data.length == 2 ? who : new Address();
  }

  @view
  static order(order: Order): Order {
    return order;
  }

  @call
  static fail(): void {
    throw new Error("no");
  }

  @call
  static spin(): void {
    let turns: u64 = 1;
    while (turns != 0) turns = turns + 1;
  }
}
