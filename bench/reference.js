// The same transactions here and on ParallelChain's own runtime, with its module cache on.
// Each side times only the transition and the state root, and their answers must agree.
import { equal } from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { encodeArguments } from "pchain-as";
import { compile } from "pchain-as/compiler";
import { transition } from "../dist/runtime/execution/transition.js";
import { serialize } from "../dist/runtime/protocol/codec.js";
import { receiptV1Codec } from "../dist/runtime/protocol/receipt.js";
import * as wire from "../dist/runtime/protocol/transaction.js";
import { WorldState } from "../dist/runtime/state/world-state.js";
import { loadEngine } from "../dist/runtime/wasm/engine.js";
import { RUST } from "./examples.js";
import { benchPath, buildContract, formatRatio, formatTime, median } from "./measure.js";
import { printRow, startProgram, succeeded, temporaryFolder } from "./measure.js";
import { ROUNDS, verdict, wallClock, WARM_UPS } from "./measure.js";

const CRATE = benchPath("../tests/reference/runner");
const cargo = spawnSync("cargo", ["build", "--release", "--locked", "--quiet"], {
  cwd: CRATE,
  stdio: "inherit",
});
if (cargo.error) {
  console.log("Skipped: the comparison with the real runtime needs Rust's cargo.");
  process.exit();
}
if (cargo.status !== 0) throw new Error("The reference runner did not build.");
const program = resolve(
  CRATE,
  process.env.CARGO_TARGET_DIR ?? "target",
  "release/pchain-reference",
);
const runner = startProgram(program, [temporaryFolder()]);

async function ask(requests) {
  runner.child.stdin.write(requests.map((words) => `${words.join(" ")}\n`).join(""));
  const answers = [];
  while (answers.length < requests.length) answers.push(await runner.readLine());
  return answers;
}

const hex = (value) => Buffer.from(value, "base64url").toString("hex");
const [signer, proposer, treasury] = [1, 2, 3].map((byte) =>
  Buffer.alloc(32, byte).toString("base64url"),
);
const block = { height: 1n, timestamp: 1, previousHash: signer, baseFeePerGas: 8n };
const blockWords = [1, 1, hex(signer), 8, hex(proposer), hex(treasury)];
const context = { ...block, proposer, treasury };
const options = { engine: await loadEngine() };
const state = WorldState.empty("v1");
state.setBalance(signer, 2n ** 62n);
await ask([["set-balance", hex(signer), 2n ** 62n]]);

function toTransactions(commands) {
  const fees = { gasLimit: 250_000_000n, maxBaseFeePerGas: 8n, priorityFeePerGas: 0n };
  const first = state.nonce(signer);
  return commands.map((command, index) =>
    wire.unsignedTransaction({
      signer,
      nonce: first + BigInt(index),
      commands: [command],
      ...fees,
    }),
  );
}

/** Runs the commands on both sides, a block each, and returns the mean times. */
async function runBoth(commands) {
  const transactions = toTransactions(commands);
  // Twice moves these transactions out of the young heap, so that copying them is not timed.
  for (let pass = 0; pass < 2; pass++) globalThis.gc({ type: "minor" });
  const started = wallClock();
  const results = transactions.map((transaction) => ({
    receipt: transition(state, transaction, context, options),
    root: state.stateHash(),
  }));
  const ours = wallClock() - started;

  const encoded = transactions.map((one) => hex(serialize(wire.transactionCodec, one)));
  const answers = await ask([
    ...encoded.map((one) => ["transaction", one, ...blockWords]),
    ["time"],
  ]);
  results.forEach(({ receipt: { outcomes }, root }, index) => {
    succeeded(outcomes[0]);
    equal(`${hex(serialize(receiptV1Codec, outcomes))} ${hex(root)}`, answers[index]);
  });
  return { ours: ours / commands.length, theirs: answers.at(-1) / 1000 / commands.length };
}

async function compare(label, wasm, calls, count = 60) {
  const target = wire.contractAddress("v1", signer, state.nonce(signer));
  await runBoth([{ kind: "Deploy", contract: wasm, cbiVersion: 0 }]);
  const commands = Array.from({ length: count }, (_, index) => ({
    kind: "Call",
    target,
    ...calls[index % calls.length],
  }));
  await report(label, commands);
}

async function report(label, commands) {
  const rounds = [];
  while (rounds.length < WARM_UPS + ROUNDS) rounds.push(await runBoth(commands));
  const [ours, theirs] = ["ours", "theirs"].map((side) =>
    median(rounds.slice(WARM_UPS).map((times) => times[side])),
  );
  const cells = [formatTime(ours), formatTime(theirs), formatRatio(theirs / ours)];
  printRow(label, ...cells, verdict(theirs / ours, { least: 1 }));
}

function compareBuild(label, { wasm, abi }, calls, count) {
  const encoded = calls.map(({ method, arguments: values = [] }) => ({
    method,
    arguments: encodeArguments(abi, method, values),
  }));
  return compare(label, wasm, encoded, count);
}

printRow("Transaction and state root", "pchain-as", "Real runtime", "Faster");
await compareBuild("counter", await buildContract("counter"), [{ method: "increment" }], 500);
await report("Transfer", Array(1500).fill({ kind: "Transfer", recipient: treasury, amount: 1n }));
for (const example of ["hello", "my-little-pony", "my-bank", "my-collections"]) {
  const { calls } = RUST.find((one) => one.example === example);
  await compareBuild(example, await compile(benchPath(`../examples/${example}`)), calls);
}
const workloads = await buildContract("workloads");
for (const [label, method, value, count] of [
  ["Growing the memory by 256 KiB", "allocate", 2 ** 18, 60],
  ["Collatz sequences up to 10,000", "collatz", 10_000, 5],
  ["Primes below 50,000", "primes", 50_000, 20],
]) {
  await compareBuild(label, workloads, [{ method, arguments: [value] }], count);
}

// A contract made with the Rust SDK grows its memory in every call.
const checkout = process.env.PCHAIN_RUNTIME_DIR;
if (checkout) {
  const wasm = new Uint8Array(readFileSync(join(checkout, "tests/contracts/basic_contract.wasm")));
  const calls = [{ method: "set_state_with_self", arguments: [new Uint8Array(8)] }];
  await compare("pchain-runtime's basic_contract, in Rust", wasm, calls, 50);
}
runner.child.stdin.end();
