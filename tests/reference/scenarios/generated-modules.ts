import { contract } from "../../wasm/wat.js";
import type { Random } from "../random.js";
import type { Scenario } from "../session.js";

type Type = "i32" | "i64";

const words = (list: string) => list.split(" ");
const BINARY = words("add sub mul and or xor shl shr_s shr_u rotl rotr");
const DIVISION = words("div_s div_u rem_s rem_u");
const COMPARISONS = words("eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u");
const UNARY = words("clz ctz popcnt extend8_s extend16_s");
const LOADS = words("load load8_s load8_u load16_s load16_u");
const STORES = words("store store8 store16");
const FUNCTIONS = 4;

/** Writes functions of odd shape from every instruction that the network allows. */
class Generator {
  /** What a branch to each enclosing label must carry, innermost first. */
  private labels: (Type | "")[] = [];
  private current = 0;

  constructor(private readonly random: Random) {}

  private within(label: Type | "", write: () => string): string {
    this.labels.unshift(label);
    const text = write();
    this.labels.shift();
    return text;
  }

  private type(): Type {
    return this.random.pick(["i32", "i64"]);
  }

  /** Mostly below `bound`, so that most programs get far before they trap. */
  private small(bound: number, depth: number): string {
    if (this.random.percent(2)) return this.value("i32", depth);
    return `(i32.and ${this.value("i32", depth)} (i32.const ${bound - 1}))`;
  }

  private value(type: Type, depth: number): string {
    const { random } = this;
    const variable = `$${type}_${random.below(2)}`;
    if (depth <= 0) {
      const constants = [
        "0",
        "1",
        "-1",
        "7",
        "200",
        "-2147483648",
        type === "i64" ? "-9223372036854775808" : "65535",
      ];
      return random.pick([
        `(${type}.const ${random.pick(constants)})`,
        `(local.get ${variable})`,
        `(global.get $${type})`,
      ]);
    }
    const of = (inner: Type = type) => this.value(inner, depth - 1 - random.below(2));
    const other = this.type();
    const callee = this.current + 1 + random.below(2);
    const narrow = (i32: string) =>
      type === "i32" ? i32 : `(i64.extend_i32_${random.pick(["s", "u"])} ${i32})`;
    const widen = (i64: string) => (type === "i64" ? i64 : `(i32.wrap_i64 ${i64})`);
    const arm = () => this.within(type, () => `${this.statements(depth - 2)} ${of()}`);
    return random.oneOf(
      () => `(${type}.${random.pick(BINARY)} ${of()} ${of()})`,
      () => `(${type}.${random.pick(BINARY)} ${of()} ${of()})`,
      () =>
        `(${type}.${random.pick(DIVISION)} ${of()} (${type}.or ${of()} (${type}.const ${Number(random.percent(90))})))`,
      () => `(${type}.${random.pick(UNARY)} ${of()})`,
      () => narrow(`(${other}.${random.pick(COMPARISONS)} ${of(other)} ${of(other)})`),
      () => narrow(`(${other}.eqz ${of(other)})`),
      () => widen(`(i64.extend32_s ${of("i64")})`),
      () => widen(`(i64.load32_${random.pick(["s", "u"])} ${this.small(64, 0)})`),
      () =>
        `(${type}.${random.pick(LOADS)} offset=${random.below(8)} ${this.small(64, depth - 1)})`,
      () => `(local.tee ${variable} ${of()})`,
      () => `(select ${random.pick(["", `(result ${type})`])} ${of()} ${of()} ${of("i32")})`,
      () => `(block (result ${type}) ${arm()})`,
      () => `(loop (result ${type}) ${this.within("", of)})`,
      () => `(if (result ${type}) ${of("i32")} (then ${arm()}) (else ${arm()}))`,
      () => (callee < FUNCTIONS ? widen(`(call $f${callee} ${of("i32")} ${of("i64")})`) : of()),
      () => widen(`(call_indirect (type $binary) ${of("i32")} ${of("i64")} ${this.small(2, 0)})`),
      () =>
        narrow(
          random.pick([
            "(memory.size)",
            `(memory.grow ${this.small(2, 0)})`,
            "(table.size $table)",
            `(table.grow $table (ref.null func) ${this.small(2, 0)})`,
            `(ref.is_null (table.get $table ${this.small(4, 0)}))`,
          ]),
        ),
    );
  }

  private branch(depth: number): string {
    const { random, labels } = this;
    const target = random.below(labels.length);
    const type = labels[target]!;
    const carried = type && this.value(type, depth - 1);
    const condition = this.value("i32", depth - 1);
    const alike = labels.flatMap((label, index) => (label === type ? [index] : []));
    const conditional = `(br_if ${target} ${carried} ${condition}) ${type && "(drop)"}`;
    return random.pick([
      conditional,
      conditional,
      conditional,
      `(br ${target} ${carried})`,
      `(br_table ${random.list(random.below(4), () => random.pick(alike)).join(" ")} ${target} ${carried} ${condition})`,
      random.percent(20) ? "(unreachable)" : `(return ${this.value("i64", depth - 1)})`,
    ]);
  }

  private bulk(): string {
    const three = (bound: number) => this.random.list(3, () => this.small(bound, 0)).join(" ");
    return this.random.pick([
      `(memory.fill ${three(32)})`,
      `(memory.copy ${three(32)})`,
      `(memory.init $bytes ${three(4)})`,
      `(table.copy ${three(2)})`,
      `(table.init $functions ${three(2)})`,
      `(table.fill $table ${this.small(2, 0)} (ref.func $leaf) ${this.small(2, 0)})`,
      `(table.set $table ${this.small(4, 0)} (ref.func $leaf))`,
      this.random.pick(["(data.drop $bytes)", "(elem.drop $functions)"]),
    ]);
  }

  private statements(depth: number): string {
    const { random } = this;
    const nested = () => this.within("", () => this.statements(depth - 1));
    const statement = () => {
      const type = this.type();
      const value = () => this.value(type, depth);
      const store = random.pick(type === "i64" ? [...STORES, "store32"] : STORES);
      return random.oneOf(
        () => `(local.set $${type}_${random.below(2)} ${value()})`,
        () => `(global.set $${type} ${value()})`,
        () => `(${type}.${store} ${this.small(64, 1)} ${value()})`,
        () => `(drop ${value()}) (nop)`,
        () => `(block ${nested()})`,
        () => `(if ${this.value("i32", depth)} (then ${nested()}))`,
        () => `(if ${this.value("i32", depth)} (then ${nested()}) (else ${nested()}))`,
        () => `(loop ${nested()} (br_if 0 (call $again)))`,
        () => this.branch(depth),
        () => this.bulk(),
      );
    };
    return depth < 0 ? "" : random.list(random.below(4), statement).join("\n");
  }

  module(): Uint8Array {
    const functions = Array.from({ length: FUNCTIONS }, (_, index) => {
      this.current = index;
      const body = this.within("i64", () => `${this.statements(3)} ${this.value("i64", 3)}`);
      return `(func $f${index} (param $i32_0 i32) (param $i64_0 i64) (result i64)
        (local $i32_1 i32) (local $i64_1 i64) ${body})`;
    });
    const run = (index: number) =>
      `(i64.store (i32.const ${72 + 8 * index}) (call $f${index} (i32.const 3) (global.get $i64)))`;
    return contract(`${run(0)} ${run(1)} (call $return_value (i32.const 0) (i32.const 88))`, {
      memory: "1 3",
      rest: `
        (type $binary (func (param i32 i64) (result i64)))
        (table $table 4 6 funcref)
        (elem (i32.const 0) $leaf $leaf $again)
        (elem $functions func $leaf $leaf)
        (data $bytes "passive!")
        (global $i32 (mut i32) (i32.const 5))
        (global $i64 (mut i64) (i64.const -77))
        (global $turns (mut i32) (i32.const 0))
        (func $leaf (type $binary) (i64.add (local.get 1) (i64.extend_i32_u (local.get 0))))
        (func $again (result i32)
          (global.set $turns (i32.add (global.get $turns) (i32.const 1)))
          (i32.and (global.get $turns) (i32.const 3)))
        ${this.random.percent(20) ? "(start $start) (func $start (drop (call $again)))" : ""}
        ${functions.join("\n")}`,
    });
  }
}

export function generateModule(random: Random): Uint8Array {
  return new Generator(random).module();
}

/** Each module runs twice, the second time on a reused instance, and then with barely its gas. */
export const generatedModules: Scenario = (session, random, size) => {
  for (let step = 0; step < 25 * size; step++) {
    const address = session.deploy(generateModule(random))!;
    const receipt = session.call(address, undefined, { gasLimit: 2_000_000n });
    const used = receipt?.outcomes[0]!.gasUsed ?? 1000n;
    for (const gasLimit of [used + 1n, used, used - 1n, used - BigInt(random.below(1000))]) {
      session.view(address, "", undefined, gasLimit);
    }
  }
};
