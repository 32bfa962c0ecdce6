// Instances are reused. Each contract here returns what it finds, and then spoils it.
import { describe, expect, test } from "vitest";
import { serialize } from "../../runtime/protocol/codec.js";
import { commandCodec } from "../../runtime/protocol/command.js";
import { ZERO_HASH } from "../../runtime/protocol/hash.js";
import { Chain } from "../../runtime/index.js";
import { type Engine, loadEngine } from "../../runtime/wasm/engine.js";
import { Budget, DEFAULT_LIMITS } from "../../runtime/wasm/limits.js";
import { loadProgram, OUTGROWN_BEFORE_BOUNDING } from "../../runtime/wasm/program.js";
import { call, contract, data } from "./wat.js";

const TARGET = ZERO_HASH.replace("A", "B");
const SELF_CALL = serialize(commandCodec, { kind: "Call", target: TARGET, method: "" });
const init = (kind: string) =>
  `(${kind}.init 0 (i32.const 0) (i32.const 0) (i32.const 1)) (i32.const 1)`;
const isNull = "(ref.is_null (table.get (i32.const 0)))";
const TABLE = "(table 2 funcref) (elem (i32.const 1) $alloc)";

const CASES: [what: string, look: string, first: number, spoil: string, rest?: string][] = [
  ["memory", "(i32.load (i32.const 65532))", 0, "(i32.store (i32.const 65532) (i32.const 9))"],
  [
    "data",
    "(i32.load (i32.const 500))",
    7,
    "(i32.store (i32.const 500) (i32.const 9))",
    data(500, [7]),
  ],
  ["the memory's size", "(memory.size)", 1, "(drop (memory.grow (i32.const 1)))"],
  [
    "memory that was grown",
    "(block (result i32) (drop (memory.grow (i32.const 1))) (i32.load (i32.const 65536)))",
    0,
    "(i32.store (i32.const 65536) (i32.const 9))",
  ],
  [
    "a global of 64 bits",
    "(i32.wrap_i64 (i64.shr_u (global.get 0) (i64.const 32)))",
    7,
    "(global.set 0 (i64.const -1))",
    "(global (mut i64) (i64.const 0x700000000))",
  ],
  [
    "a global",
    "(global.get 0)",
    7,
    "(global.set 0 (i32.const 9))",
    "(global (mut i32) (i32.const 7))",
  ],
  [
    "a global that holds a function",
    "(ref.is_null (global.get 0))",
    0,
    "(global.set 0 (ref.null func))",
    "(global (mut funcref) (ref.func $alloc))",
  ],
  [
    "the start function's work",
    "(global.get 0)",
    8,
    "",
    `(global (mut i32) (i32.const 7)) (start $start)
     (func $start (global.set 0 (i32.add (global.get 0) (i32.const 1))))`,
  ],
  ["table.set", isNull, 1, "(table.set (i32.const 0) (ref.func $alloc))", TABLE],
  ["table.fill", isNull, 1, "(table.fill 0 (i32.const 0) (ref.func $alloc) (i32.const 1))", TABLE],
  ["table.copy", isNull, 1, "(table.copy (i32.const 0) (i32.const 1) (i32.const 1))", TABLE],
  ["table.init", isNull, 1, `${init("table")} (drop)`, "(table 1 funcref) (elem func $alloc)"],
  ["table.grow", "(table.size 0)", 2, "(drop (table.grow 0 (ref.null func) (i32.const 1)))", TABLE],
  ["data.drop", init("memory"), 1, "(data.drop 0)", '(data "a")'],
  ["elem.drop", init("table"), 1, "(elem.drop 0)", "(table 1 funcref) (elem func $alloc)"],
];

describe.each(["wasmer", "native"] as const)("on the %s engine", (engine) => {
  test.each(CASES)("nothing leaks through %s", async (_, look, first, spoil, rest = "") => {
    // The outer call spoils its instance and then calls itself.
    const code = contract(
      `(i32.store (i32.const 104) ${look}) ${call("_log", 100, 12)} ${spoil}
       (if (i32.eqz (call $is_internal_call)) (then
         (drop ${call("call", 200, SELF_CALL.length, 8)})
         (if ${call("method", 8)} (then (unreachable)))))`,
      { rest: `${rest} ${data(100, [4])} ${data(200, SELF_CALL)}` },
    );
    const chain = await Chain.create({ engine });
    chain.setCode(TARGET, code);
    // Long enough for a contract that grows to be reused too.
    for (const method of [...Array(OUTGROWN_BEFORE_BOUNDING).fill(""), "trap", "", ""]) {
      const { exitCode, logs } = chain.call(TARGET, method);
      expect(exitCode).toBe(method ? "Failed" : "Success");
      expect(logs.map(({ topic }) => topic[0])).toEqual([first, first]);
    }
  });

  test("a re-entrant call leaves its caller's memory and globals alone", async () => {
    // Each call leaves its own mark: 1 in the outer one, 0 in the inner.
    const mark = "(i32.eqz (call $is_internal_call))";
    const code = contract(
      `(i32.store (i32.const 500) ${mark}) (global.set 0 ${mark})
       (drop (memory.grow ${mark}))
       (if ${mark} (then (drop ${call("call", 200, SELF_CALL.length, 8)})))
       (i32.store8 (i32.const 501) (global.get 0))
       (i32.store8 (i32.const 502) (memory.size))
       ${call("return_value", 500, 3)}`,
      { rest: `(global (mut i32) (i32.const 7)) ${data(200, SELF_CALL)}` },
    );
    const chain = await Chain.create({ engine });
    chain.setCode(TARGET, code);
    for (let run = 0; run < OUTGROWN_BEFORE_BOUNDING + 3; run++) {
      expect([...chain.call(TARGET, "").returnValue]).toEqual([1, 1, 2]);
    }
  });

  test("an instance is reused, but never by two calls at once", async () => {
    const loaded: Engine = await loadEngine(engine);
    const program = loadProgram(contract("(nop)"));
    const host = { budget: new Budget(DEFAULT_LIMITS), invoke: () => 0 };
    const first = program.acquire(loaded, host);
    // `not.toBe` would go on to compare the two memories byte by byte.
    expect(program.acquire(loaded, host) === first).toBe(false);
    program.release(loaded, first);
    expect(program.acquire(loaded, host)).toBe(first);
  });
});
