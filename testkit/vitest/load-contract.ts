// What importing a client does in a test. The plugin makes the import call this, in the worker.
import { buildContract } from "../../compiler/build.js";
import { buildForCoverage } from "../../compiler/coverage/build.js";
import { writeBuild } from "../../compiler/index.js";
import { defineContract } from "../../runtime/contract/contract.js";
import { addCoverageBuild } from "../coverage/counter.js";
import { addBuild } from "../debug/builds.js";
import { readSettings } from "./settings.js";

export async function loadContract(source: string, destination: string): Promise<unknown> {
  const build = await buildContract(source);
  for (const warning of build.warnings) console.warn(warning);
  // The test does not need these files, but the editor reads its types from them.
  writeBuild(build, destination);
  addBuild(build.wasm, build);
  if (readSettings().coverage) addCoverageBuild(build, await buildForCoverage(source, build));
  return defineContract(build.abi, build.wasm);
}
