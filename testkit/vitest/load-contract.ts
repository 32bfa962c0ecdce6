// What importing a client does in a test. The plugin makes the import call this, in the worker.
import { deserialize } from "node:v8";
import type { Artifacts } from "../../compiler/artifacts.js";
import { fromFailure } from "../../compiler/errors.js";
import { defineContract } from "../../runtime/contract/contract.js";
import { addCoverageBuild } from "../coverage/counter.js";
import { addBuild } from "../debug/builds.js";
import type { Result } from "./builds.js";
import { readSettings } from "./settings.js";

/** `packed` is the `Result` of the main process's build. */
export async function loadClient(packed: string): Promise<object> {
  const result = deserialize(Buffer.from(packed, "base64")) as Result;
  if ("build" in result) {
    const { source, build } = result;
    return { contract: await clientOf(source, build), withoutCode: defineContract(build.abi) };
  }
  const error = fromFailure(result.failure);
  throw Object.assign(error, { stack: `${error.name}: ${error.message}` });
}

export async function clientOf(source: string, build: Artifacts): Promise<unknown> {
  // The bytes are copied, as those that were unpacked share one buffer.
  const wasm = new Uint8Array(build.wasm);
  addBuild(wasm, build);
  if (readSettings().coverage) {
    const { buildForCoverage } = await import("../../compiler/coverage/build.js");
    addCoverageBuild(build, await buildForCoverage(source, build));
  }
  return defineContract(build.abi, wasm);
}
