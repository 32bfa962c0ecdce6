// Source to an unoptimised module: parse, add the glue, resolve the model, generate, check.
import { checkBignum } from "./checks/bignum.js";
import { checkEffects } from "./checks/effects.js";
import { checkFloats } from "./checks/floats.js";
import { checkImports } from "./checks/imports.js";
import { checkPackages } from "./checks/packages.js";
import { Generator } from "./codegen/generator.js";
import { collectDiagnostics } from "./diagnostics.js";
import { BuildError } from "./errors.js";
import { addGlue } from "./glue/index.js";
import { findDeclarations } from "./model/declarations.js";
import { buildModel } from "./model/model.js";
import { loadSources } from "./sources/load.js";
import type { Unit } from "./unit.js";

export function throwIfFailed(unit: Unit, generator?: Generator): void {
  if (unit.hasErrors) throw new BuildError(collectDiagnostics(unit, generator?.blame, "error"));
}

/** Each step needs the one before it to have gone well, or its errors would only be echoes. */
export function translate(unit: Unit, Kind = Generator): Generator {
  loadSources(unit);
  throwIfFailed(unit);
  checkPackages(unit);
  const declarations = findDeclarations(unit);
  throwIfFailed(unit);
  addGlue(unit, declarations!);
  unit.program.initialize();
  throwIfFailed(unit);
  const model = buildModel(unit, declarations!);
  throwIfFailed(unit);

  const generator = new Kind(unit, model!);
  try {
    generator.compile();
  } catch (error) {
    // AssemblyScript's own assertions can fail once it has reported an error.
    if (!unit.hasErrors) throw error;
  }
  checkFloats(generator);
  throwIfFailed(unit, generator);
  checkEffects(generator, checkImports(generator));
  checkBignum(generator);
  throwIfFailed(unit, generator);
  return generator;
}
