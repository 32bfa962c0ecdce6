// Code that must both build and be clean in an editor.
import { Address, FastMap, FixedBytes, i128, Option, Result } from "pchain-as/assembly";
import { transaction, u128, u256, Vector, wrapping } from "pchain-as/assembly";

const ONE_TOKEN: u128 = 1_000_000_000_000_000_000;

@borsh
class Payment {
  constructor(
    public to: Address,
    public amount: u128,
  ) {}
}

function lowBits<T>(value: T): u64 {
  return value instanceof u128 ? value.lo : 0;
}

@contract
export class WideToken {
  supply: u128 = 0;
  balances: FastMap<Address, u128> = new FastMap<Address, u128>();
  payments: Vector<Payment> = new Vector<Payment>();

  @call
  mint(tokens: u64): void {
    const caller = transaction.callingAccount();
    this.supply += ONE_TOKEN * tokens;
    this.balances.set(caller, this.balances.getOr(caller, 0) + tokens * ONE_TOKEN);
  }

  @call
  pay(to: Address, amount: u128): void {
    const from = transaction.callingAccount();
    const held = this.balances.get(from).unwrapOr(u128.Zero);
    assert(amount > 0 && amount <= held && to != from, `Cannot pay ${amount}`);
    const fee = max((amount * 3) / 1000, 1);
    this.balances.set(from, held - amount);
    this.balances.set(to, this.balances.getOr(to, 0) + amount - fee);
    this.supply -= fee;
    this.payments.push(new Payment(to, amount));
  }

  @view
  paid(): u128 {
    let total: u128 = 0;
    for (const payment of this.payments) total += payment.amount;
    return total;
  }

  @view
  operators(a: u128, b: i128, c: u256, n: u64): string {
    a = ((((a + n) % 7 ** 2) << 3) >> 1) >>> 1;
    a = (a & 0xff) | (a ^ ~a);
    a *= 2;
    a /= <u128>n;
    a %= n as u128;
    a **= 2;
    a <<= 1;
    a |= 1;
    a++;
    --a;
    b = abs(-b) - min(b, -5) + i128.Min / 2;
    c = wrapping(c * c - u256.Max);
    const isOrdered: bool = a >= n && n < a && b != 0 && c == u256.One;
    return (a * a).sqrt().toString(16) + `${(b + 1).toI64()} ${c.hi2} ${isOrdered}`;
  }

  @view
  members(a: u128, maybe: u128 | null): Result<u128, string> {
    const made = new u128(a.lo, a.hi).add(lowBits(a)).mulDiv(u128.fromString("ff", 16), 3);
    if (maybe !== null && !made.isZero() && made.lt(maybe))
      return Result.ok<u128, string>(maybe - 1);
    return Result.err<u128, string>(Option.some<u128>(5).unwrap().toBytes().toString());
  }

  @view
  loops(bytes: Uint8Array, amounts: u128[], text: string): u128 {
    const fixed: StaticArray<u32> = [1, 2];
    let total = amounts.map<u128>((x) => x * 2).reduce<u128>((sum, x) => sum + x, 0);
    for (const amount of amounts.sort((x, y) => (x < y ? -1 : i32(x > y)))) total += amount;
    for (const byte of bytes) total += byte;
    for (const word of new Uint32Array(2)) total += word;
    for (const item of fixed) total += item;
    return text.includes("a", 1) || text.startsWith("a", 1) || text.endsWith("a", 1) ? total : 0;
  }

  @view
  ordered(a: Address, b: Address | null, hash: FixedBytes<32>): bool {
    return b != null && a < b && hash >= new FixedBytes<32>();
  }
}
