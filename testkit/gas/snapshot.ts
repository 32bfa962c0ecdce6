// The gas that each test used for each method. Kept by test, so that running a few tests checks
// just those, and a new test changes no other's figures.
import { existsSync } from "node:fs";
import { asObject, checkVersion, mismatch } from "../../runtime/protocol/json-shape.js";
import { printable } from "../../runtime/protocol/text.js";
import { readJsonFile } from "../../runtime/workspace/json.js";
import { replaceFile } from "../../runtime/workspace/write-file.js";
import { formatNumber } from "../style.js";
import type { GasByMethod } from "./tally.js";

const SNAPSHOT_VERSION = 1;

/** Stands for a test's name where calls are made outside any test. */
export const OUTSIDE_TESTS = "(outside tests)";

/** By method: how many calls there were, and their gas in all. */
export type TestGas = Record<string, [calls: number, gas: number]>;

/** By test file, and then by test. */
export type GasSnapshot = Map<string, Map<string, TestGas>>;

function checkTestGas(value: unknown, path: string): TestGas {
  for (const [method, pair] of Object.entries(asObject(value, path))) {
    const isPair = Array.isArray(pair) && pair.length === 2 && pair.every(Number.isSafeInteger);
    if (!isPair || pair[0] < 1) mismatch(`${path} > ${method}`, "[calls, gas]", pair);
  }
  return value as TestGas;
}

function mapOf<T>(
  value: unknown,
  path: string,
  read: (item: unknown, key: string) => T,
): Map<string, T> {
  return new Map(
    Object.entries(asObject(value, path)).map(([key, item]) => [key, read(item, key)]),
  );
}

/** Empty if there is no such file. */
export function readGasSnapshot(path: string): GasSnapshot {
  if (!existsSync(path)) return new Map();
  const check = (json: unknown): GasSnapshot => {
    const { version, files } = asObject(json, "The file");
    checkVersion(version, "version", SNAPSHOT_VERSION);
    return mapOf(files, "files", (tests, file) => mapOf(tests, file, checkTestGas));
  };
  return readJsonFile(path, check, Number);
}

/** Sorted, with a method on each line, so that a diff reads well. */
export function writeGasSnapshot(path: string, snapshot: GasSnapshot): void {
  const list = <T>(
    entries: Iterable<[string, T]>,
    depth: number,
    show: (item: T) => string,
  ): string => {
    const lines = [...entries]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([key, item]) => `\n${"  ".repeat(depth + 1)}${JSON.stringify(key)}: ${show(item)}`);
    return `{${lines.join(",")}\n${"  ".repeat(depth)}}`;
  };
  const files = list(snapshot, 1, (tests) =>
    list(tests, 2, (gas) => list(Object.entries(gas), 3, (pair) => `[${pair.join(", ")}]`)),
  );
  replaceFile(path, `{\n  "version": ${SNAPSHOT_VERSION},\n  "files": ${files}\n}\n`);
}

export function toTestGas(methods: GasByMethod): TestGas {
  return Object.fromEntries(
    Object.entries(methods).map(([name, { calls, total }]) => [name, [calls, total]]),
  );
}

/** A line for each method whose mean gas has risen, by however little. */
export function findRegressions(recorded: TestGas, used: GasByMethod): string[] {
  return Object.entries(used).flatMap(([name, { calls, total }]) => {
    const [oldCalls, oldTotal] = recorded[name] ?? [calls, total];
    if (BigInt(total) * BigInt(oldCalls) <= BigInt(oldTotal) * BigInt(calls)) return [];
    const [was, now] = [Math.floor(oldTotal / oldCalls), Math.ceil(total / calls)];
    const figures = `${formatNumber(was)} → ${formatNumber(now)} (+${formatNumber(now - was)})`;
    return [`${printable(name)}: ${figures}`];
  });
}
