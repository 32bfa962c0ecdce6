// The compiler under test: this one, or the built package in the folder PROGRAM_COMPILER.
import { resolve } from "node:path";
import { watchHeap } from "../support/heap-rules.js";

const COMPILER = process.env.PROGRAM_COMPILER;

const pipeline = await (COMPILER
  ? import(resolve(COMPILER, "dist/compiler/pipeline.js"))
  : import("../../compiler/pipeline.js"));

/** Both builds of a file. Each run of either then checks the rules of the heap. */
export function buildWatched(file) {
  const artifacts = pipeline.buildArtifacts(file);
  // Only this version's compiler can tell where the constants are.
  watchHeap(artifacts.wasm, COMPILER ? undefined : file);
  watchHeap(artifacts.debug.wasm);
  return artifacts;
}
