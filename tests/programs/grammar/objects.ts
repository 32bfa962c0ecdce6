// Objects that may be null: `!`, and each way to narrow them. A Cell is a link of a list.
import { code, effect, oracleCall, replaceable, split, typed } from "../code.js";
import { test } from "./conditions.js";
import { insideLoop, leave, loopBody } from "./control.js";
import { ternary } from "./operators.js";
import { rule } from "./scope.js";
import { declare, fieldPlace, see } from "./variables.js";

export const nonNull = (node) => split(code`${node}!`, oracleCall("present", node));

const newCell = (scope, next = cellOrNull(scope.deeper())) =>
  code`new Cell(${scope.deeper().expected("i32")}, ${scope.deeper().expected("u8")}, ${next})`;

function cellOrNull(scope) {
  const other = scope.variable("cell");
  if (scope.depth <= 0) return other?.name ?? "null";
  return scope.random.oneOf(
    () => "null",
    () => newCell(scope),
    () => ternary(scope, undefined, scope.condition(), newCell(scope), "null"),
    () => other?.name ?? newCell(scope),
    () => (other ? code`(${other.name} || ${newCell(scope)})` : "null"),
    () => (other ? code`(${other.name} ? ${other.name}.next : null)` : newCell(scope)),
  );
}

export function declareCell(scope) {
  const name = scope.newName("cell");
  const value = scope.random.percent(70) ? newCell(scope) : cellOrNull(scope);
  const show = () => [see(`${name} == null`), see(code`${nonNull(name)}.value`)];
  return declare(scope, { kind: "cell", name, isMutable: true, show }, "Cell | null", value);
}

function assignCell(scope, value = cellOrNull(scope)) {
  const target = scope.variable("cell", (one) => one.isMutable);
  return target && effect(code`${target.name} = ${value}`);
}

function cellField(scope) {
  const { name, isNarrowed } = scope.variable("cell") ?? {};
  if (!name) return undefined;
  const cell = isNarrowed ? name : nonNull(name);
  const owner = scope.random.percent(12) ? nonNull(code`${cell}.next`) : cell;
  return fieldPlace(
    owner,
    ...scope.pick([
      ["value", "i32"],
      ["byte", "u8"],
    ]),
  );
}

export const read = (place) => place && typed(place.type, place.source);

/** Calls `make` with two tests of a cell, and the scope where it is narrowed and fixed. */
const narrowing = (make) => (scope, type) => {
  const cell = scope.variable("cell");
  if (!cell) return undefined;
  const { name } = cell;
  const known = { ...cell, isNarrowed: true, isMutable: false };
  const inner = scope.with({
    variables: scope.variables.map((one) => (one === cell ? known : one)),
  });
  const reversed = scope.has("nullFirst") ? [`null != ${name}`] : [];
  const isThere = scope.pick([`${name} != null`, `${name} !== null`, ...reversed]);
  const isNull = scope.pick([`${name} == null`, `${name} === null`, `!${name}`]);
  return make({ scope, inner, cell, isThere, isNull, type });
};

function narrowedBranch({ scope, inner, cell, isThere, isNull }) {
  const body = [replaceable(see(`${cell.name}.byte`), [""]), inner.statements()];
  return scope.random.oneOf(
    () => code`if (${scope.pick([isThere, cell.name])}) {\n${body}}\n`,
    () => code`if (${isNull}) ${scope.block(1)} else {\n${body}}\n`,
    () => code`{\nif (${isNull}) ${leave(scope)}${body}}\n`,
  );
}

function walk({ scope, cell }) {
  const name = scope.newName("link");
  const inner = insideLoop(scope, { kind: "cell", name, isNarrowed: true });
  const start = code`let ${name}${split(": Cell | null", "")} = ${cell.name}`;
  return code`for (${start}; ${name} != null; ${name} = ${name}.next) {\n${loopBody(inner)}}\n`;
}

const narrowedLogic = ({ scope, inner, isThere, isNull }) =>
  scope.random.percent(50)
    ? test(scope, isThere, "&&", inner.condition())
    : test(scope, isNull, "||", inner.condition());

const narrowedChoice = ({ scope, inner, isThere, type }) =>
  ternary(scope, type, isThere, inner.integer(type), scope.integer(type));

export const rules = {
  statement: [rule(2, declareCell, "objects"), rule(5, (scope) => assignCell(scope), "objects")],
  lastChange: [rule(4, (scope) => assignCell(scope, "null"), "objects")],
  compound: [rule(5, narrowing(narrowedBranch), "objects"), rule(1, narrowing(walk), "objects")],
  place: [rule(4, cellField, "objects")],
  integer: [
    rule(10, (scope) => read(cellField(scope)), "objects"),
    rule(3, narrowing(narrowedChoice), "objects"),
  ],
  condition: [rule(5, narrowing(narrowedLogic), "objects")],
};
