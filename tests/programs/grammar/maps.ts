// Map and Set, in memory. A Set is a table with no `type` of values.
import { asBigInt, code, contractOnly, effect, split } from "../code.js";
import { forOf, taken } from "./lists.js";
import { smallInteger } from "./operators.js";
import { rule } from "./scope.js";
import { needle } from "./strings.js";
import { declare, see } from "./variables.js";

const listed = (name, part) => split(`${name}.${part}()`, `[...${name}.${part}()]`);

export function declareTable(scope) {
  const name = scope.newName("table");
  const keyType = scope.has("strings") && scope.random.percent(70) ? "string" : scope.type();
  const type = scope.random.percent(60) ? scope.type() : undefined;
  const parts = type ? ["keys", "values"] : ["values"];
  const show = () => parts.map((part) => see(code`${listed(name, part)}.join()`));
  const value = type
    ? code`new Map${contractOnly(`<${keyType}, ${type}>`)}()`
    : code`new Set${contractOnly(`<${keyType}>`)}()`;
  const table = { kind: "table", name, keyType, type, show };
  const declared = declare(scope, table, undefined, value);
  return [
    declared,
    scope.random.list(scope.random.below(6), () => insert(scope.with({ depth: 1 }), table)),
  ];
}

const key = (scope, { keyType }) =>
  keyType === "string"
    ? needle(scope.deeper())
    : smallInteger(scope.deeper(), keyType, scope.pick([3, 15]));

const withKey = (scope, table, method) => code`${table.name}.${method}(${key(scope, table)})`;

function insert(scope, table) {
  if (!table.type) return effect(withKey(scope, table, "add"));
  return effect(code`${table.name}.set(${key(scope, table)}, ${scope.expected(table.type)})`);
}

const tableRule = (weight, make) =>
  rule(
    weight,
    (scope) => {
      const table = scope.variable("table");
      return table && make(scope, table);
    },
    "maps",
  );

export const rules = {
  integer: [
    tableRule(2, (scope, { name }) => asBigInt(`${name}.size`)),
    tableRule(5, (scope, table) => table.type && taken(table.type, withKey(scope, table, "get"))),
  ],
  condition: [tableRule(5, (scope, table) => withKey(scope, table, scope.pick(["has", "delete"])))],
  statement: [
    tableRule(8, insert),
    tableRule(4, (scope, table) => see(withKey(scope, table, "delete"))),
    tableRule(1, (scope, { name }) => effect(code`${name}.clear()`)),
  ],
  compound: [
    tableRule(
      2,
      (scope, { name, keyType, type = keyType }) =>
        type !== "string" && forOf(scope, listed(name, "values"), type),
    ),
  ],
};
