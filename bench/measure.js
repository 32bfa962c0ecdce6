// What the speed benchmarks share. Times are in microseconds.
import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { compile } from "pchain-as/compiler";

export const benchPath = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export const COMMAND = benchPath("../dist/bin/main.js");

export const buildContract = (name) => compile(benchPath(`contracts/${name}.ts`));

/** A folder that goes when this process does. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "pchain-as-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts a program that ends with this process, and returns it with a reader of its lines. */
export function startProgram(program, args, stderr = "inherit") {
  const child = spawn(program, args, { stdio: ["pipe", "pipe", stderr] });
  process.on("exit", () => child.kill());
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const readLine = async () => {
    const { value, done } = await lines.next();
    if (done) throw new Error(`${program} ended early.`);
    return value;
  };
  return { child, readLine };
}

export const wallClock = () => globalThis.performance.now() * 1000;

/** Counts every thread of this process, the collector's too, and no other process. */
export function cpuClock() {
  const { user, system } = process.cpuUsage();
  return user + system;
}

/** A side of a comparison: it runs `step` that many times, and returns the time of one. */
export function batch(count, step, clock = cpuClock) {
  return async () => {
    const started = clock();
    for (let index = 0; index < count; index++) {
      const result = step();
      if (result instanceof Promise) await result;
    }
    return (clock() - started) / count;
  };
}

/** V8 takes some thousands of transactions to reach its speed. */
export const WARM_UPS = 4;
export const ROUNDS = 7;

export const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];

/** Gives the sides turns, so that all see the same machine, and returns each one's median. */
export async function interleave(sides, { rounds = ROUNDS, warmUps = WARM_UPS } = {}) {
  const entries = Object.entries(sides).map(([name, side]) => ({ name, side, times: [] }));
  for (let round = -warmUps; round < rounds; round++) {
    for (const { side, times } of round % 2 ? entries.toReversed() : entries) {
      const time = await side();
      if (round >= 0) times.push(time);
    }
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)]));
}

/** A benchmark of calls that fail would measure nothing. */
export function succeeded(outcome) {
  if (outcome.exitCode !== "Success") throw new Error(`A call failed. ${outcome.error}`);
  return outcome;
}

export function formatTime(microseconds) {
  const [value, unit] = microseconds < 1000 ? [microseconds, "µs"] : [microseconds / 1000, "ms"];
  return `${value.toLocaleString("en-US", { maximumSignificantDigits: value < 1000 ? 3 : 4 })} ${unit}`;
}

export const formatRatio = (ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 1)}×`;

/** Prints as it goes, as rows take seconds each. */
export function printRow(label, ...cells) {
  console.log((label.padEnd(44) + cells.map((cell) => cell.padStart(16)).join("")).trimEnd());
}

/** Says whether a ratio is on the right side of its target. */
export function verdict(ratio, { least = 0, most = Infinity }) {
  const isMet = ratio >= least && ratio <= most;
  return `${isMet ? "meets" : "MISSES"} ${least ? `≥ ${least}` : `≤ ${most}`}`;
}
