// Without its types and decorators this is JavaScript, and each view gives the same there.
const fee: i32 = 1000;

class Item {
  constructor(
    public rank: u32,
    public name: string,
  ) {}
}

class Base {
  bonus: i32 = 7;
  scale(x: i32): i32 {
    return x * 2;
  }
}

class Shop extends Base {
  private tax: i32 = 3;
  defaults: i32[] = [1, 2].map((x) => x + this.tax);
  prices: i32[];
  constructor(items: i32[], extra: i32) {
    super();
    this.prices = items.map((x) => x + this.tax + this.bonus + extra++);
    this.tax = extra;
  }
  scale(x: i32): i32 {
    return x * 3;
  }
  both(): i32[] {
    return this.prices.map((x) => super.scale(x) * 100 + this.scale(x) + this.tax);
  }
  static rate: i32 = 5;
  static rated(items: i32[], by: i32): i32[] {
    return items.map((x) => x * Shop.rate + by);
  }
}

class Bag<T> {
  constructor(public items: T[]) {}
  without(other: T): T[] {
    return this.items.filter((item, index) => item != other && this.items.indexOf(item) == index);
  }
}

function countOf<T>(items: T[], wanted: T): i32 {
  let count = 0;
  items.forEach((item) => {
    if (item == wanted) count++;
  });
  return count;
}

function walk(items: i32[], depth: i32): i32 {
  let sum = depth;
  items.forEach((x) => {
    sum += x;
    if (depth > 0) sum += walk(items.slice(1), depth - 1) * depth;
    sum += depth;
  });
  return sum + depth;
}

function sortedDeeply(items: i32[], depth: i32): i32 {
  const sign = depth % 2 == 0 ? 1 : -1;
  const inner = (): i32 => 0;
  return items
    .slice()
    .sort((a, b) => (depth > 0 ? sortedDeeply(items, depth - 1) * 0 : inner()) + (a - b) * sign)[0];
}

function isEven(x: i32): bool {
  return x % 2 == 0;
}

class Inlined {
  step: i32 = 2;
  @inline
  shifted(items: i32[], by: i32): i32[] {
    return items.map((x) => x + by++ + this.step);
  }
}

@contract
export class Callbacks {
  limit: i32 = 4;

  @view
  reads(items: i32[], n: i32): i32[] {
    const twice = n * 2;
    const three = 3;
    return [
      items.filter((x) => x > n).length,
      items.findIndex((x) => x == twice),
      items.findLastIndex((x, index) => x + index > twice + three),
      items.some((x) => x == n) ? 1 : 0,
      items.filter((x) => x & 6).length,
      items.map((x) => "a".repeat(x % 2)).findIndex((text) => text),
      items.every((x) => x != twice) ? 1 : 0,
      items.reduce((sum, x) => sum * 2 + x + n, 0),
      items.reduceRight((sum, x, index, all) => sum * 2 + x + all[index] + n, n),
    ].concat(items.map((x) => x + twice));
  }

  @view
  assigns(items: i32[], n: i32): i32[] {
    let total = 0;
    let calls = 0;
    let seen = false;
    items.forEach((x) => (total += x));
    const index = items.findIndex((x) => {
      calls++;
      if (x < n) return false;
      seen = true;
      return ++n > 5;
    });
    return [total, calls, index, n, seen ? 1 : 0];
  }

  @view
  order(items: i32[], n: i32): i32[] {
    const chained = items.filter((x) => x > n--).map((x) => x + n);
    const folded = items.reduce((sum, x) => sum + x * n++, (n = 3));
    n += items.map((x) => (n = x)).length;
    return chained.concat([folded, n + items.reduce((sum, x) => sum + (n += x), 0) + n]);
  }

  @view
  nested(items: i32[], n: i32): i32[] {
    let steps = 0;
    const rows = items.map((a) => {
      let own = a;
      const row = items.map((b) => items.filter((c) => ++steps > 0 && (own += c) > b + n).length);
      steps += 100;
      return row.reduce((sum, x) => sum + x * own, a + this.limit);
    });
    return rows.concat([steps]);
  }

  @view
  recursion(items: i32[], n: i32): i32[] {
    return [walk(items, n % 3), sortedDeeply(items.slice(0, 3).concat([n]), 2)];
  }

  @view
  loops(items: i32[], n: i32): i32[] {
    const found: i32[] = [];
    for (let i = 0; i < 9; i++) {
      items.forEach((x) => {
        if (x == i) i++;
        found.push(i);
      });
    }
    for (const item of items) found.push(items.filter((x) => x < item).length);
    while (items.some((x) => x > n)) n++;
    return found.concat([n]);
  }

  @view
  shadows(items: i32[], n: i32): i32[] {
    let result = items.map((x) => x + fee);
    if (n >= 0) {
      const fee = n;
      result = result.concat(items.map((x) => x + fee));
      result = result.concat(items.map((x) => [x].map((y) => y + fee)[0]));
    }
    items.forEach((n) => result.push(++n + n));
    items.forEach((x) => {
      let n = x;
      n += 1;
      result.push(n);
    });
    items.forEach(function (x) {
      // eslint-disable-next-line no-var
      var result = x;
      n += result;
    });
    return result.concat([n]);
  }

  @view
  classes(items: i32[], n: i32): i32[] {
    const shop = new Shop(items, n);
    return shop
      .both()
      .concat(shop.defaults)
      .concat(Shop.rated(items, n))
      .concat(new Inlined().shifted(items, n))
      .concat(new Bag<i32>(items).without(n))
      .concat(items.filter((x) => this.isSmall(x) || x == this.limit));
  }

  @view
  generics(items: i32[], n: i32): i32[] {
    const names = items.map((x) => `#${x}`);
    const long = items.map((x) => <u64>x);
    return [countOf(items, n), countOf(names, `#${n}`), countOf(long, <u64>n)];
  }

  @view
  inference(items: i32[], n: i32): i32[] {
    type Count = i32;
    const half = (x: i32) => x / 1;
    const odd = (x: i32): bool => x % 2 == 1;
    const named = items.map((x) => {
      if (x == n) return null;
      const name = `item ${x}`;
      return new Item(x, name);
    });
    const sizes = named.map((item) => {
      if (!item) return 0;
      for (const part of item.name.split(" ")) if (part.length < 4) return part.length + n;
      return -1;
    });
    const listed = items.reduce((list: Count[], x) => list.concat([x + n]), []);
    return sizes
      .concat(listed)
      .concat(items.filter(isEven).map(half))
      .concat(items.filter(odd).map(() => n));
  }

  @view
  sorts(items: i32[], n: i32): i32[] {
    const byRank = items
      .map((x, index) => new Item(x % 3, "x".repeat(index)))
      .sort((a, b) => a.rank - b.rank || b.name.length - a.name.length);
    const long = items.map((x) => <u64>x).sort((a, b) => (n > 3 ? a - b : b - a));
    return byRank.map((item) => item.name.length).concat(long.map((x) => <i32>x));
  }

  @view
  bytes(items: i32[], n: i32): i32[] {
    const bytes = new Uint8Array(items.length);
    items.forEach((x, index) => (bytes[index] = <u8>x));
    let last: u8 = 0;
    bytes.forEach((byte) => (last = byte));
    const larger = bytes.map((byte) => byte + last).filter((byte) => byte > n);
    return [last, larger.length, larger.reduce((sum, byte) => sum + byte + n, 0)];
  }

  @view
  nullable(items: i32[], n: i32): i32[] {
    let best: Item | null = null;
    const floor: Item | null = n > 2 ? new Item(n, "") : null;
    if (floor == null) return [];
    items.forEach((x) => {
      if (x < <i32>floor.rank) return;
      if (best == null || x > <i32>best.rank) best = new Item(x, "");
    });
    return [best ? <i32>best.rank : -1];
  }

  isSmall(x: i32): bool {
    return x < this.limit - 2;
  }
}
