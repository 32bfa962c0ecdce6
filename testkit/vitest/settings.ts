// What passes between the plugin, in vitest's main process, and the workers.
import type { Artifacts } from "../../compiler/artifacts.js";
import type { Counts } from "../coverage/counter.js";
import type { GasByMethod } from "../gas/tally.js";

export const SETTINGS_VARIABLE = "PCHAIN_AS_TESTKIT";

export interface Settings {
  root: string;
  gasSnapshot: string;
  updatesGas: boolean;
  trace: boolean;
  coverage: boolean;
}

export function readSettings(): Settings {
  return JSON.parse(process.env[SETTINGS_VARIABLE]!) as Settings;
}

/** What a worker leaves on a test, or on a file for the calls outside its tests. */
export interface Measurements {
  gas: GasByMethod;
  isRandom: boolean;
}

export interface Meta {
  pchainAs?: Measurements;
  /** On a file. */
  pchainAsCoverage?: Counts[];
  /** On a file: the inputs of each build that it made by itself, as with `compile`. */
  pchainAsInputs?: Artifacts["inputs"][];
}
