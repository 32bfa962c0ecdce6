// The debug build's code generator, with a call of `debug.hit` at each probe.
import { ConditionKind, NodeKind } from "assemblyscript";
import type { Expression, ExpressionRef, ExpressionStatement, Module } from "assemblyscript";
import type { Node, Statement, Type } from "assemblyscript";
import binaryen from "assemblyscript/binaryen";
import { Generator } from "../codegen/generator.js";
import { SourceSet } from "../sources/source-set.js";
import { readSettings } from "../toolchain.js";
import { translate } from "../translate.js";
import { Unit } from "../unit.js";
import type { CoverageBuild } from "./map.js";
import { Probes } from "./probes.js";

const HIT = "~hit";

class CoverageGenerator extends Generator {
  readonly probes = new Probes(this.unit);

  override compile(): Module {
    this.module.addFunctionImport(HIT, "debug", "hit", binaryen.i32, binaryen.none);
    return super.compile();
  }

  override compileStatement(statement: Statement): ExpressionRef {
    const code = super.compileStatement(statement);
    const probe = this.probes.statements.get(statement);
    if (probe === undefined) return code;
    const isExpression = statement.kind === NodeKind.Expression;
    const arms =
      isExpression && this.probes.asserts.get((statement as ExpressionStatement).expression);
    return this.module.block(null, [this.hit(probe), code, ...(arms ? [this.hit(arms[0])] : [])]);
  }

  override makeAbort(message: Expression | null, node: Node): ExpressionRef {
    const abort = super.makeAbort(message, node);
    const arms = this.probes.asserts.get(node);
    return arms ? this.module.block(null, [this.hit(arms[1]), abort]) : abort;
  }

  override makeIsTrueish(expr: ExpressionRef, type: Type, node: Node): ExpressionRef {
    const { module } = this;
    const test = super.makeIsTrueish(expr, type, node);
    const arms = this.probes.conditions.get(node);
    if (!arms) return test;
    // Generic code relies on the other side of a constant condition not being compiled.
    if (this.evaluateCondition(test) !== ConditionKind.Unknown) {
      this.probes.forget(arms);
      return test;
    }
    const arm = (probe: number, value: number): ExpressionRef =>
      module.block(null, [this.hit(probe), module.i32(value)], binaryen.i32);
    return module.if(test, arm(arms[0], 1), arm(arms[1], 0));
  }

  private hit(probe: number): ExpressionRef {
    return this.module.call(HIT, [this.module.i32(probe)], binaryen.none);
  }
}

/** The contract must be known to build. */
export function generateCoverageBuild(entryFile: string): CoverageBuild {
  const unit = new Unit(new SourceSet(entryFile), readSettings(), { debug: true, classIds: true });
  try {
    const { module, probes } = translate(unit, CoverageGenerator) as CoverageGenerator;
    return { wasm: module.toBinary(null).output, probeCount: probes.count, files: probes.files };
  } finally {
    unit.program.module.dispose();
  }
}
