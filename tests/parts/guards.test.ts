import { beforeEach, describe, expect, test } from "vitest";
import { deploy, FAILS, project } from "../support/contracts.js";

const SDK = 'import { callUntyped, transaction } from "pchain-as/assembly";';
/** A call to itself comes back in just as one through another contract does. */
const BACK_IN = `function backIn(method: string): void {
  if (method != "") callUntyped(transaction.currentAccount(), method, []);
}`;
const PAID = { amount: 5n };

describe("@init", async () => {
  const contract = await deploy(
    project(`${SDK}
${BACK_IN}
@contractField class Early { at: u8 = 0; __init(): void { this.at = 1; } }
@contractField class Vault { size: u8 = 0; early: Early = new Early(); @init open(size: u8): void { this.size = size; } }
class Base {
  runs: u8 = 0;
  @init init(again: bool): u8 {
    if (again) callUntyped(transaction.currentAccount(), "init", [new Uint8Array(1)]);
    return ++this.runs;
  }
}
@contract class C extends Base {
  vault: Vault = new Vault();
  override init(again: bool): u8 { this.vault.open(this.vault.early.at + 1); return super.init(again); }
}`),
  );
  beforeEach(() => contract.reset());

  test("is named in the ABI, and is a call", () => {
    const { init, methods, abiVersion } = contract.abi;
    expect([init, abiVersion, methods.map(({ kind }) => kind)]).toEqual(["init", 2, ["call"]]);
  });

  test("succeeds once, after its parts have been set up, and leaves its flag at ff 01", () => {
    expect(contract.call("init", false)).toBe(1);
    expect(Object.fromEntries(contract.storage)).toEqual({
      "00": "01",
      "0100": "02",
      "010100": "01",
      ff01: "01",
    });
    expect(contract.call("init", false)).toBe(FAILS);
  });

  test("cannot be re-entered, and a failure does not use it up", () => {
    expect(contract.call("init", true)).toBe(FAILS);
    expect(contract.call("init", false)).toBe(1);
  });
});

describe("@nonPayable", async () => {
  const source = (decorator) => `
@contractField class Part { n: u8 = 0; @init start(): void {} @call plain_part(): void {} @call @payable paid_part(): void {} }
class Base {
  @call inherited(): void {}
  @call @payable kept_paid(): void {}
  @call @nonPayable kept_free(): void {}
  @call @payable made_free(): void {}
  @call @nonPayable made_paid(): void {}
}
@contract ${decorator} class C extends Base {
  @expose part: Part = new Part();
  @call own(): void {}
  @call @payable through(): void { this.kept_free(); }
  @view look(): u8 { return 1; }
  override kept_paid(): void {}
  @call override kept_free(): void {}
  @nonPayable override made_free(): void {}
  @payable override made_paid(): void {}
}`;

  test.each([
    ["", "kept_free made_free"],
    ["@nonPayable", "inherited kept_free made_free own start plain_part"],
  ])("with %j on the contract, refuses Grays in %s", async (decorator, expected) => {
    const contract = await deploy(project(source(decorator)));
    const { methods } = contract.abi;
    const names = (list) => list.map(({ name }) => name).join(" ");
    const refusing = methods.filter(({ name }) => contract.callWith(PAID, name) === FAILS);
    expect(names(refusing)).toBe(expected);
    expect(names(methods.filter(({ nonPayable }) => nonPayable))).toBe(expected);
    for (const { name } of refusing)
      expect(contract.callWith({ amount: 0n }, name)).not.toBe(FAILS);
    expect(contract.view("look")).toBe(1);
  });
});

describe("@nonReentrant", async () => {
  const contract = await deploy(
    project(`${SDK}
${BACK_IN}
function after(method: string): string { backIn(method); return ""; }
class Base {
  @call @nonReentrant inherited(method: string): void { backIn(method); }
  @call hooked(method: string): void { this.hook(method); }
  protected hook(method: string): void {}
  @call @nonReentrant inherited_target(): void {}
}
@contract class C extends Base {
  @call @nonReentrant target(): void {}
  @call open(): void {}
  @call indirect(): void { this.target(); }
  @view @nonReentrant look(): u8 { return 1; }
  override inherited_target(): void {}

  @call @nonReentrant guarded(method: string): u8 { backIn(method); backIn(method); return 7; }
  @call @nonReentrant nested(method: string): void { this.guarded("open"); this.look(); backIn(method); }
  @call @nonReentrant static fixed(method: string): void { backIn(method); }
  @call internal(method: string): void { this.helper(method); }
  @inline @nonReentrant private helper(method: string, extra: string = method): void { backIn(extra); }
  override inherited(method: string): void { super.inherited(""); backIn(method); }
  @nonReentrant protected override hook(method: string): void { backIn(method); }

  @call around(method: string): void { backIn(method); this.guarded(after(method) + "open"); backIn(method); }
}`),
  );
  const TARGETS = ["target", "indirect", "look", "inherited_target"];

  test.each(["guarded", "nested", "fixed", "internal", "inherited", "hooked"])(
    "while %s runs, only unguarded methods can be entered",
    (method) => {
      for (const target of TARGETS) expect(contract.call(method, target), target).toBe(FAILS);
      expect(contract.call(method, "open")).not.toBe(FAILS);
      expect(contract.storage.size).toBe(0);
    },
  );

  test("holds neither before the method, nor for its arguments, nor after it", () => {
    for (const target of TARGETS) expect(contract.call("around", target)).not.toBe(FAILS);
    expect(contract.view("look")).toBe(1);
  });

  test("writes only if the method calls out, and then once each way", () => {
    expect(contract.call("guarded", "")).toBe(7);
    expect([contract.reads, contract.writes]).toEqual([["ff02"], []]);
    contract.call("nested", "open");
    expect(contract.writes).toEqual([
      ["ff02", "02"],
      ["ff02", ""],
    ]);
  });

  test("leaves storage alone in a contract that never calls out", async () => {
    const alone = await deploy(project("@contract class C { @call @nonReentrant f(): void {} }"));
    alone.call("f");
    expect([alone.outcome.exitCode, alone.reads, alone.writes]).toEqual(["Success", [], []]);
  });
});
