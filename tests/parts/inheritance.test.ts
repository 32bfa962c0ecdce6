import { describe, expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { deploy, FAILS, project } from "../support/contracts.js";

const SDK = 'import { Address, Cacher, FastMap, Option, u128, Vector } from "pchain-as/assembly";';

describe("a chain of bases in other files", async () => {
  const contract = await deploy(
    project({
      "lib/root.ts": `${SDK}
@borsh export class Note { text: string = "none"; }
export enum Mood { Calm, Cross }
export default abstract class Root<T> {
  protected value: T;
  private note: Note = new Note();
  /** Root's doc. */
  @view read(): T { return this.value; }
  @call write(value: T): void { this.before(value, this.count()); this.value = value; }
  @call annotate(text: string): void { this.note.text = text; }
  @view noted(): Note { return this.note; }
  @view mood(mood: Mood): Mood { return mood; }
  @view label(): string { return "root"; }
  @view shown(): string { return this.label() + this.suffix + this.scaled().toString(); }
  @view static version(): u8 { return this.major(); }
  @call assign(n: u32): void { this.level = n; }
  @view inlined(): u8 { return this.small(); }
  @view pair(): string { return this.show<u8>(1) + this.show<bool>(true); }
  static major(): u8 { return 1; }
  protected abstract get suffix(): string;
  protected abstract count(): u32;
  protected before(value: T, count: u32): void {}
  protected scaled(by: u32 = 2): u32 { return by; }
  protected show<V>(value: V): string { return "?"; }
  @inline protected small(): u8 { return 1; }
  protected set level(n: u32) { assert(false); }
}`,
      "lib/middle.ts": `${SDK}
import Base from "./root";
export namespace inner {
  export class Middle<V> extends Base<V[]> {
    counted: u32 = 0;
    history: Vector<V> = new Vector<V>();
    @view override label(): string { return super.label() + ">middle"; }
    protected get suffix(): string { return "!"; }
    protected count(): u32 { return ++this.counted; }
    protected override before(value: V[]): void { this.history.push(value[0]); }
    protected override set level(n: u32) { this.counted = n; }
  }
}
export class Unused extends inner.Middle<u128> {
  extra: u8 = 0;
  @call unused(): void {}
  override label(): string { this.extra = 1; return "unused"; }
  protected override set level(n: u32) {}
}`,
      "lib/index.ts": 'export * from "./again";',
      "lib/again.ts": 'export { inner as nested } from "./middle";',
      "index.ts": `${SDK}
import { nested } from "./lib";
@contract export class Leaf extends nested.Middle<u128> {
  own: u8 = 7;
  override label(): string { return super.label() + ">leaf"; }
  static major(): u8 { return 3; }
  protected override scaled(by: u32 = 5): u32 { return by * 10; }
  protected override show<V>(value: V): string { return \`\${value}\`; }
  @inline protected override small(): u8 { return 2; }
  @call static statically(n: u32): u128[] {
    Leaf.set_counted(n + Leaf.get_own());
    return Leaf.get_value();
  }
}`,
    }),
  );

  test("gives the base's fields the first keys", () => {
    expect(contract.abi.storage.map(({ name, key }) => `${name} ${key}`)).toEqual([
      "value 00",
      "note 01",
      "counted 02",
      "history 03",
      "own 04",
    ]);
  });

  test("lists each method once, where it is first declared, with the types that it is given", () => {
    const { methods } = contract.abi;
    expect(methods.map(({ name }) => name).join(" ")).toBe(
      "read write annotate noted mood label shown version assign inlined pair statically",
    );
    expect(methods[0]).toEqual({
      name: "read",
      kind: "view",
      parameters: [],
      returns: { array: "u128" },
      docs: "Root's doc.",
    });
  });

  test("runs hooks, and evaluates an argument that the override ignores", () => {
    contract.reset();
    contract.call("write", [9n]);
    expect(contract.view("read")).toEqual([9n]);
    expect(contract.storage.get("02")).toBe("01000000");
    expect(contract.storage.get("0300000000")).toBe("09".padEnd(32, "0"));
  });

  test("saves a change in place to a base's field", () => {
    contract.call("annotate", "hello");
    expect(contract.view("noted")).toEqual({ text: "hello" });
    expect(contract.view("mood", "Cross")).toBe("Cross");
  });

  test("runs the latest override of any kind of member, with its own defaults", () => {
    expect(contract.view("label")).toBe("root>middle>leaf");
    expect(contract.view("shown")).toBe("root>middle>leaf!50");
    expect(contract.view("version")).toBe(3);
    expect(contract.view("inlined")).toBe(2);
    expect(contract.view("pair")).toBe("1true");
    contract.call("assign", 6);
    expect(contract.storage.get("02")).toBe("06000000");
  });

  test("has static accessors for inherited fields", () => {
    contract.call("write", [4n]);
    expect(contract.call("statically", 1)).toEqual([4n]);
    expect(contract.storage.get("02")).toBe("08000000");
  });

  test("takes nothing from another subclass", () => {
    expect(contract.raw("unused", [])).toBe(FAILS);
  });
});

describe("costs nothing", () => {
  const FIELDS = "total: u64 = 0; held: FastMap<Address, u64> = new FastMap<Address, u64>();";
  const methods = (hook) => `
    @view of(who: Address): u64 { return this.held.getOr(who, 0); }
    @call give(who: Address, n: u64): void { ${hook} this.held.set(who, this.of(who) + n); this.total += n; }`;
  const wasmOf = async (text) => (await compile(project(`${SDK}\n${text}`))).wasm;

  test("a base with hooks is as small as the same written flat", async () => {
    const flat = await wasmOf(`@contract class C { ${FIELDS} cap: u64 = 9;
      ${methods("this.check(n);")} check(n: u64): void { assert(n < this.cap); } }`);
    const inherited = await wasmOf(`
      abstract class Root { ${FIELDS} ${methods("this.check(n); this.idle(who);")}
        protected abstract check(n: u64): void;
        protected idle(who: Address): void {} }
      class Middle extends Root { protected check(n: u64): void { this.total = 1; } }
      export class Sibling extends Root { protected check(n: u64): void {} protected idle(who: Address): void { assert(false); } }
      @contractField export class Unused extends Root { protected check(n: u64): void {} }
      @contract class C extends Middle { cap: u64 = 9;
        protected override check(n: u64): void { assert(n < this.cap); } }`);
    expect(inherited.length).toBe(flat.length);
  });

  test("methods of a part that is not exposed add no byte", async () => {
    const withPart = (members) =>
      wasmOf(`@contractField class P { n: u32 = 0; ${members} }
        @contract class C { p: P = new P(); @call bump(): void { this.p.n++; } }`);
    const extras = `@init start(text: string): void {} @view get(): string { return this.n.toString(); }
      @call @nonPayable @nonReentrant clear(): void { this.n = 0; }`;
    expect(await withPart(extras)).toEqual(await withPart(""));
  });
});
