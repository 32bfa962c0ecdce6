import { expect, test } from "vitest";
import { WasmError } from "../../runtime/wasm/cursor.js";
import { instructions } from "../../runtime/wasm/instructions.js";
import { functionNames, readModule } from "../../runtime/wasm/module.js";
import { Op } from "../../runtime/wasm/opcodes.js";
import { checkContract } from "../../runtime/wasm/validity.js";
import { Random } from "../reference/random.js";
import { generateModule } from "../reference/scenarios/generated-modules.js";
import { ODD_MODULES } from "../reference/scenarios/odd-modules.js";
import { contract, COUNTER } from "./wat.js";

test("instructions come with their offsets, and functions with their names", () => {
  const code = contract(
    "(local i64 i64) (drop (call $alloc (i32.const 300))) (drop (call $balance))",
    { names: true },
  );
  const module = readModule(code);
  expect([...functionNames(module).values()]).toEqual(["balance", "alloc", "entrypoint"]);
  const body = module.functions[1]!;
  expect(body).toMatchObject({ index: 2, localCount: 2 });
  const listed = [...instructions(code, body)];
  expect(
    listed.map(({ opcode, offset, index }) => [opcode, offset - body.codeStart, index]),
  ).toEqual([
    [Op.i32Const, 0, undefined],
    [Op.call, 3, 1],
    [Op.drop, 5, undefined],
    [Op.call, 6, 0],
    [Op.drop, 8, undefined],
    [Op.end, 9, undefined],
  ]);
});

// That the real runtime refuses the same modules is shown in tests/reference.
test.each([
  ["no bytes", /not a WebAssembly module/],
  ["only a header", /does not export a function "entrypoint"/],
  ["entrypoint with a result", /no parameters and no result/],
  ["WASI import", /imports "wasi_snapshot_preview1.sched_yield", which the network lacks/],
  ["import of the wrong type", /"env.balance" as \(\) -> \(i32\), but it is \(\) -> \(i64\)/],
  ["imported memory", /an imported memory/],
  ["float in dead code", /floating-point instruction at byte \d+/],
  ["SIMD instruction", /a SIMD instruction/],
  ["atomic instruction", /an atomic instruction/],
  ["tail call", /opcode 0x12, which the network does not know/],
  ["block with a parameter", /multi-value block/],
  ["global past the last", /not valid: .*global/i],
  ["start that traps", /start function failed/],
  ["data outside the memory", /segment .* outside its memory/],
])("a deploy's refusal of %s says why", (name, reason) => {
  expect(checkContract(ODD_MODULES[name]!)).toMatch(reason);
});

test("a refusal names the function, and suggests the import that was meant", () => {
  const float = contract("", { rest: "(func $average (drop (f64.const 1)))", names: true });
  expect(checkContract(float)).toMatch(/^Function "average" has a floating-point/);
  const misspelt = Buffer.from(COUNTER);
  misspelt.write("return_valve", misspelt.indexOf("return_value"));
  expect(checkContract(misspelt)).toMatch(/Did you mean "env.return_value"\?/);
  expect(checkContract(COUNTER)).toBeUndefined();
});

test("a contract cut off anywhere is refused", () => {
  for (let length = 0; length < COUNTER.length; length++) {
    expect(checkContract(COUNTER.slice(0, length))).toBeTypeOf("string");
  }
});

test("damaged modules get a verdict, and all that pass can be metered", () => {
  const random = new Random(1);
  const originals = [
    COUNTER,
    ODD_MODULES["names"]!,
    ...random.list(3, () => generateModule(random)),
  ];
  let accepted = 0;
  for (let round = 0; round < 1200; round++) {
    const code = random.mutate(random.pick(originals));
    try {
      functionNames(readModule(code));
    } catch (error) {
      expect(error).toBeInstanceOf(WasmError);
    }
    const verdict = checkContract(code);
    expect(verdict ?? "").not.toMatch(/beyond what Node can compile/);
    if (verdict === undefined) accepted++;
  }
  expect(accepted).toBeGreaterThan(30);
});
