// Size and V1 command gas of every example, by running the same calls as the Rust baseline.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Chain, encodeArguments } from "pchain-as";
import { compile } from "pchain-as/compiler";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export const BUDGETS_FILE = path("budgets.json");
const baseline = (file) => JSON.parse(readFileSync(path(file), "utf8")).contracts;
export const RUST = baseline("rust-baseline.json");
export const TUNED_RUST = baseline("rust-tuned-baseline.json");

/** What is compared with Rust in the place of an example that does less work than Rust's. */
const STAND_INS = { "my-bank": { name: "my-bank, Rust's logs", source: "contracts/my-bank.ts" } };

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

/**
 * Each call's `floor` is what it would cost if code were free to load and to run. Its `inclusion`
 * is what its transaction costs besides, which does not depend on the contract.
 */
export async function measureExamples() {
  const chain = await Chain.create();
  const contracts = [...RUST, ...standards(chain.accounts)].flatMap(({ example, calls }) => {
    const standIn = STAND_INS[example];
    const own = { example, calls, source: `../examples/${example}` };
    return standIn ? [own, { example: standIn.name, calls, source: standIn.source }] : [own];
  });
  const measured = [];
  for (const { example, calls, source } of contracts) {
    const { wasm, abi } = await compile(path(source));
    const deployed = chain.deploy(wasm);
    const address = example === "my-little-pony" ? PONY : deployed.address;
    chain.setCode(address, wasm);
    chain.setBalance(address, 100n);

    const results = calls.map(({ method, arguments: values }) => {
      let [floor, inclusion] = [0, 0];
      const gas = (category, amount) => {
        if (category === "inclusion") inclusion += amount;
        else if (!["code", "instructions"].includes(category)) floor += amount;
      };
      const args = encodeArguments(abi, method, values);
      const outcome = chain.call(address, method, args, { observer: { gas } });
      if (outcome.exitCode !== "Success") throw new Error(`${example}.${method}: ${outcome.error}`);
      const returns = Buffer.from(outcome.returnValue).toString("hex");
      const logs = outcome.logs.map(({ topic, value }) => [topic, value].map(asText));
      return { method, gas: Number(outcome.gasUsed), floor, inclusion, returns, logs };
    });
    const deployGas = Number(deployed.gasUsed);
    measured.push({ example, bytes: wasm.length, deployGas, calls: results });
  }
  return measured;
}

const asText = (bytes) => Buffer.from(bytes).toString();

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** How many times lower our figures are than a baseline's, for the examples that it has. */
export function compareWithRust(measured, contracts = RUST) {
  const rows = contracts.map((rust) => {
    const name = STAND_INS[rust.example]?.name ?? rust.example;
    const ours = measured.find(({ example }) => example === name);
    const calls = ours.calls.map(({ gas }, index) => rust.calls[index].gas / gas);
    const transactions = ours.calls.map(
      ({ gas, inclusion }, index) => (rust.calls[index].gas + inclusion) / (gas + inclusion),
    );
    return {
      rust,
      ours,
      size: rust.bytes / ours.bytes,
      deploy: rust.deployGas / ours.deployGas,
      calls,
      gas: geometricMean(calls),
      transaction: geometricMean(transactions),
    };
  });
  const mean = (field) => geometricMean(rows.map((row) => row[field]));
  return {
    rows,
    size: mean("size"),
    deploy: mean("deploy"),
    gas: mean("gas"),
    transaction: mean("transaction"),
    worstCall: Math.min(...rows.flatMap((row) => row.calls)),
  };
}

export function toBudgets(measured) {
  return Object.fromEntries(
    measured.map(({ example, bytes, calls }) => [
      example,
      { bytes, ...Object.fromEntries(calls.map(({ method, gas }) => [`${method}()`, gas])) },
    ]),
  );
}
