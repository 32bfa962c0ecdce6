import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { BUDGETS_FILE, compareWithRust, measureExamples, toBudgets } from "../../bench/examples.js";
import { TUNED_RUST } from "../../bench/examples.js";

let measured;
beforeAll(async () => {
  measured = await measureExamples();
});

test("no example has grown in size or gas", () => {
  const budgets = JSON.parse(readFileSync(BUDGETS_FILE, "utf8"));
  const grown = Object.entries(toBudgets(measured)).flatMap(([example, figures]) =>
    Object.entries(figures)
      .filter(([name, figure]) => !(figure <= budgets[example]?.[name]))
      .map(([name, figure]) => `${example} ${name}: ${budgets[example]?.[name]} → ${figure}`),
  );
  expect(grown, "If this is meant, run `npm run bench:gas -- --update`").toEqual([]);
});

test("every example has a budget", () => {
  const folders = readdirSync(new URL("../../examples", import.meta.url), { withFileTypes: true });
  const names = folders.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  expect(measured.map(({ example }) => example)).toEqual(expect.arrayContaining(names));
});

test("the examples return what the Rust ones do, at the promised fraction of their cost", () => {
  const { rows, size, deploy, gas, worstCall } = compareWithRust(measured);
  for (const { rust, ours } of rows) {
    expect(ours.calls.map(({ returns }) => returns)).toEqual(
      rust.calls.map(({ returns }) => returns),
    );
  }
  expect(Math.min(size, deploy)).toBeGreaterThanOrEqual(30);
  expect(gas).toBeGreaterThanOrEqual(15);
  expect(worstCall).toBeGreaterThanOrEqual(6);
});

test("the bank that is compared logs what the Rust one does", () => {
  const { rust, ours } = compareWithRust(measured).rows.find(
    (row) => row.rust.example === "my-bank",
  );
  expect(ours.calls.map(({ logs }) => logs)).toEqual(rust.calls.map(({ logs }) => logs));
});

test("the tuned baseline is compared call for call, and a transaction with its inclusion", () => {
  const { rows, gas, transaction } = compareWithRust(measured, TUNED_RUST);
  for (const { rust, ours } of rows) {
    expect(ours.calls.map(({ method }) => method)).toEqual(rust.calls.map(({ method }) => method));
    // The fixed part of the protocol's inclusion cost.
    for (const { inclusion } of ours.calls) expect(inclusion).toBeGreaterThan(126_750);
  }
  expect(transaction).toBeLessThan(gas);
});
