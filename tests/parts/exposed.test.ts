import { describe, expect, test } from "vitest";
import { deploy, FAILS, project } from "../support/contracts.js";

describe("exposed parts", async () => {
  const contract = await deploy(
    project({
      "parts.ts": `import { Vector } from "pchain-as/assembly";
@contractField export class Counter {
  private n: u32 = 0;
  @call bump(): u32 { return ++this.n; }
  @view count(): u32 { return this.n; }
}
@contractField export class Box<T> {
  items: Vector<T> = new Vector<T>();
  @expose private counter: Counter = new Counter();
  @call put(item: T): void { this.items.push(item); this.counter.bump(); }
}
@contractField export class Hidden {
  @expose counter: Counter = new Counter();
  @call secret(): void {}
}`,
      "index.ts": `import { Box, Counter, Hidden } from "./parts";
type Words = Box<string>;
class Base { @expose protected box: Words = new Box<string>(); }
@contract class C extends Base {
  spare: Counter = new Counter();
  hidden: Hidden = new Hidden();
  @call bump_others(): u32 { this.hidden.counter.bump(); return this.spare.bump(); }
}`,
    }),
  );

  test("come after the contract's own methods, as deep as @expose goes", () => {
    expect(contract.abi.methods.map(({ name }) => name)).toEqual([
      "bump_others",
      "put",
      "bump",
      "count",
    ]);
    expect(contract.raw("secret", [])).toBe(FAILS);
  });

  test("each use of a class has its own storage", () => {
    contract.call("put", "a");
    expect(contract.call("bump")).toBe(2);
    expect(contract.call("bump_others")).toBe(1);
    expect(contract.view("count")).toBe(2);
    const stored = contract.abi.storage.map(({ name, key }) => [name, contract.storage.get(key)]);
    expect(Object.fromEntries(stored)).toEqual({
      "box.items": "01000000",
      "box.counter.n": "02000000",
      "spare.n": "01000000",
      "hidden.counter.n": "01000000",
    });
  });
});

describe("one base for the contract and two parts", async () => {
  const contract = await deploy(
    project(`
@contractField class Inner { x: u8 = 1; }
interface Stepper { step(): u32; }
abstract class Meter implements Stepper {
  total: u32 = 0;
  inner: Inner = new Inner();
  abstract step(): u32;
  advance(): u32 { return (this.total += this.step()); }
  peek(): u32 { return this.total + this.step(); }
}
@contractField class Tens extends Meter {
  step(): u32 { return 10; }
  @call tens(): u32 { return this.advance(); }
  @view next_ten(): u32 { return this.peek(); }
}
@contractField class Growing extends Meter {
  size: u32 = 100;
  step(): u32 { return (this.size += 100); }
}
function advanceAny(meter: Meter): u32 { return meter.advance(); }
@contract class C extends Meter {
  @expose a: Tens = new Tens();
  b: Growing = new Growing();
  step(): u32 { return 1; }
  @call all(): u32[] { return [this.advance(), this.a.advance(), this.b.advance()]; }
  @call any(): u32[] { return [advanceAny(this), advanceAny(this.a), advanceAny(this.b)]; }
  @call stepped(): u32[] { const all: Stepper[] = [this, this.a, this.b]; return all.map<u32>((one) => one.step()); }
  @call replace(): u32[] {
    const old = this.b;
    const fresh = new Growing();
    fresh.inner.x = 5;
    fresh.advance();
    this.b = fresh;
    return [old.total, old.size, this.b.total, this.b.inner.x];
  }
  @call literal(): void { this.b = { total: 3, size: 4 }; }
}`),
  );

  test("each has its own fields and overrides", () => {
    expect(contract.call("all")).toEqual([1, 10, 200]);
    expect(contract.call("any")).toEqual([2, 20, 500]);
    expect(contract.call("tens")).toBe(30);
    expect(contract.view("next_ten")).toBe(40);
    expect(contract.call("stepped")).toEqual([1, 10, 400]);
    expect(["00", "0200", "0300"].map((key) => contract.storage.get(key))).toEqual([
      "02000000",
      "1e000000",
      "f4010000",
    ]);
  });

  test("assigning a part assigns its inherited fields too", () => {
    contract.reset();
    contract.call("all");
    contract.call("all");
    expect(contract.call("replace")).toEqual([500, 300, 200, 5]);
    expect(contract.storage.get("030100")).toBe("05");
    contract.call("literal");
    expect(["0300", "0302"].map((key) => contract.storage.get(key))).toEqual([
      "03000000",
      "04000000",
    ]);
  });
});

test("an exposed part that is assigned goes on being the field", async () => {
  const contract = await deploy(
    project(`
@contractField class Part { n: u8 = 0; @call bump(): u8 { return ++this.n; } }
@contract class C {
  @expose part: Part = new Part();
  @call renew(): u8[] { const old = this.part; this.part = new Part(); return [old.bump(), this.part.bump()]; }
}`),
  );
  contract.call("bump");
  expect(contract.call("renew")).toEqual([2, 1]);
  expect(contract.call("bump")).toBe(2);
});

test("parts that share a base run their own overrides through super, setters and callbacks", async () => {
  const contract = await deploy(
    project(`
abstract class Base {
  n: u32 = 0;
  abstract get factor(): u32;
  set scaled(n: u32) { this.n = n * this.factor; }
  sum(items: u32[], extra: u32 = this.factor): u32 { return items.reduce<u32>((all, one) => all + one * this.factor, extra); }
}
@contractField class Two extends Base { get factor(): u32 { return 2; } }
@contractField class Ten extends Base {
  get factor(): u32 { return 10; }
  set scaled(n: u32) { super.scaled = n + 1; }
  sum(items: u32[], extra: u32 = 1): u32 { return super.sum(items) + extra; }
}
@contract class C {
  two: Two = new Two();
  ten: Ten = new Ten();
  @call run(): u32[] {
    this.two.scaled = 3;
    this.ten.scaled = 3;
    return [this.two.n, this.ten.n, this.two.sum([1, 2]), this.ten.sum([1, 2])];
  }
}`),
  );
  expect(contract.call("run")).toEqual([6, 40, 8, 41]);
});
