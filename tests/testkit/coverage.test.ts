import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { Chain } from "pchain-as";
import { expect, test } from "vitest";
import Grader from "../../build/grader.client.js";
import { buildContract } from "../../compiler/build.js";
import { buildForCoverage } from "../../compiler/coverage/build.js";
import { formatCoverage, formatLcov, mergeCoverage } from "../../testkit/coverage/report.js";
import { debugRun } from "../../testkit/debug/debug-run.js";
import { ROOT } from "./support.js";

const folder = join(ROOT, "tests", "testkit", "contracts");
const source = join(folder, "grader.ts");
const { wasm, files, probeCount } = await buildForCoverage(source, await buildContract(source));
const grader = (await Grader.deploy(await Chain.create())).with({ observer: {} });

async function count(...scores) {
  const hits = Array(probeCount).fill(0);
  for (const score of scores) {
    const outcome = await grader.grade(score).outcome();
    const run = debugRun(outcome, () => ({
      code: wasm,
      imports: { hit: (_, at) => void hits[at]++ },
    }));
    // Counting must not change what the contract does.
    expect(run.outcome).toMatchObject({
      exitCode: outcome.exitCode,
      returnValue: outcome.returnValue,
    });
  }
  return { files, hits };
}

test("counts lines, branches and functions, over several workers and failed calls", async () => {
  const merged = mergeCoverage([await count(60, 101), await count(1, 70)], folder);
  const records = (kind) =>
    formatLcov(merged)
      .split("\n")
      .filter((line) => line.startsWith(`${kind}:`))
      .map((line) => line.slice(kind.length + 1))
      .join(" ");
  expect(records("SF")).toBe("grader.ts");
  expect(records("DA")).toBe("3,0 7,4 8,0 17,4 18,3 19,3 20,3 21,3 22,6 24,3 27,1 29,0 31,2");
  expect(records("BRDA")).toBe(
    "17,0,0,3 17,0,1,1 19,0,0,0 19,0,1,3 20,0,0,2 20,0,1,1 24,0,0,1 24,0,1,0 24,0,2,2",
  );
  expect(records("FNDA")).toBe("0,unused 4,width 4,Grader.grade");
  expect(["LH", "LF", "BRH", "BRF"].map(records)).toEqual(["10", "13", "7", "9"]);
  expect(stripVTControlCharacters(formatCoverage(merged))).toMatch(
    /grader.ts +10\/13 +76.9% +7\/9 +77.8% +2\/3 +66.7% +3, 8, 19, 24, 29\n/,
  );
});
