import { MAX_KEY_BYTES } from "../../../runtime/execution/ledger.js";
import { innerCall, script, SCRIPTED } from "../../execution/script.js";
import { call, contract } from "../../wasm/wat.js";
import type { Scenario } from "../session.js";

/** Recurses as deep as its one argument says, with this many variables and waiting operands. */
function recursive(variables: number, operands: number): Uint8Array {
  return contract(
    `(drop ${call("arguments", 0)}) (drop (call $down (i32.load (i32.const 1032))))`,
    {
      rest: `(func $down (param i32) (result i64) (local ${"i64 ".repeat(variables)})
      (if (i32.eqz (local.get 0)) (then (return (i64.const 0))))
      ${"(local.get 1)".repeat(operands)}
      (call $down (i32.sub (local.get 0) (i32.const 1)))
      ${"(i64.add)".repeat(operands)})`,
    },
  );
}

/** The most that the default local limits let through must work on the network too. */
export const extremes: Scenario = (session) => {
  for (const [variables, operands] of [
    [1, 0],
    [200, 0],
    [1, 6],
    [1, 200],
  ] as const) {
    const address = session.deploy(recursive(variables, operands))!;
    // Leaves room for the entrypoint's frame.
    const deepest = Math.floor((512 * 1024 - 200) / (128 + 8 * (1 + variables + operands + 2))) - 1;
    const dive = (depth: number) =>
      session.call(address, [new Uint8Array(Uint32Array.of(depth).buffer)]);
    if (dive(deepest)?.exitCode !== "Success" || dive(deepest + 3)) {
      throw new Error(`The stack limit is not at depth ${deepest}.`);
    }
  }

  const scripted = session.deploy(SCRIPTED)!;
  let nested = script(["echo"]);
  for (let depth = 1; depth < 128; depth++) nested = script(innerCall(scripted, nested));
  session.call(scripted, nested);

  session.call(
    session.deploy(
      contract(call("set", 0, MAX_KEY_BYTES, 0, 1) + call("get", 0, MAX_KEY_BYTES, 8) + "(drop)"),
    )!,
  );
};
