// Gathers what the workers measured, and reports it when a run ends.
import { existsSync } from "node:fs";
import { join, relative, sep } from "node:path";
import type { Reporter, TestModule, Vitest } from "vitest/node";
import { replaceFile } from "../../runtime/workspace/write-file.js";
import { formatCoverage, formatLcov, mergeCoverage } from "../coverage/report.js";
import { shortPath } from "../style.js";
import { OUTSIDE_TESTS, readGasSnapshot, toTestGas, writeGasSnapshot } from "../gas/snapshot.js";
import type { TestGas } from "../gas/snapshot.js";
import { formatGasTable } from "../gas/table.js";
import { GasTally } from "../gas/tally.js";
import type { Measurements, Meta, Settings } from "./settings.js";

/** By test. One that was skipped has none. */
function measurementsOf(module: TestModule): [string, Measurements | undefined][] {
  return [
    [OUTSIDE_TESTS, (module.meta() as Meta).pchainAs],
    ...Array.from(module.children.allTests(), (test): [string, Measurements | undefined] => [
      test.fullName,
      (test.meta() as Meta).pchainAs,
    ]),
  ];
}

function updateSnapshot({ root, gasSnapshot }: Settings, modules: readonly TestModule[]): void {
  const snapshot = readGasSnapshot(gasSnapshot);
  for (const module of modules) {
    const file = relative(root, module.moduleId).split(sep).join("/");
    const tests = new Map<string, TestGas>();
    const seen = new Set<string>();
    for (const [name, measured] of measurementsOf(module)) {
      const gas = measured ? toTestGas(measured.gas) : snapshot.get(file)?.get(name);
      // Tests of one name cannot be told apart.
      if (seen.has(name)) tests.delete(name);
      else if (gas && !measured?.isRandom && Object.keys(gas).length > 0) tests.set(name, gas);
      seen.add(name);
    }
    snapshot.set(file, tests);
  }
  for (const [file, tests] of snapshot) {
    if (tests.size === 0 || !existsSync(join(root, file))) snapshot.delete(file);
  }
  writeGasSnapshot(gasSnapshot, snapshot);
}

function reportCoverage({ root }: Settings, modules: readonly TestModule[]): string {
  const counts = modules.flatMap((module) => (module.meta() as Meta).pchainAsCoverage ?? []);
  const files = mergeCoverage(counts, root);
  const path = join(root, "coverage", "contracts.lcov");
  replaceFile(path, formatLcov(files));
  return `${formatCoverage(files)}\n\nWrote ${shortPath(path)}.`;
}

export function createReporter(vitest: Vitest, settings: Settings, showsGas: boolean): Reporter {
  const print = (text: string): void => vitest.logger.log(`${text}\n`);
  return {
    onTestRunEnd(modules, _errors, reason) {
      const measured = modules.flatMap(measurementsOf).flatMap(([, each]) => each ?? []);
      const tally = new GasTally();
      for (const { gas } of measured) tally.merge(gas);
      // Under a failure, the table would only push the error off the screen.
      const isPassed = reason === "passed";
      if (showsGas && isPassed && Object.keys(tally.methods).length > 0) {
        print(formatGasTable(tally.methods));
      }
      if (settings.coverage) print(reportCoverage(settings, modules));
      if (settings.updatesGas) {
        if (isPassed) updateSnapshot(settings, modules);
        const path = shortPath(settings.gasSnapshot);
        print(isPassed ? `Wrote ${path}.` : `Left ${path} as it was, since tests failed.`);
      }
    },
  };
}
