// What JavaScript has no word on: where the library must fail, and what packages get.
import { beforeAll, describe, expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { deploy, FAILS, project } from "../support/contracts.js";

const PACKAGE = `
export function greet(name: string): string { return "Hi {n}".replaceAll("{n}", name); }
export function parse(text: string, radix: i32): i32 { return i32.parse(text, radix); }
export function lowBits(value: i32): string {
  const bytes = new Uint8Array(2).fill(value);
  bytes.set([value + 1], 1);
  return bytes.join();
}
export function regrown(how: i32): i32[] {
  const items = [1, 2, 3];
  if (how == 0) items.pop();
  if (how == 1) items.length = 2;
  if (how == 2) items.splice(2);
  items[3] = 4;
  return items;
}
export function brighter(level: u8): string {
  const levels = new Uint8ClampedArray(3).fill(level);
  levels[0] += 5;
  levels[1]++;
  unchecked(--levels[2]);
  return levels.join();
}
export function unfilled(): string[] { return new Array<string>(2); }
export class Pair {
  @operator("[]") checked(index: i32): i32 { assert(index < 2); return 1; }
  @inline @operator("{}") bare(index: i32): i32 { return 2; }
}`;

const SOURCE = `
import { Address, FastMap, u128, wrapping } from "pchain-as/assembly";
import { brighter, greet, lowBits, Pair, parse, regrown, unfilled } from "plain";

class Bytes extends Uint8Array {}
class Row extends Array<i32> { label: i32 = 0; }
enum Color { Red, Green }
class Counter { count: i32 = 0; }
class Own { @operator("{}") bare(index: i32): i32 { return index; } }

@contract
export class Safety {
  members: FastMap<u32, u64> = new FastMap<u32, u64>();

  @view member(name: string): bool {
    const greeting = greet(name);
    return this.members.get(1).isSome && greeting.length > 0;
  }
  @view greet(name: string): string { return greet(name); }
  @view parse(text: string, radix: i32): i32 { return parse(text, radix); }
  @view low_bits(value: i32): string { return lowBits(value); }
  @view regrown(how: i32): i32[] { return regrown(how); }

  @view unchecked_use(how: i32, index: i32): i32 {
    const items = [1, 2];
    const fixed: StaticArray<i32> = [1, 2];
    const bytes = new Bytes(2).fill(1);
    switch (how) {
      case 0: return unchecked(items[index]);
      case 1: return unchecked(fixed[index]);
      case 2: return unchecked(bytes[index]);
      case 3: return unchecked((items[index] = 1));
      case 4: return unchecked((fixed[index] = 1));
      case 5: unchecked((bytes[index] = 1)); return 1;
      case 6: return unchecked(fixed[index]++);
      case 7: unchecked((bytes[index] += 1)); return 1;
      default: return unchecked(new Pair()[index]);
    }
  }
  @view own_operator(): i32 { return unchecked(new Own()[7]); }

  @view stored(how: i32, value: i32): i32 {
    const bytes = new Bytes(1);
    if (how == 0) bytes.fill(value);
    if (how == 1) bytes.set([value]);
    if (how == 2) bytes.set(new Int16Array(1).fill(value));
    if (how == 3) unchecked((bytes[0] = value));
    return bytes[0];
  }
  @view wrapped(value: i32): string {
    const bytes = wrapping(new Uint8Array(2).fill(value));
    bytes.set([<u8>(value + 1)], 1);
    return bytes.join();
  }

  @view hole(how: i32): i32 {
    const counters = new StaticArray<Counter>(2);
    if (how == 0) counters.forEach((counter) => { counter.count = 7; });
    if (how == 1) counters.sort((a, b) => a.count - b.count);
    if (how == 2) return counters.reduceRight((sum, counter) => sum + counter.count, 0);
    if (how == 3) return unfilled().pop().length;
    if (how == 4) return unfilled().shift().length;
    return 0;
  }
  @view filled_by_callbacks(): i32[] {
    const counters = new StaticArray<Counter>(2);
    const made = counters.map<Counter>((_, index) => ({ count: index }));
    counters.forEach((_, index, all) => { all[index] = { count: made[index].count + 5 }; });
    return counters.map<i32>((counter) => counter.count);
  }
  @view search_holes(value: u128): i32 { return new StaticArray<u128>(2).indexOf(value); }

  @view flat_overflow(): i32 {
    return new Array<u8[] | null>(1 << 12).fill(new Array<u8>(1 << 20)).map<u8[]>((part) => part!).flat().length;
  }

  @view clamped(level: u8): string {
    const levels = new Uint8ClampedArray(2).fill(level);
    levels[0] += 5;
    levels[1]++;
    return levels.join() + " " + brighter(level);
  }

  @view clamp(level: u32): u8 {
    const levels = new Uint8ClampedArray(1);
    levels[0] = level;
    return levels[0];
  }

  @view other_items(amounts: u128[], owners: Address[]): string[] {
    const row = new Row();
    row.push(4);
    const rows = [row, row].flat();
    const gaps: Array<i32[] | null> = [[1], null, [2]];
    return [
      amounts.sort().join(),
      owners.sort().join(),
      [Color.Green, Color.Red].sort().join(),
      [true, false].sort().join(),
      rows.join() + rows.label.toString(),
      gaps.flat()!.join() + gaps.join(";"),
    ];
  }

  @view cases(first: i32, count: i32): string[] {
    const points = new Array<i32>(count);
    for (let index = 0; index < count; index++) points[index] = first + index;
    const text = points.map<string>((point) => String.fromCodePoint(point)).join(" ");
    return [text.toLowerCase(), text.toUpperCase()];
  }
  @view lower(text: string): string { return text.toLowerCase(); }
}`;

let contract;
beforeAll(async () => {
  const manifest = JSON.stringify({ name: "plain" });
  contract = await deploy(
    project({
      "index.ts": SOURCE,
      "node_modules/plain/package.json": manifest,
      "node_modules/plain/index.ts": PACKAGE,
    }),
  );
});

describe("a package", () => {
  test("gets the mended routines", () => {
    expect(contract.view("greet", "Alexandria Smith-Jones")).toBe("Hi Alexandria Smith-Jones");
    expect(contract.view("member", "\u0101".repeat(200))).toBe(false);
  });

  test("keeps the low bits of what it puts in a typed array, as JavaScript does", () => {
    expect(contract.view("low_bits", 300)).toBe(Uint8Array.of(300, 301).join());
  });

  test("never sees removed items come back", () => {
    for (const how of [0, 1, 2]) expect(contract.view("regrown", how)).toEqual([1, 2, 0, 4]);
  });

  test("parses integers as parseInt does, with 0 for NaN", () => {
    const texts = [
      "",
      "   ",
      " -12",
      "+7x",
      "12\t",
      "12\n",
      "1 2",
      "0x1f",
      "0X",
      "zZ",
      "-",
      "1@",
      "1[",
    ];
    for (const text of texts) {
      for (const radix of [0, 1, 2, 10, 16, 36, 37]) {
        expect(contract.view("parse", text, radix), `${text} ${radix}`).toBe(
          parseInt(text, radix) || 0,
        );
      }
    }
    expect(["0b11", "0o17"].map((text) => contract.view("parse", text, 0))).toEqual([3, 15]);
  });
});

test("unchecked(…) takes no check away", () => {
  for (let how = 0; how <= 8; how++) {
    const results = [0, 5].map((index) => contract.view("unchecked_use", how, index));
    expect(results, `use ${how}`).toEqual([1, FAILS]);
  }
  expect(contract.view("own_operator")).toBe(7);
});

test("a typed array takes only what fits, unless the code says otherwise", () => {
  for (let how = 0; how <= 3; how++) {
    const results = [255, 256, -1].map((value) => contract.view("stored", how, value));
    expect(results, `way ${how}`).toEqual([255, FAILS, FAILS]);
  }
  expect(contract.view("wrapped", 300)).toBe("44,45");
});

test("a constant that does not fit a typed array is a build error", async () => {
  const source = "@contract export class C { @view f(): void { new Uint8Array(1).fill(300); } }";
  await expect(compile(project(source))).rejects.toThrow("300 is out of range for u8");
});

test("a place that was never filled is not taken for an object", () => {
  for (let how = 0; how <= 4; how++) expect(contract.view("hole", how), `way ${how}`).toBe(FAILS);
  // The first bytes of memory spell this number.
  expect(contract.view("search_holes", 12n)).toBe(-1);
});

test("a callback that ignores its item may fill the places", () => {
  expect(contract.view("filled_by_callbacks")).toEqual([5, 6]);
});

test("an item of a clamped array can be updated", () => {
  expect(contract.view("clamped", 10)).toBe("15,11 15,11,9");
});

test("a clamped array never takes a large number for a negative one", () => {
  expect([300, 2 ** 31].map((level) => contract.view("clamp", level))).toEqual([255, FAILS]);
});

test("sort, join and flat take the SDK's types, enums, subclasses and nulls", () => {
  const [low, high] = ["A", "g"].map((first) => first.padEnd(43, "A"));
  expect(contract.view("other_items", [2n ** 64n, 9n, 10n], [high, low])).toEqual([
    `9,10,${2n ** 64n}`,
    `${low},${high}`,
    "0,1",
    "false,true",
    "4,40",
    "1,21;;2",
  ]);
});

test("flat() fails if the lengths add up to 2^32", () => {
  expect(contract.view("flat_overflow")).toBe(FAILS);
});

describe("case", () => {
  // The tables are of Unicode 17. Under another version only alphabets that have long been stable agree.
  const ranges =
    process.versions.unicode === "17.0"
      ? [
          [0, 0x2e00],
          [0xa640, 0xac00],
          [0xfb00, 0x11900],
          [0x16e00, 0x16f00],
          [0x1e900, 0x1ea00],
        ]
      : [
          [0, 0x180],
          [0x370, 0x530],
          [0x1e00, 0x2000],
        ];

  test("every letter maps as in JavaScript", () => {
    for (const [start, end] of ranges) {
      for (let first = start; first < end; first += 0x800) {
        const count = Math.min(0x800, end - first);
        const text = Array.from({ length: count }, (_, at) =>
          String.fromCodePoint(first + at),
        ).join(" ");
        expect(contract.view("cases", first, count)).toEqual([
          text.toLowerCase(),
          text.toUpperCase(),
        ]);
      }
    }
  });

  test("any neighbour of a sigma has the effect that it has in JavaScript", () => {
    for (const [start, end] of ranges) {
      const points = Array.from({ length: end - start }, (_, at) => start + at).filter(
        (point) => point % 17 === 0,
      );
      const text = points
        .map((point) => "A#Σ #Σ AΣ# AΣ#A ".split("#").join(String.fromCodePoint(point)))
        .join("");
      expect(contract.view("lower", text)).toBe(text.toLowerCase());
    }
  });
});

test("the case tables are ready for top-level code, and expanding them costs no gas", async () => {
  const cases = await deploy(
    project(`
      const SHOUTED = "é".toUpperCase();
      @contract export class Cases {
        @view shouted(): string { return SHOUTED; }
        @call lower(text: string): string { return text.toLowerCase(); }
      }`),
  );
  expect(cases.view("shouted")).toBe("É");
  const gasFor = (text) => {
    expect(cases.call("lower", text)).toBe(text.toLowerCase());
    return Number(cases.outcome.gasUsed);
  };
  // Expanding a table takes tens of thousands.
  expect(gasFor("É") - gasFor("EE")).toBeLessThan(3000);
});
