// Builds a contract twice. The debug build finds the errors, and later explains failed calls; the
// release build, which has no messages in it, is optimised and deployed.
import binaryen from "assemblyscript/binaryen";
import { versionFor } from "../runtime/abi/abi.js";
import { PchainError } from "../runtime/protocol/errors.js";
import { sha256Hex } from "../runtime/protocol/hash.js";
import { checkContract } from "../runtime/wasm/validity.js";
import type { Artifacts } from "./artifacts.js";
import { blameLibraryFloat } from "./checks/floats.js";
import { blameStart } from "./checks/start.js";
import type { Generator } from "./codegen/generator.js";
import { collectDiagnostics } from "./diagnostics.js";
import { formatDiagnostic } from "./errors.js";
import { namesOf, optimise } from "./output/optimise.js";
import type { Optimised } from "./output/optimise.js";
import type { Seen } from "./sources/seen.js";
import { SourceSet } from "./sources/source-set.js";
import { readSettings, toolchainVersions } from "./toolchain.js";
import { throwIfFailed, translate } from "./translate.js";
import { Unit } from "./unit.js";
import type { Mode } from "./unit.js";

export function buildArtifacts(entryFile: string, seen?: Seen): Artifacts {
  const sources = new SourceSet(entryFile, seen);
  const settings = readSettings();
  const withBuild = <T>(mode: Mode, use: (generator: Generator) => T): T => {
    const unit = new Unit(sources, settings, mode);
    try {
      return use(translate(unit));
    } finally {
      unit.program.module.dispose();
    }
  };

  // Most contracts are smaller without class ids and UTF-16, and need neither.
  const buildRelease = (mode: Mode): Optimised =>
    withBuild(mode, (generator) =>
      generator.widerMode
        ? buildRelease(generator.widerMode)
        : optimise(
            emit(generator, false).binary,
            namesOf(binaryen.wrapModule(generator.module.ref)),
            settings,
          ),
    );

  return withBuild({ debug: true, classIds: true }, (debug) => {
    const release = buildRelease({ debug: false, classIds: false, utf8: !debug.needsUtf16 });
    const problem = checkContract(release.wasm);
    if (problem) {
      blameLibraryFloat(debug);
      if (/start function failed\. The contract (aborted|trapped)/.test(problem)) blameStart(debug);
      throwIfFailed(debug.unit, debug);
      throw new PchainError(`The network would refuse to deploy this contract. ${problem}`);
    }

    const files = [...sources.files.values()];
    const { binary, sourceMap } = emit(debug, true);
    const described = { ...debug.model.abi, ...debug.events.completeAbi() };
    return {
      wasm: release.wasm,
      abi: {
        abiVersion: versionFor(described),
        ...described,
        build: {
          wasmHash: sha256Hex(release.wasm),
          toolchain: toolchainVersions(),
          settings: { ...settings },
          sources: sources.hashes(),
        },
      },
      warnings: collectDiagnostics(debug.unit, debug.blame, "warning").map((warning) =>
        formatDiagnostic(warning, "warning"),
      ),
      functionNames: release.functionNames,
      debug: {
        wasm: binary,
        sourceMap: sourceMap!,
        paths: Object.fromEntries(files.map(({ name, path }) => [`${name}.ts`, path])),
      },
      inputs: sources.inputs.seen.stamps,
    };
  });
}

function emit(
  { module }: Generator,
  debug: boolean,
): { binary: Uint8Array; sourceMap: string | null } {
  binaryen.setDebugInfo(debug);
  binaryen.setGenerateStackIR(false);
  binaryen.setOptimizeStackIR(false);
  const { output, sourceMap } = module.toBinary(debug ? "debug.wasm.map" : null);
  return { binary: output, sourceMap };
}
