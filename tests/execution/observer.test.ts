import { describe, expect, test } from "vitest";
import type { Observer } from "../../runtime/execution/observer.js";
import { view } from "../../runtime/execution/transition.js";
import { WorldState } from "../../runtime/state/world-state.js";
import { readModule } from "../../runtime/wasm/module.js";
import { Op } from "../../runtime/wasm/opcodes.js";
import { trapLocations } from "../../runtime/wasm/trap-location.js";
import { generatedModules } from "../reference/scenarios/generated-modules.js";
import { gasSweeps, hostCalls } from "../reference/scenarios/host-calls.js";
import { play } from "../reference/scenarios/index.js";
import { ALICE, Session } from "../reference/session.js";
import { call, contract, wat } from "../wasm/wat.js";
import { innerCall, log, RESULT, script, SCRIPTED, text } from "./script.js";

describe.each(["v1", "v2"] as const)("in %s", (protocol) => {
  test.each(Object.entries({ hostCalls, gasSweeps, generatedModules }))(
    "watching %s changes no answer, and each command's gas adds up",
    (_, scenario) => {
      let [sum, adjusted, successes] = [0, false, 0];
      const observer: Observer = {
        enterCommand: () => void ([sum, adjusted] = [0, false]),
        functionStack: () => {},
        gas(category, amount) {
          sum += amount;
          adjusted ||= category === "adjustment";
        },
        leaveCommand({ gasUsed, exitCode }) {
          expect(sum).toBe(Number(gasUsed));
          if (exitCode === "Success" && !adjusted) successes++;
          // Only a refund larger than all the costs of the state needs one.
          if (exitCode === "Success" && protocol === "v2")
            expect(adjusted && gasUsed > 0n).toBe(false);
        },
      };
      expect(play(scenario, protocol, { observer })).toEqual(play(scenario, protocol, {}));
      expect(successes).toBeGreaterThan(20);
    },
  );
});

test("an observer sees calls, storage and logs in order, and all the transaction's gas", () => {
  const events: string[] = [];
  let gas = 0;
  const session = new Session("v1", {
    observer: {
      enterCall: ({ method, depth }) => events.push(`enter ${method} ${depth}`),
      leaveCall: ({ depth }, value, trap) => events.push(`leave ${depth} ${trap?.name ?? value}`),
      storageRead: (_, key, value) => events.push(`read ${key} ${value}`),
      storageWrite: (_, key, value, old) => events.push(`write ${key} ${value} ${old}`),
      log: (_, { topic }) => events.push(`log ${topic}`),
      gas: (_, amount) => (gas += amount),
    },
  });
  const address = session.deploy(SCRIPTED)!;
  const [one, two] = [Uint8Array.of(1), Uint8Array.of(2)];
  const inner = script(["get", one, RESULT], log(two, text("")), ["return_value", two]);
  gas = 0;
  const receipt = session.call(
    address,
    script(["set", one, two], innerCall(address, inner), ["abort"]),
  )!;
  expect(events).toEqual([
    "enter run 0",
    "write 1 2 undefined",
    "enter inner 1",
    "read 1 2",
    "log 2",
    "leave 1 2",
    "leave 0 RuntimeError",
  ]);
  expect(gas).toBe(Number(receipt.gasUsed));
});

const NESTED = contract("(call $outer) (call $inner) (loop (call $fail))", {
  rest: `(func $outer (call $inner) (drop (i32.clz (i32.const 0))))
         (func $inner (drop (i32.div_u (i32.const 1) (i32.const 1))))
         (func $fail (loop (nop) (drop (i32.load (i32.const -1)))))`,
});

function watch(code: Uint8Array, options: Parameters<typeof view>[3]) {
  const state = WorldState.empty("v1");
  state.setContract(ALICE, code, 0);
  return view(state, { target: ALICE, method: "" }, 1_000_000n, options);
}

test("instructions can be attributed to stacks of functions", () => {
  const byStack: Record<string, number> = {};
  let stack = "";
  watch(NESTED, {
    observer: {
      functionStack: (functions) => (stack = functions.join(">")),
      gas(category, amount) {
        if (category === "instructions") byStack[stack] = (byStack[stack] ?? 0) + amount;
      },
    },
  });
  expect(byStack).toEqual({ "1": 3 * 2, "1>2": 2 + 105 + 2 + 1, "1>2>3": 83, "1>3": 83 });
});

test.each([false, true])(
  "a trap is traced to the contract's own bytes (traced: %s)",
  (isTraced) => {
    let trap: Error | undefined;
    const functionStack = isTraced ? () => {} : undefined;
    watch(NESTED, { observer: { functionStack, leaveCall: (_, __, error) => (trap = error) } });
    const locations = trapLocations(trap!, readModule(NESTED), isTraced);
    expect(locations.map(({ functionIndex, offset }) => [functionIndex, NESTED[offset]])).toEqual([
      [4, Op.i32Load],
      [1, Op.call],
    ]);
  },
);

test("a debug build with imports of its own can stand in for a contract", () => {
  const code = wat(`
    (import "env" "return_value" (func $return_value (param i32 i32)))
    (import "debug" "print" (func $print (param i32)))
    (memory (export "memory") 1) (data (i32.const 3) "!")
    (func (export "alloc") (param i32) (result i32) (i32.const 0))
    (func (export "entrypoint") ${call("print", 3)} ${call("return_value", 3, 1)})`);
  const printed: number[] = [];
  const imports = { print: (memory: Uint8Array, at: number) => void printed.push(memory[at]!) };
  expect(watch(NESTED, { substitute: () => ({ code, imports }) }).returnValue).toEqual(text("!"));
  expect(printed).toEqual([33]);
});
