// The edit loop of a real project under a real vitest, beside one run of plain `asc`.
import { spawn } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import { batch, benchPath, formatRatio, formatTime, interleave } from "./measure.js";
import { printRow, verdict, wallClock } from "./measure.js";
import { asc, env, node } from "./processes.js";
import { newProject } from "./project.js";

const VITEST = benchPath("../node_modules/vitest/vitest.mjs");
/** With the template's counter, they make six. Each has the arguments of its init. */
const EXAMPLES = {
  multisig: "[accounts.alice], 1",
  "my-bank": "",
  "my-little-pony": "",
  nft: '"Plots", "PLOT"',
  token: '"Carrot", "CRT", 2, 1000n',
};
/** Nobody saves again sooner, and `asc` must not share the machine with what a run leaves to do. */
const PAUSE_MS = 3000;

const folder = newProject();
const timeAsc = batch(1, () => asc(folder), wallClock);

function printComparison(label, { ours, theirs }, most) {
  const ratio = ours / theirs;
  const judged = most ? verdict(ratio, { most }) : "";
  printRow(label, formatTime(ours), formatTime(theirs), formatRatio(ratio), judged);
}

async function measureSaves() {
  const child = spawn(process.execPath, [VITEST, "watch"], { cwd: folder, env });
  process.on("exit", () => child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  async function results() {
    while (!/Duration/.test(output) && child.exitCode === null) await sleep(5);
    if (!/Tests +\d+ passed/.test(stripVTControlCharacters(output))) throw new Error(output);
  }
  await results();
  await sleep(PAUSE_MS);

  const [source, wasm] = ["contracts/counter/index.ts", "build/counter.wasm"].map((path) =>
    join(folder, path),
  );
  const original = readFileSync(source, "utf8");
  let limit = 1000;
  async function save() {
    const before = readFileSync(wasm);
    const check = `assert(amount < ${limit++}, "Too much");\n    $&`;
    output = "";
    const started = wallClock();
    writeFileSync(source, original.replace("this.total += amount;", check));
    await results();
    const time = wallClock() - started;
    if (readFileSync(wasm).equals(before)) throw new Error("The edit did not change the code.");
    await sleep(PAUSE_MS);
    return time;
  }
  const times = await interleave({ ours: save, theirs: timeAsc }, { rounds: 7, warmUps: 0 });
  printComparison("From a save to its tests' results", times, 0.5);
  child.kill();
}

const deployTest = (name, args) => `import { accounts, testChain } from "pchain-as/testkit";
import { expect, test } from "vitest";
import Contract from "../build/${name}.client.js";
test("deploys", async () => {
  const { exitCode } = await Contract.deploy(await testChain(), { args: [${args}] }).outcome();
  expect(exitCode).toBe("Success");
});`;

async function measureRuns() {
  for (const [name, args] of Object.entries(EXAMPLES)) {
    cpSync(benchPath(`../examples/${name}`), join(folder, "contracts", name), { recursive: true });
    writeFileSync(join(folder, "tests", `${name}.test.ts`), deployTest(name, args));
  }
  const run = (filters) => node(folder, VITEST, "run", "--testTimeout=0", ...filters);
  function runFirst(filters) {
    const caches = ["node_modules/pchain-as/node_modules/.cache", "node_modules/.vite", "build"];
    for (const path of caches) rmSync(join(folder, path), { recursive: true, force: true });
    run(filters);
  }
  const timed = (step, ...filters) => batch(1, () => step(filters), wallClock);
  const { theirs, ...ours } = await interleave(
    {
      first: timed(runFirst, "tests/"),
      again: timed(run, "tests/"),
      firstWhole: timed(runFirst, "contracts/", "counter"),
      againWhole: timed(run, "contracts/", "counter"),
      theirs: timeAsc,
    },
    { rounds: 3, warmUps: 0 },
  );
  printComparison("First run of six contracts, short tests", { ours: ours.first, theirs }, 2.5);
  printComparison("  with nothing to build", { ours: ours.again, theirs });
  printComparison("The same with the examples' own tests", { ours: ours.firstWhole, theirs }, 2.5);
  printComparison("  with nothing to build", { ours: ours.againWhole, theirs });
}

printRow("Wall time", "pchain-as", "asc", "Ratio");
await measureSaves();
await measureRuns();
