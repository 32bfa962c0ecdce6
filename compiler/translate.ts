// Source to an unoptimised module: parse, add the glue, resolve the model, generate, check.
import { PchainError } from "../runtime/protocol/errors.js";
import { checkBignum } from "./checks/bignum.js";
import { checkEffects } from "./checks/effects.js";
import { checkFloats } from "./checks/floats.js";
import { warnOfIdleStatements } from "./checks/idle-statements.js";
import { checkImports } from "./checks/imports.js";
import { warnOfNarrowedEncodings } from "./checks/narrowed-encodings.js";
import { adoptPackagesOfParts } from "./checks/package-parts.js";
import { checkPackages } from "./checks/packages.js";
import { Generator } from "./codegen/generator.js";
import { CrashSite } from "./crashes.js";
import { collectDiagnostics } from "./diagnostics.js";
import { BuildError } from "./errors.js";
import { addGlue } from "./glue/index.js";
import { addStaticMembers } from "./glue/static-members.js";
import { findDeclarations } from "./model/declarations.js";
import { buildModel } from "./model/model.js";
import { loadSources } from "./sources/load.js";
import type { Unit } from "./unit.js";

export function throwIfFailed(unit: Unit, generator?: Generator): void {
  if (unit.hasErrors) throw errorOf(unit, generator);
}

function errorOf(unit: Unit, generator?: Generator): BuildError {
  const error = new BuildError(collectDiagnostics(unit, generator?.blame, "error"));
  return unit.crash ? Object.assign(error, { cause: unit.crash }) : error;
}

export function translate(unit: Unit, Kind = Generator): Generator {
  const crash = new CrashSite(unit);
  try {
    return runSteps(unit, Kind, crash);
  } catch (error) {
    if (error instanceof PchainError || !crash.report(error)) throw error;
    throw errorOf(unit);
  }
}

/** Each step needs the one before it to have gone well, or its errors would only be echoes. */
function runSteps(unit: Unit, Kind: typeof Generator, crash: CrashSite): Generator {
  loadSources(unit);
  while (adoptPackagesOfParts(unit)) loadSources(unit);
  throwIfFailed(unit);
  checkPackages(unit);
  const declarations = findDeclarations(unit);
  throwIfFailed(unit);
  if (unit.mode.debug) warnOfIdleStatements(unit, declarations!);
  addGlue(unit, declarations!);
  crash.watch(unit.program);
  crash.watch(unit.resolver);
  unit.program.initialize();
  throwIfFailed(unit);
  const model = buildModel(unit, declarations!);
  throwIfFailed(unit);
  addStaticMembers(unit, model!);

  if (unit.mode.debug) warnOfNarrowedEncodings(unit);
  const generator = new Kind(unit, model!);
  crash.watch(generator);
  try {
    generator.compile();
  } catch (error) {
    if (!crash.report(error)) throw error;
  }
  checkFloats(generator);
  throwIfFailed(unit, generator);
  checkEffects(generator, checkImports(generator));
  checkBignum(generator);
  throwIfFailed(unit, generator);
  crash.validate();
  return generator;
}
