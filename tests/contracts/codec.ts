import { Address, FixedBytes, i128, Option, Result, u128, u256 } from "pchain-as/assembly";
import { base64, base64url, deserialize, serialize, utf8 } from "pchain-as/assembly";

enum Suit {
  Clubs,
  Hearts,
  Spades,
}

@borsh
class Integers {
  u8: u8 = 0;
  i8: i8 = 0;
  u16: u16 = 0;
  i16: i16 = 0;
  u32: u32 = 0;
  i32: i32 = 0;
  u64: u64 = 0;
  i64: i64 = 0;
  u128: u128 = 0;
  i128: i128 = 0;
  u256: u256 = 0;
}

@borsh
class Pair<A, B> {
  constructor(
    public readonly first: A,
    private second: B,
  ) {}
}

@borsh
class Tree {
  label: string = "";
  children: Tree[] = [];
  sibling: Tree | null = null;
}

@borsh
class Everything {
  flag: bool = false;
  bytes: Uint8Array = new Uint8Array(0);
  address: Address = new Address();
  hash: FixedBytes<20> = new FixedBytes<20>();
  suits: Suit[] = [];
  grid: i16[][] = [];
  maybe: Option<Option<u64>> = Option.none<Option<u64>>();
  name: string | null = null;
  outcome: Result<Suit, string> = Result.ok<Suit, string>(Suit.Clubs);
  pair: Pair<u8, Pair<string, bool>> | null = null;
  byName: Map<string, u8[]> = new Map<string, u8[]>();
  byAddress: Map<Address, Map<i32, bool>> = new Map<Address, Map<i32, bool>>();
  amounts: Set<i128> = new Set<i128>();
}

@contract
export class Codec {
  @view
  integers(value: Integers): Integers {
    return value;
  }

  @view
  everything(value: Everything): Everything {
    return value;
  }

  @view
  tree(value: Tree): Tree {
    return value;
  }

  @view
  text(value: string): string {
    return value;
  }

  @view
  flag(value: bool): bool {
    return value;
  }

  @view
  suit(value: Suit): Suit {
    return value;
  }

  @view
  option(value: Option<u64>): Option<u64> {
    return value;
  }

  @view
  result(value: Result<u8, string>): Result<u8, string> {
    return value;
  }

  @view
  list(value: u64[]): u64[] {
    return value;
  }

  @view
  bytes(value: Uint8Array): Uint8Array {
    return value;
  }

  @view
  set(value: Set<i16>): Set<i16> {
    return value;
  }

  @view
  nothing(): void {}

  @view
  two(a: u8, b: u8): u8[] {
    return [b, a];
  }

  @view
  code_units(value: string): u16[] {
    const units: u16[] = [];
    for (let index = 0; index < value.length; index++) units.push(<u16>value.charCodeAt(index));
    return units;
  }

  @view
  from_code_units(units: i32[]): string {
    return String.fromCharCodes(units);
  }

  @view
  decode_text(bytes: Uint8Array): string {
    return utf8.decode(bytes);
  }

  @view
  decode_u32(bytes: Uint8Array): u32 {
    return deserialize<u32>(bytes);
  }

  @view
  inferred_enum(): Uint8Array {
    const suit = Suit.Spades;
    return serialize(Option.some(suit));
  }

  @view
  cast_enum(value: i32): Suit {
    return <Suit>value;
  }

  @view
  sort(names: string[], numbers: i32[]): Pair<Set<string>, Map<i32, u8>> {
    const set = new Set<string>();
    const map = new Map<i32, u8>();
    for (const name of names) set.add(name);
    for (const number of numbers) map.set(number, 1);
    return new Pair<Set<string>, Map<i32, u8>>(set, map);
  }

  @view
  count_distinct(addresses: Address[]): i32 {
    const set = new Set<Address>();
    for (const address of addresses) set.add(address);
    return set.size;
  }

  @view
  compare(a: Address | null, b: Address | null, c: Address): bool[] {
    return [a == b, a != b, a == null, b != null, a == c, c == b, c == null];
  }

  @view
  options_equal(a: Option<u64>, b: Option<u64>): bool {
    return a == b;
  }

  @view
  address_text(address: Address): string {
    return `${address}`;
  }

  @view
  parse_address(text: string): Address {
    return Address.fromString(text);
  }

  @view
  fixed(bytes: Uint8Array): FixedBytes<3> {
    return FixedBytes.from<3>(bytes);
  }

  @view
  to_base64(bytes: Uint8Array): string[] {
    return [base64.encode(bytes), base64url.encode(bytes)];
  }

  @view
  from_base64(text: string, url: bool): Uint8Array {
    return url ? base64url.decode(text) : base64.decode(text);
  }

  @view
  format(a: u64, b: i64, c: i32, d: u8, radix: i32): string {
    return `${a} ${b} ${c} ${d} ${b.toString(radix)} ${true}`;
  }
}
