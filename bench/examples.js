// Size and V1 command gas of every example, by running the same calls as the Rust baseline.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Chain, encodeArguments } from "pchain-as";
import { compile } from "pchain-as/compiler";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export const BUDGETS_FILE = path("budgets.json");
export const RUST = JSON.parse(readFileSync(path("rust-baseline.json"), "utf8")).contracts;

/** Where contract-proxy expects the pony. */
const PONY = "-jUt6jrEfMRD1JM9n6_yAASl2cwsc4tg1Bqp07gvQpU";

/** ParallelChain has no Rust example of these to compare with. */
function standards([{ address: alice }, { address: bob }]) {
  const calls = (...rows) => rows.map(([method, ...values]) => ({ method, arguments: values }));
  return [
    {
      example: "token",
      calls: calls(
        ["init", "Token", "TKN", 8, 1_000_000],
        ["transfer", bob, 10],
        ["set_allowance", alice, 50],
        ["transfer_from", alice, bob, 10],
        ["balance_of", bob],
      ),
    },
    {
      example: "nft",
      calls: calls(
        ["init", "Plots", "PLT"],
        ["mint", "1", alice, "ipfs://plot"],
        ["set_spender", "1", bob],
        ["transfer_from", alice, bob, "1"],
        ["owner", "1"],
      ),
    },
    { example: "swap-pool", calls: calls(["init", alice, bob], ["reserves"]) },
    {
      example: "multisig",
      calls: calls(
        ["init", [alice], 1],
        ["propose", { kind: "Pay", to: bob, amount: 5 }],
        ["revoke", 0],
        ["approve", 0],
        ["execute", 0],
        ["current_board"],
      ),
    },
    {
      example: "lockup",
      // Its whole schedule is in the past, so that no figure depends on the clock.
      calls: calls(
        ["init", alice, 100, 0, 0, 25, 0, 86_400, 2_678_400, 30, true, true],
        ["overview", 86_400],
        ["available_to_claim", null],
        ["claim_unlocked_tokens", 10],
        ["balance_in_deposit"],
      ),
    },
  ];
}

/** Each call's `floor` is what it would cost if code were free to load and to run. */
export async function measureExamples() {
  const chain = await Chain.create();
  const measured = [];
  for (const { example, calls } of [...RUST, ...standards(chain.accounts)]) {
    const { wasm, abi } = await compile(path(`../examples/${example}`));
    const deployed = chain.deploy(wasm);
    const address = example === "my-little-pony" ? PONY : deployed.address;
    chain.setCode(address, wasm);
    chain.setBalance(address, 100n);

    const results = calls.map(({ method, arguments: values }) => {
      let floor = 0;
      const gas = (category, amount) => {
        if (!["inclusion", "code", "instructions"].includes(category)) floor += amount;
      };
      const args = encodeArguments(abi, method, values);
      const outcome = chain.call(address, method, args, { observer: { gas } });
      if (outcome.exitCode !== "Success") throw new Error(`${example}.${method}: ${outcome.error}`);
      const returns = Buffer.from(outcome.returnValue).toString("hex");
      return { method, gas: Number(outcome.gasUsed), floor, returns };
    });
    const deployGas = Number(deployed.gasUsed);
    measured.push({ example, bytes: wasm.length, deployGas, calls: results });
  }
  return measured;
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** How many times lower our figures are, for the examples that Rust has too. */
export function compareWithRust(measured) {
  const rows = RUST.map((rust) => {
    const ours = measured.find(({ example }) => example === rust.example);
    const calls = rust.calls.map(({ gas }, index) => gas / ours.calls[index].gas);
    return {
      rust,
      ours,
      size: rust.bytes / ours.bytes,
      deploy: rust.deployGas / ours.deployGas,
      calls,
      gas: geometricMean(calls),
    };
  });
  const mean = (field) => geometricMean(rows.map((row) => row[field]));
  const worstCall = Math.min(...rows.flatMap((row) => row.calls));
  return { rows, size: mean("size"), deploy: mean("deploy"), gas: mean("gas"), worstCall };
}

export function toBudgets(measured) {
  return Object.fromEntries(
    measured.map(({ example, bytes, calls }) => [
      example,
      { bytes, ...Object.fromEntries(calls.map(({ method, gas }) => [`${method}()`, gas])) },
    ]),
  );
}
