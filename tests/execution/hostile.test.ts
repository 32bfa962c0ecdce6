// Whatever a contract does, the host gives a receipt or a clear error, and carries on unharmed.
import { describe, expect, test } from "vitest";
import { Chain, type Limits, LimitError, UndefinedOutcomeError } from "../../runtime/index.js";
import { serialize } from "../../runtime/protocol/codec.js";
import { commandCodec } from "../../runtime/protocol/command.js";
import { ODD_MODULES } from "../reference/scenarios/odd-modules.js";
import { named } from "../reference/session.js";
import { call, contract, COUNTER, data } from "../wasm/wat.js";

const TARGET = named("hostile");
const SELF_CALL = serialize(commandCodec, { kind: "Call", target: TARGET, method: "" });
const STAKE = serialize(commandCodec, { kind: "StakeDeposit", operator: TARGET, maxAmount: 1n });

const forever = (body: string) => `(loop ${body} (br 0))`;
const callSelf = `(drop ${call("call", 200, SELF_CALL.length, 8)})`;
const askMethod = `(drop ${call("method", 8)})`;

/** Each function calls the next twice. */
const CALL_TREE = Array.from({ length: 60 }, (_, level) => {
  return `(func $f${level} ${level < 59 ? `(call $f${level + 1})`.repeat(2) : ""})`;
}).join("");

/** Divisions before an `if` that is never taken, which the network does not charge for. */
const DIVISION = "(i64.store (i32.const 0) (i64.div_u (i64.load (i32.const 0)) (i64.const 3)))";
const FREE_WORK = `${DIVISION.repeat(200)} (if (i32.const 0) (then))`;

const RECEIPTS: [string, Uint8Array, string, RegExp][] = [
  ["an endless loop", contract(forever("")), "GasExhausted", /gas ran out/],
  [
    "2^59 calls without a loop",
    contract("(call $f0)", { rest: CALL_TREE }),
    "GasExhausted",
    /gas ran out/,
  ],
  [
    "an endless alloc",
    contract(askMethod, { alloc: `${forever("")} (i32.const 0)` }),
    "GasExhausted",
    /gas/,
  ],
  ["a length of 4 GiB", contract(call("set", 0, 1, 0, -1)), "GasExhausted", /gas ran out/],
  [
    "a pointer past the memory",
    contract(call("return_value", 65_536, 1)),
    "Failed",
    /outside its memory/,
  ],
  [
    "a range that wraps around",
    contract(call("return_value", -1, 2)),
    "Failed",
    /at 4294967295, outside/,
  ],
  [
    "an alloc that lies",
    contract(askMethod, { alloc: "(i32.const -2)" }),
    "Failed",
    /alloc put 3 bytes/,
  ],
  [
    "a log of false length",
    contract(call("_log", 0, 8), { rest: data(0, [255, 255, 255, 255]) }),
    "Failed",
    /malformed log/,
  ],
  [
    "a call that is no command",
    contract(`(drop ${call("call", 0, 3, 8)})`),
    "Failed",
    /malformed command/,
  ],
  [
    "a fill of 4 GiB",
    contract("(memory.fill (i32.const 0) (i32.const 1) (i32.const -1))"),
    "Failed",
    /out of bounds/,
  ],
  [
    "a division by zero",
    contract("(drop (i32.div_u (i32.const 1) (i32.const 0)))"),
    "Failed",
    /by zero/,
  ],
  [
    "a call of a null",
    contract("(call_indirect (i32.const 0))", { rest: "(table 1 funcref)" }),
    "Failed",
    /trapped/,
  ],
  [
    "exports that pose as the meter",
    contract(forever("(global.set 0 (i64.const 999999)) (call $setGas)"), {
      rest: `(global (export "wasmer_metering_remaining_points") (export "gas") (mut i64) (i64.const 0))
             (func $setGas (export "setGas"))`,
    }),
    "GasExhausted",
    /gas ran out/,
  ],
];

const LIMITS: [string, Uint8Array, keyof Limits][] = [
  ["endless recursion", contract("(call $entrypoint)"), "stackBytes"],
  [
    "recursion in wide frames",
    contract(`(local ${"i64 ".repeat(9000)}) (call $entrypoint)`),
    "stackBytes",
  ],
  ["endless calls of itself", contract(callSelf, { rest: data(200, SELF_CALL) }), "callDepth"],
  ["growth by 4 GiB", contract("(drop (memory.grow (i32.const 65535)))"), "memoryBytes"],
  [
    "endless memory growth",
    contract(forever("(drop (memory.grow (i32.const 512)))")),
    "memoryBytes",
  ],
  [
    "nested calls with large memories",
    contract(callSelf, { memory: "1024", rest: data(200, SELF_CALL) }),
    "memoryBytes",
  ],
  [
    "growth of a table",
    contract("(drop (table.grow 0 (ref.null func) (i32.const 0x7fffffff)))", {
      rest: "(table 0 funcref)",
    }),
    "memoryBytes",
  ],
  ["endless empty logs", contract(forever(call("_log", 0, 8))), "outputBytes"],
  [
    "endless deferred commands",
    contract(forever(call("defer_stake_deposit", 0, STAKE.length)), { rest: data(0, STAKE) }),
    "outputBytes",
  ],
];

const SLOW: [string, Uint8Array][] = [
  [
    "huge fills",
    contract(forever("(memory.fill (i32.const 0) (i32.const 1) (i32.const 0x4000000))"), {
      memory: "1024",
    }),
  ],
  [
    "huge copies",
    contract(forever("(memory.copy (i32.const 0) (i32.const 1) (i32.const 0x3ffffff))"), {
      memory: "1024",
    }),
  ],
  [
    "table fills",
    contract(forever("(table.fill 0 (i32.const 0) (ref.func $alloc) (i32.const 50000))"), {
      rest: "(table 50000 funcref)",
    }),
  ],
  ["growth by nothing", contract(forever("(drop (memory.grow (i32.const 0)))"))],
  ["work that costs no gas", contract(forever(FREE_WORK))],
  ["hashes of nothing", contract(forever(call("sha256", 0, 0, 8)))],
];

/** Stores the keys 000000, 00000000 and 0001, and deletes the absent 0000. */
const MISLEADING_DELETION = contract(
  call("set", 0, 3, 0, 1) +
    call("set", 0, 4, 0, 1) +
    call("set", 8, 2, 0, 1) +
    call("set", 0, 2, 0, 0),
  { rest: data(8, [0, 1]) },
);

describe.each(["wasmer", "native"] as const)("on the %s engine", (engine) => {
  /** Runs `attack` against a chain that has `code` at TARGET, and then uses the chain normally. */
  async function survive(code: Uint8Array, attack: (chain: Chain) => void, options = {}) {
    const chain = await Chain.create({ engine, ...options });
    const counter = chain.deploy(COUNTER).address;
    chain.setCode(TARGET, code);
    chain.call(counter, "add");
    attack(chain);
    expect(chain.call(counter, "add").returnValue).toEqual(Uint8Array.of(2, 0, 0, 0));
  }

  function expectNoReceipt(chain: Chain, act: () => unknown, error: object): void {
    const before = chain.stateHash();
    expect(act).toThrow(expect.objectContaining(error));
    expect(chain.stateHash()).toBe(before);
  }

  const hits = (limit: keyof Limits) => (chain: Chain) =>
    expectNoReceipt(chain, () => chain.call(TARGET, "run"), { name: LimitError.name, limit });

  test.each(RECEIPTS)("%s gets a receipt", (_, code, exitCode, error) =>
    survive(code, (chain) => {
      const outcome = chain.call(TARGET, "run", undefined, { gasLimit: 20_000_000n });
      expect(outcome).toMatchObject({ exitCode, error: expect.stringMatching(error) });
    }),
  );

  test.each(LIMITS)("%s meets a local limit", (_, code, limit) =>
    survive(code, hits(limit), { limits: { outputBytes: 2 ** 20, milliseconds: 60_000 } }),
  );

  test.each(SLOW)("a loop of %s meets the time limit", (_, code) =>
    survive(code, hits("milliseconds"), { limits: { milliseconds: 30 } }),
  );

  test("an endless view with all the gas there is meets the time limit", () =>
    survive(
      contract(forever("")),
      (chain) =>
        expect(() => chain.view(TARGET, "", [], { gasLimit: 2n ** 64n - 1n })).toThrow(
          /limits.milliseconds/,
        ),
      { limits: { milliseconds: 30 } },
    ));

  test("overflowing Node's own stack, also through alloc, is a local limit too", async () => {
    const limits = { stackBytes: Infinity, milliseconds: 60_000 };
    await survive(contract("(call $entrypoint)"), hits("stackBytes"), { limits });
    await survive(contract(askMethod, { alloc: call("method", 8) }), hits("stackBytes"), {
      limits,
    });
  });

  test("a limit can be raised", async () => {
    const code = contract("(drop (memory.grow (i32.const 5000)))");
    await survive(code, hits("memoryBytes"));
    const succeeds = (chain: Chain) => expect(chain.call(TARGET, "").exitCode).toBe("Success");
    await survive(code, succeeds, { limits: { memoryBytes: 2 ** 29 } });
  });

  test.each<[string, Uint8Array, keyof Limits]>([
    [
      "an endless start function",
      contract("", { rest: `(start $s) (func $s ${forever("")})` }),
      "startGas",
    ],
    [
      "a recursive start function",
      contract("", { rest: "(start $s) (func $s (call $s))" }),
      "stackBytes",
    ],
    ["a memory of 4 GiB", contract("", { memory: "65536" }), "memoryBytes"],
    [
      "a table of 10,000,000 entries",
      contract("", { rest: "(table 10000000 funcref)" }),
      "memoryBytes",
    ],
    ["2 MB of code", new Uint8Array(2_000_000), "codeBytes"],
  ])("deploying %s meets a local limit", (_, code, limit) =>
    survive(COUNTER, (chain) => expectNoReceipt(chain, () => chain.deploy(code), { limit }), {
      limits: { startGas: 1_000_000 },
    }),
  );

  test.each([
    ["a result pointer outside the memory", contract(`(drop ${call("method", 65_533)})`), "v1"],
    [
      "a host call from the start function",
      contract("", { rest: `(start $s) (func $s ${askMethod})` }),
      "v1",
    ],
    ["a host call from alloc", ODD_MODULES["alloc that calls the host"]!, "v2"],
    ["a storage key of 32 KiB", contract(call("set", 0, 32_768, 0, 1)), "v1"],
    ["a deletion that the network's trie gets wrong", MISLEADING_DELETION, "v1"],
  ])("%s gets no receipt", (_, code, protocol) =>
    survive(
      code,
      (chain) =>
        expectNoReceipt(chain, () => chain.call(TARGET, ""), { name: UndefinedOutcomeError.name }),
      { protocol },
    ),
  );

  test.each([
    "WASI import",
    "import of our guard",
    "global past the last",
    "tail call",
    "exception handling",
    "trailing byte",
  ])("a module is not deployed: %s", (name) =>
    survive(COUNTER, (chain) => {
      const { exitCode, address } = chain.deploy(ODD_MODULES[name]!);
      expect([exitCode, chain.code(address)]).toEqual(["Failed", undefined]);
    }),
  );

  test("a contract too large for Node to meter is an error, not a receipt", () =>
    survive(COUNTER, (chain) => {
      const code = contract(`(local ${"i32 ".repeat(50_000)})`);
      expect(() => chain.deploy(code)).toThrow(/beyond what Node can compile/);
    }));
});
