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
/** With the template's counter, they make six. */
const EXAMPLES = ["multisig", "my-bank", "my-little-pony", "nft", "token"];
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

async function measureRuns() {
  for (const name of EXAMPLES) {
    cpSync(benchPath(`../examples/${name}`), join(folder, "contracts", name), { recursive: true });
  }
  const run = () => node(folder, VITEST, "run");
  function runFirst() {
    const caches = ["node_modules/pchain-as/node_modules/.cache", "node_modules/.vite", "build"];
    for (const path of caches) rmSync(join(folder, path), { recursive: true, force: true });
    run();
  }
  const sides = { first: batch(1, runFirst, wallClock), again: batch(1, run, wallClock) };
  const { first, again, theirs } = await interleave(
    { ...sides, theirs: timeAsc },
    { rounds: 3, warmUps: 0 },
  );
  printComparison("First test run of six contracts", { ours: first, theirs }, 2.5);
  printComparison("The same, with nothing to build", { ours: again, theirs });
}

printRow("Wall time", "pchain-as", "asc", "Ratio");
await measureSaves();
await measureRuns();
