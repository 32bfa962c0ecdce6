// Declaring, assigning and showing integers. A place is what can be assigned: it has a `type`, its
// `source`, and the oracle's `set(value)` and `update(change)`, where `change` takes the old value.
import { annotation, code, contractOnly, declaration, effect, oracleCall } from "../code.js";
import { quoted, split, typed } from "../code.js";
import { holds, isWide } from "../oracle/integers.js";
import { oracleOperation, partner, shiftsOf, SYMMETRIC } from "./operators.js";
import { rule } from "./scope.js";

export const see = (value) => effect(code`see(${value})`);

/** In a wider type, since that is where a u8 that holds 300 shows. */
function showInteger(scope, { name, type }) {
  const shown = !isWide(type) && holds("i64", type) ? "i64" : type;
  return effect(code`see${contractOnly(`<${shown}>`)}(${name})`);
}

export function integerVariable(name, type, isMutable = true) {
  return {
    kind: "integer",
    name,
    type,
    isMutable,
    show: (scope) => showInteger(scope, { name, type }),
  };
}

/** Adds `variable` to the scope. `value` must be made first, so that it cannot name it. */
export function declare(scope, variable, typeName, value) {
  const { name, isMutable } = variable;
  scope.variables.push(variable);
  const type = typeName ? annotation(typeName) : "";
  return declaration(name, code`${isMutable ? "let" : "const"} ${name}${type} = ${value};\n`);
}

export function declareInteger(scope) {
  const type = scope.type();
  const isInferred = scope.random.percent(35);
  const value = isInferred ? scope.integer(type) : scope.expected(type);
  const variable = integerVariable(
    scope.newName("v"),
    type,
    !isInferred || scope.random.percent(60),
  );
  return declare(scope, variable, !isInferred && type, value);
}

export const fieldPlace = (object, name, type) => ({
  type,
  name,
  source: code`${object}.${name}`,
  set: (value) => code`${object}.${name} = ${value}`,
  update: (change) => oracleCall("updateField", object, quoted(name), change),
});

function variablePlace(scope) {
  const { name, type } = scope.variable("integer", (one) => one.isMutable) ?? {};
  if (!name) return undefined;
  const set = (value) => code`${name} = ${value}`;
  return { type, source: name, set, update: (change) => set(code`(${change})(${name})`) };
}

function place(scope) {
  return scope.variable("integer", (one) => one.isMutable) && scope.deeper().apply(["place"]);
}

export function assignment(scope, target = place(scope)) {
  if (!target) return undefined;
  const { type, source } = target;
  const value = scope.expected(type);
  const given = target.given ? target.given(value) : value;
  return typed(type, split(code`${source} = ${given}`, target.set(value)));
}

function compoundAssignment(scope, target) {
  const { type, source } = target;
  const operator = scope.pick([...SYMMETRIC, ...shiftsOf(type), "**"]);
  const value = partner(scope.deeper(), operator, type);
  const change = code`(old) => ${oracleOperation(scope, operator, type, "old", value)}`;
  return typed(type, split(code`${source} ${operator}= ${value}`, target.update(change)));
}

function step(scope, { type, source, update }) {
  const [operator, undo] = scope.pick(["+-", "-+"]);
  const stepped = update(code`(old) => ${oracleOperation(scope, operator, type, "old", "1n")}`);
  const sign = operator + operator;
  return scope.random.percent(50)
    ? typed(type, split(code`${sign}${source}`, stepped))
    : typed(
        type,
        split(
          code`${source}${sign}`,
          oracleCall("lowBits", quoted(type), code`(${stepped}) ${undo} 1n`),
        ),
      );
}

export function update(scope, target = place(scope)) {
  const make = scope.pick([assignment, assignment, compoundAssignment, compoundAssignment, step]);
  return target && make(scope, target);
}

function updateAsValue(scope) {
  const node = update(scope);
  return node && typed(node.type, code`(${node})`);
}

function wrappingUpdate(scope) {
  const target = scope.isWrapping && variablePlace(scope);
  const node = target && scope.pick([compoundAssignment, step])(scope, target);
  return node && typed(node.type, code`(${node})`);
}

function updateStatement(scope) {
  const node = update(scope);
  return node && effect(node);
}

/** A cast leaves high bits in a small integer's register, which the compiler has to remember. */
export function truncation(scope) {
  const target = scope.variable("integer", (one) => one.isMutable && !isWide(one.type));
  if (!target) return undefined;
  return effect(code`${target.name} = ${scope.cast(scope.leaf("i32"), target.type)}`);
}

function seeExpected(scope) {
  const type = scope.type();
  return effect(code`see${contractOnly(`<${type}>`)}(${scope.expected(type)})`);
}

export const rules = {
  place: [rule(10, variablePlace)],
  operator: [rule(3, wrappingUpdate)],
  integer: [
    rule(5, updateAsValue),
    rule(2, (scope, type) => typed(type, code`see(${scope.integer(type)})`)),
  ],
  statement: [
    rule(8, declareInteger),
    rule(14, updateStatement),
    rule(1, truncation),
    rule(6, (scope) => see(scope.integer(scope.type()))),
    rule(4, seeExpected),
    rule(2, (scope) => see(scope.condition())),
    rule(1, (scope) => effect(code`assert(${scope.condition()})`)),
  ],
};
