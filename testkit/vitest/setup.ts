// Runs before each test file. The plugin adds it, so it is the only module that imports vitest.
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { afterAll, aroundEach, expect, TestRunner } from "vitest";
import { type Artifacts, INPUTS_CHANNEL } from "../../compiler/artifacts.js";
import { setExplainer } from "../../runtime/contract/call-error.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import { collectCounts } from "../coverage/counter.js";
import { explainFailure } from "../debug/explanation.js";
import { findRegressions, OUTSIDE_TESTS, readGasSnapshot } from "../gas/snapshot.js";
import { GasTally } from "../gas/tally.js";
import { session } from "../session.js";
import { matchers } from "./matchers.js";
import { type Measurements, type Meta, readSettings } from "./settings.js";

const settings = readSettings();
const snapshot = settings.updatesGas ? undefined : readGasSnapshot(settings.gasSnapshot);
const outside = { gas: new GasTally(), isRandom: false };

function collectOutside(): void {
  const { gas, isRandom } = session.collectGas();
  outside.gas.merge(gas.methods);
  outside.isRandom ||= isRandom;
}

function report(meta: Meta, file: string, test: string, measured: Measurements): void {
  meta.pchainAs = measured;
  const recorded = measured.isRandom ? undefined : snapshot?.get(file)?.get(test);
  const regressions = recorded ? findRegressions(recorded, measured.gas) : [];
  if (regressions.length === 0) return;
  const fix = "If that is intended, run: npx vitest run --mode gas-snapshot";
  const error = new PchainError(["Gas per call has risen.", ...regressions, fix].join("\n  "));
  throw Object.assign(error, { stack: `${error.name}: ${error.message}` });
}

// No hook runs in a file that fails to load, so this goes straight onto the file.
const fileMeta = TestRunner.getCurrentSuite().file.meta as Meta;
function noteInputs(inputs: unknown): void {
  (fileMeta.pchainAsInputs ??= []).push(inputs as Artifacts["inputs"]);
}
subscribe(INPUTS_CHANNEL, noteInputs);

session.beginFile();
session.isTracing = settings.trace;
expect.extend(matchers);
setExplainer(explainFailure);

// This surrounds the user's own beforeEach and afterEach, so what they do is undone too.
aroundEach(async (runTest, { task }) => {
  collectOutside();
  session.beginTest();
  await runTest().finally(() => session.endTest());
  const { gas, isRandom } = session.collectGas();
  // Concurrent tests' calls interleave, so the share of each does not repeat either.
  const measured = { gas: gas.methods, isRandom: isRandom || task.concurrent === true };
  outside.isRandom ||= task.concurrent === true;
  report(task.meta as Meta, task.file.name, task.fullTestName, measured);
});

// eslint-disable-next-line no-empty-pattern -- vitest reads this pattern to find fixtures.
afterAll(({}, file) => {
  unsubscribe(INPUTS_CHANNEL, noteInputs);
  if (settings.coverage) (file.meta as Meta).pchainAsCoverage = collectCounts();
  collectOutside();
  const measured = { gas: outside.gas.methods, isRandom: outside.isRandom };
  report(file.meta as Meta, file.name, OUTSIDE_TESTS, measured);
});
