import { describe, expect, test } from "vitest";
import { callBaseGas, deployGas } from "../../runtime/execution/gas.js";
import { Chain } from "../../runtime/index.js";
import { contract } from "./wat.js";

describe.each(["wasmer", "native"] as const)("on the %s engine", (engine) => {
  // Each figure is added up by hand. The function's own `end` costs 1.
  test.each([
    ["an empty function", "", 1],
    ["constants are free", "(drop (i32.const 1))", 2 + 1],
    ["unlisted opcodes cost 1", "(block (drop (memory.size)))", 1 + 1 + 2 + 1 + 1],
    ["division", "(drop (i64.div_u (i64.const 6) (i64.const 2)))", 80 + 2 + 1],
    [
      "code before an if is paid on the then-branch",
      "(if (i32.clz (i32.const 1)) (then))",
      105 + 1 + 1,
    ],
    ["and is free on the other", "(if (i32.clz (i32.const -1)) (then))", 1],
    ["a return skips the end", "(return)", 2],
    [
      "a loop of 100,000 turns",
      "(local i32) (loop (br_if 0 (i32.ne (local.tee 0 (i32.add (local.get 0) (i32.const 1))) (i32.const 100000))))",
      100_000 * (3 + 1 + 1 + 1 + 3) + 1 + 1,
    ],
    ["a stretch that traps is free", "(block) (drop (i32.clz (i32.const 1))) (unreachable)", 1 + 1],
  ])("%s", async (_, body, gas) => {
    const chain = await Chain.create({ engine });
    const code = contract(body);
    const { address, gasUsed } = chain.deploy(code);
    expect(gasUsed).toBe(deployGas(code.length));
    const needed = callBaseGas(code.length) + BigInt(gas);
    const traps = body.includes("unreachable");
    const attempt = (gasLimit: bigint) => chain.view(address, "", undefined, { gasLimit });

    expect(attempt(needed + 1n)).toMatchObject({
      exitCode: traps ? "Failed" : "Success",
      gasUsed: needed,
    });
    // Any trap with no gas left counts as running out of it.
    expect(attempt(needed).exitCode).toBe(traps ? "GasExhausted" : "Success");
    expect(attempt(needed - 1n)).toMatchObject({ exitCode: "GasExhausted", gasUsed: needed - 1n });
  });
});
