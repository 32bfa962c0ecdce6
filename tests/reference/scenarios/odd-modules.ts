// Modules at the edges of what wasmer 2.3 accepts, and seeded damage to valid ones.
import { call, contract, COUNTER, importsFor, wat } from "../../wasm/wat.js";
import type { Scenario } from "../session.js";

const ENTRYPOINT = '(func (export "entrypoint"))';
const ALLOC = '(func (export "alloc") (param i32) (result i32) (i32.const 64))';
const MEMORY = '(memory (export "memory") 1)';

const having = (rest: string) => contract("", { rest });
const importing = (text: string) => wat(`${text} ${MEMORY} ${ALLOC} ${ENTRYPOINT}`);
const using = (name: string, text: string) => wat(`${importsFor(`$${name}`)} ${text}`);
const appended = (...bytes: number[]) => Uint8Array.of(...COUNTER, ...bytes);
const starting = (body: string) =>
  contract(call("return_value", 0, 8), { rest: `(start $start) (func $start ${body})` });

/** Exports that wasmer weighs at 99,002 and `last` more, beside the 8 of a plain contract. */
const wideExports = (last: number) =>
  Array.from({ length: 100 }, (_, index) => {
    return `(func (export "${index}") (param ${"i32 ".repeat(index < 99 ? 998 : last)}))`;
  }).join("");

/** A module whose entrypoint is these bytes, with a memory and a table. */
function raw(...code: number[]): Uint8Array {
  const empty = wat(`(memory 1) (table 1 funcref) ${ENTRYPOINT}`);
  const body = [0, ...code, 0x0b];
  return Uint8Array.of(...empty.slice(0, -6), 10, body.length + 2, 1, body.length, ...body);
}

export const ODD_MODULES: Record<string, Uint8Array> = {
  "no bytes": new Uint8Array(),
  "text instead of binary": new TextEncoder().encode(`(module ${ENTRYPOINT})`),
  "only a header": wat(""),
  "only an entrypoint": wat(ENTRYPOINT),
  "entrypoint with a parameter": wat('(func (export "entrypoint") (param i32))'),
  "entrypoint with a result": wat('(func (export "entrypoint") (result i32) (i32.const 0))'),
  "entrypoint is a global": wat('(global (export "entrypoint") i32 (i32.const 0))'),
  "no alloc": using("balance", `${MEMORY} ${ENTRYPOINT}`),
  "no alloc, nothing linked in a view": using("set", `${MEMORY} ${ENTRYPOINT}`),
  "no memory": using("balance", `${ALLOC} ${ENTRYPOINT}`),
  "memory under another name": using("balance", `(memory (export "m") 1) ${ALLOC} ${ENTRYPOINT}`),
  "alloc of another type": using("balance", `${MEMORY} (func (export "alloc")) ${ENTRYPOINT}`),
  "alloc that traps": contract(`(drop ${call("method", 0)})`, { alloc: "(unreachable)" }),
  "alloc that grows the memory": contract(
    `(drop ${call("method", 0)}) ${call("return_value", 0, 4)}`,
    {
      alloc: "(i32.shl (memory.grow (i32.const 1)) (i32.const 16))",
    },
  ),
  "alloc that calls the host": contract(`(drop ${call("method", 0)})`, {
    alloc: `${call("return_value", 0, 4)} (i32.const 64)`,
  }),
  "alloc that reads a free value": contract(`(drop ${call("method", 0)})`, {
    alloc: "(call $is_internal_call)",
  }),
  "memory of no pages": contract(call("return_value", 0, 0), { memory: "0" }),
  "growth past the maximum": contract(
    `(i32.store (i32.const 0) (memory.grow (i32.const 65536))) ${call("return_value", 0, 4)}`,
  ),
  "unknown import": importing('(import "env" "abort" (func))'),
  "import of the wrong type": importing('(import "env" "balance" (func (result i32)))'),
  "import named twice": importing(`${'(import "env" "balance" (func (result i64)))'.repeat(2)}`),
  "WASI import": importing('(import "wasi_snapshot_preview1" "sched_yield" (func (result i32)))'),
  "import of our guard": importing('(import "pchain-as" "poll" (func))'),
  "imported global": importing('(import "env" "amount" (global i32))'),
  "imported memory": wat(`(import "env" "memory" (memory 1)) ${ENTRYPOINT}`),
  "host function in a table": contract("(drop (call_indirect (result i64) (i32.const 0)))", {
    rest: "(table 1 funcref) (elem (i32.const 0) $balance)",
  }),
  "export named as wasmer's meter": having(
    '(global (export "wasmer_metering_remaining_points") (mut i64) (i64.const 9))',
  ),
  "exports named as ours": having(
    '(func (export "gas") (export "setGas") (export "start") (unreachable))',
  ),
  "global past the last": contract("(global.set 0 (i64.const 99))"),
  "local past the last": contract("(local.set 0 (i64.const 99))"),
  "start function": starting("(i32.store (i32.const 0) (i32.const 7))"),
  "start that traps": starting("(unreachable)"),
  "start that reads the block": starting("(i64.store (i32.const 0) (call $block_height))"),
  "start that traps only in a call": starting("(if (call $block_timestamp) (then (unreachable)))"),
  "data outside the memory": having('(data (i32.const 65535) "ab")'),
  "empty data outside the memory": having('(data (i32.const 65537) "")'),
  "element outside the table": having("(table 1 funcref) (elem (i32.const 1) $entrypoint)"),
  "empty element outside the table": having("(table 1 funcref) (elem (i32.const 2))"),
  "active data used again": contract("(memory.init 0 (i32.const 0) (i32.const 0) (i32.const 1))", {
    rest: '(data (i32.const 0) "a")',
  }),
  "active element used again": contract(
    "(table.init 0 (i32.const 0) (i32.const 0) (i32.const 1))",
    {
      rest: "(table 1 funcref) (elem (i32.const 0) $entrypoint)",
    },
  ),
  "declared element used": contract("(table.init 0 (i32.const 0) (i32.const 0) (i32.const 1))", {
    rest: "(table 1 funcref) (elem declare func $entrypoint)",
  }),
  "element with a null": contract("(call_indirect (i32.const 0))", {
    rest: "(table 2 funcref) (elem (i32.const 0) funcref (ref.null func) (ref.func $alloc))",
  }),
  "two tables": contract("(table.copy $a $b (i32.const 0) (i32.const 0) (i32.const 1))", {
    rest: "(table $a 1 funcref) (table $b 1 funcref)",
  }),
  "table of externref": contract("(table.set (i32.const 0) (ref.null extern))", {
    rest: "(table 1 externref)",
  }),
  "function in a global": contract(
    "(table.set (i32.const 0) (global.get 0)) (call_indirect (i32.const 0))",
    {
      rest: "(table 1 funcref) (global (mut funcref) (ref.func $f)) (func $f)",
    },
  ),
  "reference to an exported function": contract("(drop (ref.func $alloc))"),
  "reference to an undeclared function": contract("(drop (ref.func $f))", { rest: "(func $f)" }),
  "float instruction": contract("(drop (f32.const 1))"),
  "float in dead code": contract("(return) (drop (f64.const 1))"),
  "float variables": contract("(local f32 f64) (drop (local.get 0)) (global.set 0 (local.get 1))", {
    rest: "(global (mut f64) (f64.const 1))",
  }),
  "float parameter": contract("(local f64) (drop (call $f (local.get 0)))", {
    rest: "(func $f (param f64) (result f64) (local.get 0))",
  }),
  "saturating truncation": contract("(local f32) (drop (i32.trunc_sat_f32_s (local.get 0)))"),
  "SIMD instruction": contract("(drop (i8x16.splat (i32.const 1)))"),
  "SIMD constant": contract("(drop (v128.const i64x2 0 0))"),
  "v128 local": contract("(local v128) (drop (local.get 0))"),
  "v128 global": having("(global (mut v128) (v128.const i64x2 1 2))"),
  "v128 parameter": having("(func (param v128))"),
  "v128 argument": contract(
    "(local v128) (call_indirect (param v128) (local.get 0) (i32.const 0))",
    { rest: "(table 1 funcref)" },
  ),
  "v128 in an unused type": having("(type (func (param v128)))"),
  "v128 result": having("(func (result v128) (unreachable))"),
  "atomic instruction": contract("(drop (i32.atomic.load (i32.const 0)))"),
  "shared memory": contract("", { memory: "1 1 shared" }),
  "64-bit memory": contract("", { memory: "i64 1" }),
  "two memories": having("(memory 1)"),
  "tail call": contract("(return_call $f)", { rest: "(func $f)" }),
  "exception handling": contract("(try (do (nop)) (catch_all))"),
  "exception tag": having("(tag)"),
  "extended constant": having("(global i32 (i32.add (i32.const 1) (i32.const 2)))"),
  "constant from a global": having("(global i32 (i32.const 1)) (global i32 (global.get 0))"),
  "two results": having("(type (func (result i32 i32)))"),
  "block with a parameter": contract("(i32.const 1) (block (param i32) (drop))"),
  "block with a parameter in dead code": contract("(return) (block (param i32) (drop))"),
  "block with a type index": raw(0x02, 0, 0x0b),
  "block with a type index in dead code": raw(0x0f, 0x02, 0, 0x0b),
  "select of references": contract(
    "(drop (select (result funcref) (ref.null func) (ref.null func) (i32.const 1)))",
  ),
  "br_table of unlike labels in dead code": contract(
    "(block (result i32) (block (result i64) (unreachable) (br_table 0 1)) (drop) (i32.const 0)) (drop)",
  ),
  "padded table index": raw(0x41, 0, 0x11, 0x80, 0, 0x80, 0x80, 0),
  "padded memory index": raw(0x3f, 0x80, 0, 0x1a),
  "padded memory.fill index": raw(0x41, 0, 0x41, 0, 0x41, 0, 0xfc, 11, 0x80, 0),
  "padded prefixed opcode": raw(0xfc, 0x90, 0, 0, 0x1a),
  "load with a memory index": raw(0x41, 0, 0x28, 0x42, 0, 0, 0x1a),
  "load from a second memory": raw(0x41, 0, 0x28, 0x42, 0, 1, 0x1a),
  "load with a huge offset": contract("(drop (i32.load offset=4294967295 (i32.const 1)))"),
  "load with an offset of 2 GiB": contract(
    "(drop (i32.load offset=2147483648 (i32.const -2147483648)))",
  ),
  "function of 140,000 bytes": contract("(nop)".repeat(140_000)),
  "49,000 locals": contract(`(local ${"i32 ".repeat(49_000)})`),
  "50,001 locals": contract(`(local ${"i32 ".repeat(50_001)})`),
  "101 tables": having("(table 0 funcref)".repeat(101)),
  "table with a huge maximum": having("(table 0 4294967295 funcref)"),
  "table of too many entries": having("(table 10000001 funcref)"),
  "memory with too high a maximum": contract("", { memory: "1 65537" }),
  "export with a long name": having(`(func (export "${"a".repeat(100_001)}"))`),
  "exports at the limit": having(wideExports(989)),
  "exports past the limit": having(wideExports(990)),
  "custom section": appended(0, 3, 1, 97, 7),
  "custom section without a name": appended(0, 0),
  "custom section named in bad UTF-8": appended(0, 2, 1, 0xff),
  "damaged name section": appended(0, 9, 4, 110, 97, 109, 101, 1, 9, 9, 9),
  "damaged function names": appended(0, 10, 4, 110, 97, 109, 101, 1, 3, 2, 0, 9),
  names: contract("", { names: true }),
  "section out of order": appended(1, 1, 0),
  "data count without data": appended(12, 1, 1),
  "trailing byte": appended(0),
};

export const oddModules: Scenario = (session) => {
  for (const [name, code] of Object.entries(ODD_MODULES)) {
    session.label = name;
    const address = session.deploy(code);
    if (!address) continue;
    session.call(address);
    session.view(address, "look");
  }
};

export const damagedModules: Scenario = (session, random, size) => {
  const originals = Object.values(ODD_MODULES).filter(({ length }) => length > 8 && length < 400);
  for (let step = 0; step < 150 * size; step++) {
    const original = random.pick(originals);
    const code = Uint8Array.of(...original.slice(0, 8), ...random.mutate(original.slice(8)));
    const address = session.deploy(code);
    if (address) session.call(address, undefined, { gasLimit: 300_000n });
  }
};
