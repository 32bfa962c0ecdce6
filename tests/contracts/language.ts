import { Address, transaction, u128, wrapping } from "pchain-as/assembly";

const MILLION: u64 = 1000 * 1000;

abstract class Shape {
  abstract area(): u32;
}

class Square extends Shape {
  constructor(public side: u32) {
    super();
  }

  area(): u32 {
    return this.side * this.side;
  }
}

class Line extends Shape {
  area(): u32 {
    return 0;
  }
}

class Tally {
  calls: i32 = 0;
}

const tally = new Tally();
const square = new Square(1);

function next(): i32 {
  return tally.calls++;
}

function counted(): Square {
  tally.calls++;
  return square;
}

const self = (): Address => transaction.currentAccount();

interface Named {
  name(): string;
}

function greet(named: Named): string {
  return `Hello, ${named.name()}`;
}

@contract
export class Language implements Named {
  name(): string {
    return "Language";
  }

  @view
  through_interface(): string {
    return `${greet(this)} at ${self()}`;
  }

  @view
  wide_shifts(n: u32): u128[] {
    const q64: u128 = 1 << 64;
    return [q64, (1 << 64) - 1, u128.from(3) * (1 << 32), 1 << n];
  }

  @view
  shift(value: u8, count: i32): u8[] {
    let right = value;
    right >>= count;
    return [value << count, right, <u8>(1 << count)];
  }

  @view
  wide_shift_by(count: i32): u128 {
    return u128.One << count;
  }

  @view
  order(a: u64, b: i32, c: u8): bool[] {
    return [a < b, a <= b, a > b, a >= b, b < a, c <= b, 1 + 1 < c];
  }

  @view
  wide_on_the_right(a: u64, b: u128): u128[] {
    return [a * b, a < b ? 1 : 0, min(b, a), max(u128.from(a), b), abs(b)];
  }

  @view
  signs(a: u32, b: i32): i64[] {
    return [-a, abs(b)];
  }

  @view
  truthy(text: string | null): string[] {
    const seen = [text ? "true" : "false", text || "other"];
    if (text !== null) seen.push(`${text.length}`);
    if (text === null) return seen;
    assert(text, "empty");
    return seen.concat([text.toString()]);
  }

  @view
  narrowed(address: Address | null): i32 {
    if (address !== null) return address.length;
    return 0;
  }

  @view
  store_byte(value: i32): u8 {
    const bytes = new Uint8Array(1);
    bytes[0] = value;
    return bytes[0];
  }

  @view
  sorted(values: i32[]): i32[] {
    return values.sort();
  }

  @view
  grow(index: i32, length: i32): u8[] {
    const items: u8[] = [5, 6];
    items.pop();
    items[index] = 9;
    items.length = length;
    return items;
  }

  @view
  to_unsigned(value: i64): u64 {
    return value;
  }

  @view
  to_signed(value: u32): i32 {
    return value;
  }

  @view
  cast(value: i64): u64 {
    return <u64>value;
  }

  @view
  mixed_sum(balance: u64, change: i32): u64 {
    return balance + change;
  }

  @view
  mixed_equal(a: u32, b: i32): bool {
    return a == b;
  }

  @view
  mask(value: u32, other: i32): u32 {
    return (value & -8) ^ other;
  }

  @view
  constants(): u64[] {
    const largest = 18446744073709551615;
    return [MILLION * MILLION, largest, 2 ** 10, 1_000];
  }

  @view
  wrapping_is_lexical(side: u32): u32 {
    return wrapping(new Square(side).area() - 2);
  }

  @view
  library_wraps(values: i32[]): i32 {
    // The default comparator and the hash of a Set both overflow on purpose.
    const set = new Set<i32>();
    for (const value of values.sort()) set.add(value);
    return set.size;
  }

  @view
  updates_once(): i32[] {
    const items = [10, 20, 30, 40];
    items[next()] += 1;
    items[next()]++;
    const before = items[next()]--;
    counted().side *= 5;
    ++counted().side;
    return [items[0], items[1], items[2], items[3], before, <i32>square.side, tally.calls];
  }

  @view
  loop(values: u8[]): u32 {
    let sum: u32 = 0;
    for (const value of values) {
      if (value == 1) continue;
      if (value == 9) break;
      for (const factor of [1, 10]) sum += value * factor;
    }
    return sum;
  }

  @view
  virtual(side: u32): u32[] {
    const shapes: Shape[] = [new Square(side), new Line()];
    return [shapes[0].area(), shapes[1].area(), u32(shapes[1] instanceof Square)];
  }

  @view
  item(values: u8[], index: i32): u8 {
    return values[index];
  }

  @view
  guarded(value: u32): u32 {
    assert(value != 1, "one is refused");
    if (value == 2) throw new Error("two is refused");
    console.log(`got ${value}`);
    return value;
  }

  @view
  large(size: i32): i32 {
    const bytes = new Uint8Array(size);
    bytes[size - 1] = 7;
    return "ab".repeat(size).length + bytes[size - 1];
  }
}
