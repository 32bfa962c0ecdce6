// A contract that grows its memory comes to run as bounded code, in a memory larger than it sees.
// The oracle is the same call on a new instance, where the platform checks the bounds.
import { describe, expect, test } from "vitest";
import { ZERO_HASH } from "../../runtime/protocol/hash.js";
import { Chain } from "../../runtime/index.js";
import { nativeEngine } from "../../runtime/wasm/engine.js";
import { PAGE_BYTES } from "../../runtime/wasm/instance.js";
import { Budget, DEFAULT_LIMITS } from "../../runtime/wasm/limits.js";
import { loadProgram, OUTGROWN_BEFORE_BOUNDING } from "../../runtime/wasm/program.js";
import { call, contract } from "./wat.js";

const TARGET = ZERO_HASH.replace("A", "B");
const AT = "(local.get $at)";
const keep = (type: string, value: string) => `(${type}.store (i32.const 104) ${value})`;
// Growing first means that only the write can trap.
const READ_BACK = `(drop (memory.grow (i32.const 1))) ${keep("i64", `(i64.load ${AT})`)}`;

const loads = (type: string, ...suffixes: string[]) =>
  suffixes.map((suffix) => keep(type, `(${type}.load${suffix} offset=3 ${AT})`));
const stores = (type: string, ...suffixes: string[]) =>
  suffixes.map(
    (suffix) => `(${type}.store${suffix} offset=3 ${AT} (${type}.const -2)) ${READ_BACK}`,
  );

const USES = [
  ...loads("i32", "", "8_s", "8_u", "16_s", "16_u"),
  ...loads("i64", "", "8_s", "8_u", "16_s", "16_u", "32_s", "32_u"),
  ...stores("i32", "", "8", "16"),
  ...stores("i64", "", "8", "16", "32"),
  keep("i32", `(i32.load offset=0xffffffff ${AT})`),
  ...[0, 5].flatMap((length) => [
    `(memory.fill ${AT} (i32.const 7) (i32.const ${length})) ${READ_BACK}`,
    `(memory.copy ${AT} (i32.const 1024) (i32.const ${length})) ${READ_BACK}`,
    `(memory.copy (i32.const 104) ${AT} (i32.const ${length}))`,
    `(memory.init 0 ${AT} (i32.const 1) (i32.const ${length})) ${READ_BACK}`,
  ]),
  `(call $return_value ${AT} (i32.const 4))`,
  keep("i32", "(memory.size)"),
  keep("i32", "(memory.grow (i32.const 2))"),
];

/** Its argument is a number of pages to grow by and an address. It ends by spoiling three pages. */
function probe(use: string): Uint8Array {
  const spoil = `
    (drop (memory.grow (i32.sub (i32.const 3) (memory.size))))
    (memory.fill (i32.const 0) (i32.const 9) (i32.const ${3 * PAGE_BYTES}))`;
  return contract(
    `(local $at i32)
     (if ${call("arguments", 8)} (then
       (drop (memory.grow (i32.load (i32.const 1032))))
       (local.set $at (i32.load (i32.const 1036)))
       ${use}
       ${call("return_value", 104, 8)}))
     ${spoil}`,
    { memory: "1 3", rest: '(data "abcdef")' },
  );
}

describe("bounded code", () => {
  test.each(USES)("its memory ends where a new one does: %s", async (use) => {
    const code = probe(use);
    const chain = await Chain.create();
    chain.setCode(TARGET, code);
    for (let run = 0; run <= OUTGROWN_BEFORE_BOUNDING; run++) chain.call(TARGET, "");
    expect(loadProgram(code).bounded).toBeDefined();

    // An observer of traps is never given bounded code.
    const onNewInstance = { observer: { leaveCall() {} } };
    for (const pages of [0, 1]) {
      const end = (1 + pages) * PAGE_BYTES;
      for (const at of [-1, ...[11, 10, 7, 6, 5, 4, 3, 0, -1].map((room) => end - room)]) {
        const args = [new Uint8Array(Int32Array.of(pages, at).buffer)];
        expect(chain.view(TARGET, "", args)).toEqual(chain.view(TARGET, "", args, onNewInstance));
      }
    }
  });
});

test("an instance that grew is reused, at its first size", async () => {
  const code = contract("(drop (memory.grow (i32.const 1)))");
  const chain = await Chain.create({ engine: "native" });
  chain.setCode(TARGET, code);
  for (let run = 0; run <= OUTGROWN_BEFORE_BOUNDING; run++) chain.call(TARGET, "");
  const host = { budget: new Budget(DEFAULT_LIMITS), invoke: () => 0 };
  const { capacity, memory } = loadProgram(code).bounded!.acquire(nativeEngine, host);
  expect([capacity, memory.length]).toEqual([2 * PAGE_BYTES, PAGE_BYTES]);
});
