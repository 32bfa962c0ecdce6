// Tests find their lines by the comments that start with "@".
import { Address, blockchain, callUntyped, crypto, FastMap, IterableMap } from "pchain-as/assembly";
import { log, serialize, storage, transaction, transfer, Vector } from "pchain-as/assembly";

@contractField
class Settings {
  limit: u32 = 7;
}

@borsh
class Point {
  x: i32 = 0;
  label: string = "";
}

function check(value: u32): void {
  assert(value < 10, `${value} is too large`); // @check
}

@contract
export class Lab {
  count: u8 = 0;
  settings: Settings = new Settings();
  points: Vector<Point> = new Vector<Point>();
  scores: FastMap<Address, u64> = new FastMap<Address, u64>();
  shelves: IterableMap<string, Vector<u32>> = new IterableMap<string, Vector<u32>>();

  @call
  checked(value: u32): void {
    log("before", "the check");
    check(value); // @calls-check
  }

  @call
  throws(text: string): void {
    throw new Error(text); // @throw
  }

  @call
  bare(): void {
    assert(this.count > 0); // @bare
  }

  @call
  bump(by: u8): u8 {
    this.count += by; // @bump
    return this.count;
  }

  @view
  point(index: i32): Point {
    return this.points[index]; // @index
  }

  @call
  relay(next: Address, depth: u32): void {
    this.count += 1;
    if (depth == 0) check(99); // @relay-end
    callUntyped(next, "relay", [serialize(next), serialize(depth - 1)]); // @relay
  }

  @call
  forward(next: Address, by: u8): void {
    callUntyped(next, "bump", [serialize(by)], 3);
    transfer(transaction.callingAccount(), 2);
  }

  @call
  chatty(value: u32): void {
    console.log(`value ${value}, count ${this.count}`); // @print
    this.count += 1;
    check(value);
  }

  @call
  fill(shelf: string, point: Point): void {
    this.points.push(point);
    this.scores.set(transaction.callingAccount(), 5);
    const items = new Vector<u32>();
    items.push(11);
    this.shelves.set(shelf, items);
    this.settings.limit = 8;
    storage.set("raw", crypto.sha256(shelf));
    log("filled", shelf);
  }

  @call
  erase(): void {
    storage.set("raw", "");
    this.scores.delete(transaction.callingAccount());
  }

  @call
  spin(rounds: u32): u32 {
    let total: u32 = 0;
    for (let round: u32 = 0; round < rounds; round++) total ^= round;
    return total;
  }

  @call
  context(): string {
    return `${transaction.callingAccount()} ${blockchain.blockNumber()} ${blockchain.timestamp()}`;
  }

  @view
  address(): u32 {
    return this.settings.limit;
  }

  @view
  then(): u32 {
    return 1;
  }
}
