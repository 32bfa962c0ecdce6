// A compiler drops a null check, or the masking of a small integer, where it believes that it knows
// the variable. So this starts from what is easy to know, and changes it on some paths only.
import { code, replaceable } from "../code.js";
import { literal, literalOf } from "./constants.js";
import { rule } from "./scope.js";
import { nonNull } from "./objects.js";
import { declare, integerVariable, see } from "./variables.js";

function watchedVariables(outer) {
  const fixed = outer.variables.map((one) => ({ ...one, isMutable: false }));
  const scope = outer.with({ variables: fixed, depth: 1 });
  const small = integerVariable(scope.newName("v"), scope.pick(["u8", "i8", "u16", "i16"]));
  const start = [declare(scope, small, small.type, literalOf(scope, small.type))];
  const checks = [small.show(scope)];
  if (scope.has("objects")) {
    const cell = { kind: "cell", name: scope.newName("cell"), isMutable: true };
    const value = code`new Cell(${literal(1)}, ${literal(2)}, null)`;
    start.push(declare(scope, cell, "Cell | null", value));
    // For some arguments only, or it would fail too many calls to be kept.
    const isDue = code`(${scope.leaf("i32")} & ${literal(2)}) != ${literal(0)}`;
    checks.push(replaceable(code`if (${isDue}) ${see(code`${nonNull(cell.name)}.byte`)}`, [""]));
  }
  const paths = scope.with({ checks }).apply(["jumping"]);
  return code`{\n${start}${paths}${checks}}\n`;
}

export const rules = { compound: [rule(4, watchedVariables)] };
