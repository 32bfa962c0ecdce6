// Prints the examples' size and gas beside Rust's. With --update, makes them the new budgets.
import { writeFileSync } from "node:fs";
import { BUDGETS_FILE, compareWithRust, measureExamples, toBudgets } from "./examples.js";

const number = (value) => value.toLocaleString("en-US");
const times = (ratio) => `${ratio.toFixed(1)}×`;

function printTable(heading, rows) {
  const widths = heading.map((_, at) => Math.max(...[heading, ...rows].map((r) => r[at].length)));
  const pad = (cell, at) => (at ? cell.padStart(widths[at]) : cell.padEnd(widths[at]));
  console.log(`${[heading, ...rows].map((row) => row.map(pad).join("  ")).join("\n")}\n`);
}

const measured = await measureExamples();
const { rows, size, deploy, gas, worstCall } = compareWithRust(measured);

printTable(
  ["Example", "Bytes", "Rust", "Smaller", "Deploy gas", "Cheaper calls"],
  measured.map((ours) => {
    const row = rows.find((one) => one.ours === ours);
    const [rust, smaller, cheaper] = row
      ? [number(row.rust.bytes), times(row.size), times(row.gas)]
      : ["", "", ""];
    return [ours.example, number(ours.bytes), rust, smaller, number(ours.deployGas), cheaper];
  }),
);
printTable(
  ["Call", "Gas", "Not code", "Rust", "Cheaper"],
  rows.flatMap(({ rust, ours, calls }) =>
    ours.calls.map(({ method, gas, floor }, index) => [
      `${ours.example}.${method}`,
      number(gas),
      number(floor),
      number(rust.calls[index].gas),
      times(calls[index]),
    ]),
  ),
);
console.log(
  `Geometric means: size ${times(size)}, deploy gas ${times(deploy)}, call gas ${times(gas)}. Worst call: ${times(worstCall)}.`,
);

if (process.argv.includes("--update")) {
  writeFileSync(BUDGETS_FILE, `${JSON.stringify(toBudgets(measured), null, 2)}\n`);
}
