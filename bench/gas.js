// Prints the examples' size and gas beside Rust's. With --update, makes them the new budgets.
import { writeFileSync } from "node:fs";
import { BUDGETS_FILE, compareWithRust, measureExamples, toBudgets } from "./examples.js";
import { RUST, TUNED_RUST } from "./examples.js";

const number = (value) => value.toLocaleString("en-US");
const times = (ratio) => `${ratio.toFixed(1)}×`;

function printTable(heading, rows) {
  const widths = heading.map((_, at) => Math.max(...[heading, ...rows].map((r) => r[at].length)));
  const pad = (cell, at) => (at ? cell.padStart(widths[at]) : cell.padEnd(widths[at]));
  console.log(`${[heading, ...rows].map((row) => row.map(pad).join("  ")).join("\n")}\n`);
}

const measured = await measureExamples();
const comparisons = [RUST, TUNED_RUST].map((baseline) => compareWithRust(measured, baseline));
const rowsOf = (ours) => comparisons.map(({ rows }) => rows.find((row) => row.ours === ours));

printTable(
  ["Example", "Bytes", "Deploy gas", "Rust", "Smaller", "Tuned Rust", "Smaller"],
  measured.map((ours) => [
    ours.example,
    number(ours.bytes),
    number(ours.deployGas),
    ...rowsOf(ours).flatMap((row) => (row ? [number(row.rust.bytes), times(row.size)] : ["", ""])),
  ]),
);
printTable(
  ["Call", "Gas", "Not code", "Inclusion", "Rust", "Cheaper", "Tuned Rust", "Cheaper"],
  comparisons[0].rows.flatMap(({ rust: { example }, ours }) =>
    ours.calls.map(({ method, gas, floor, inclusion }, at) => [
      `${example}.${method}`,
      ...[gas, floor, inclusion].map(number),
      ...rowsOf(ours).flatMap(({ rust, calls }) => [number(rust.calls[at].gas), times(calls[at])]),
    ]),
  ),
);
printTable(
  ["Times less than", "Rust", "Tuned Rust"],
  Object.entries({
    size: "Size",
    deploy: "Deploy gas",
    gas: "Call gas",
    transaction: "Whole transaction's gas",
    worstCall: "Call gas, at worst",
  }).map(([field, label]) => [label, ...comparisons.map((one) => times(one[field]))]),
);
console.log("All but the last row are geometric means over the examples.");

if (process.argv.includes("--update")) {
  writeFileSync(BUDGETS_FILE, `${JSON.stringify(toBudgets(measured), null, 2)}\n`);
}
