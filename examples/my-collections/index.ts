import { Address, Cacher, FastMap, IterableMap, Option, Vector } from "pchain-as/assembly";

/** Each collection reads and writes only the entries that a call touches. */
@contract
export class MyCollections {
  lazy_cat: Cacher<string> = new Cacher<string>();
  pretty_numbers: Vector<i32> = new Vector<i32>();
  address_resolver: FastMap<Address, string> = new FastMap<Address, string>();
  prices: IterableMap<string, u32> = new IterableMap<string, u32>();

  @view
  meow(): string {
    return this.lazy_cat.get().toUpperCase();
  }

  @call
  feed(data: string): void {
    this.lazy_cat.set(data);
  }

  @view
  pick(index: u64): Option<i32> {
    if (index >= <u64>this.pretty_numbers.length) return Option.none<i32>();
    return Option.some<i32>(this.pretty_numbers[<i32>index]);
  }

  /** Returns the new length. */
  @call
  push(num: i32): u64 {
    return this.pretty_numbers.push(num);
  }

  @view
  resolve(address: Address): Option<string> {
    return this.address_resolver.get(address);
  }

  @call
  add_record(address: Address, name: string): void {
    this.address_resolver.set(address, name);
  }

  @view
  price(item: string): Option<u32> {
    return this.prices.get(item);
  }

  @call
  set_price(item: string, price: u32): void {
    this.prices.set(item, price);
  }

  @view
  total_price(): u32 {
    let total: u32 = 0;
    for (const price of this.prices.values()) total += price;
    return total;
  }
}
