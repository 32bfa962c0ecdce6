// Array, StaticArray and the typed arrays. A list has a `container` and the `type` of its items.
import { asBigInt, asNumber, code, commas, effect, oracleCall, split, typed } from "../code.js";
import { bitsOf, isSigned, isWide } from "../oracle/integers.js";
import { literal } from "./constants.js";
import { insideLoop, loopBody } from "./control.js";
import { smallInteger } from "./operators.js";
import { rule } from "./scope.js";
import { position, positions } from "./strings.js";
import { declare, integerVariable, see } from "./variables.js";

export const isArray = ({ container }) => container === "Array";
export const isTyped = ({ container }) => container === "typed";
export const holdsNumbers = (list) => isTyped(list) && bitsOf(list.type) < 64;

const typedArrayName = (type) => `${isSigned(type) ? "Int" : "Uint"}${bitsOf(type)}Array`;

export function listVariable(name, container, type) {
  return { kind: "list", name, container, type, show: () => see(`${name}.join()`) };
}

function item(scope, list) {
  const value = scope.deeper().expected(list.type);
  return holdsNumbers(list) ? asNumber(value) : value;
}

function items(scope, list) {
  const length = 2 + scope.random.below(4);
  return code`[${commas(scope.random.list(length, () => item(scope.with({ depth: 1 }), list)))}]`;
}

export function declareList(scope) {
  const type = scope.type();
  const containers = ["Array", "Array", "StaticArray", ...(isWide(type) ? [] : ["typed", "typed"])];
  const list = listVariable(scope.newName("list"), scope.pick(containers), type);
  const values = items(scope, list);
  if (!isTyped(list)) return declare(scope, list, `${list.container}<${type}>`, values);
  const name = typedArrayName(type);
  const filled = split(
    code`filled<${name}, ${type}>(${values})`,
    code`${bitsOf(type) === 64 ? "Big" : ""}${name}.from(${values})`,
  );
  return declare(scope, list, undefined, filled);
}

/** Calls `make` with a list that passes `test`. */
export const withList =
  (make, test = () => true) =>
  (scope, type) => {
    const list = scope.variable("list", test);
    return list && make(scope, list, type);
  };

/** No list changes while a callback runs: the result would depend on how it is walked. */
const changing = (make, test) => (scope) => !scope.isInCallback && withList(make, test)(scope);

const method = (list, name, ...args) => code`${list.name}.${name}(${commas(args)})`;

export function itemPlace(scope, list, canGrow) {
  const { name, type } = list;
  const index = asNumber(smallInteger(scope, "i32", scope.pick([1, 1, 3])));
  return {
    type,
    source: split(code`${name}[${index}]`, oracleCall("getItem", name, index)),
    // As with `fill`, 32 bits are expected, in which a literal would be shifted further.
    given: holdsNumbers(list) && bitsOf(type) < 32 && ((value) => code`given<${type}>(${value})`),
    set: (value) => oracleCall("setItem", name, index, value, canGrow),
    update: (change) => oracleCall("updateItem", name, index, change, canGrow),
  };
}

export function taken(type, call) {
  return typed(type, split(call, code`BigInt(present(${call}))`));
}

function copy(scope, list) {
  const slice = method(list, "slice", ...positions(scope, 0, 2));
  if (isTyped(list))
    return scope.pick([slice, method(list, "subarray", ...positions(scope, 1, 2))]);
  return scope.pick([slice, code`${slice}.concat(${list.name})`]);
}

/** A subarray shares its items with the list, and a slice does not. */
function declareCopy(scope, list) {
  const value = copy(scope, list);
  return declare(scope, listVariable(scope.newName("list"), list.container, list.type), "", value);
}

/** A small typed array's `fill` expects 32 bits, in which a literal would be shifted further. */
function filler(scope, list) {
  const value = item(scope, list);
  return split(code`given<${list.type}>(${value})`, value);
}

function rearrange(scope, list) {
  const inner = scope.deeper();
  const change = scope.random.oneOf(
    () => method(list, "fill", filler(inner, list), ...positions(inner, 0, 2)),
    () => method(list, "copyWithin", ...positions(inner, 2, 3)),
    () => method(list, "reverse"),
    () => method(list, "sort", split("", "ascending")),
  );
  return see(code`${change}.join()`);
}

function resize(scope, list) {
  const grow = (name) => {
    const grown = method(
      { name: split(list.name, `bounded(${list.name})`) },
      name,
      item(scope, list),
    );
    return see(grown);
  };
  return scope.random.oneOf(
    () => grow("push"),
    () => grow("unshift"),
    () => see(code`${method(list, "splice", ...positions(scope.deeper(), 1, 2))}.join()`),
  );
}

function setAll(scope, { name }) {
  const part = code`${name}.subarray(${commas(positions(scope.deeper(), 1, 2))})`;
  const offset = asNumber(literal(scope.random.below(3)));
  return effect(
    split(code`${name}.set(${part}, ${offset})`, oracleCall("setAll", name, part, offset)),
  );
}

function search(scope, list, names) {
  const sought = scope.random.percent(50) ? itemPlace(scope, list).source : scope.leaf(list.type);
  const value = holdsNumbers(list) ? asNumber(sought) : sought;
  return method(list, scope.pick(names), value, ...positions(scope, 0, 1));
}

export function forOf(scope, source, type) {
  const [name, raw] = [scope.newName("item"), scope.newName("raw")];
  const body = loopBody(insideLoop(scope, integerVariable(name, type, false)));
  const head = split(`${name} of `, `${raw} of `);
  const convert = split("", `const ${name} = BigInt(${raw});\n`);
  return code`for (const ${head}${source}) {\n${convert}${body}}\n`;
}

/** A loop holds a field's array, which a re-entrant call may replace. */
const walk = (scope, { name, type }) => forOf(scope.with({ reentry: undefined }), name, type);

const listRule = (weight, make) => rule(weight, make, "lists");

export const rules = {
  place: [
    listRule(
      5,
      changing((scope, list) => itemPlace(scope, list, isArray(list))),
    ),
  ],
  integer: [
    listRule(
      5,
      withList((scope, list) => typed(list.type, itemPlace(scope, list).source)),
    ),
    listRule(
      1,
      withList((scope, list) => asBigInt(`${list.name}.length`)),
    ),
    listRule(
      1,
      withList((scope, list) => taken(list.type, method(list, "at", position(scope)))),
    ),
    listRule(
      3,
      withList((scope, list) => asBigInt(search(scope, list, ["indexOf", "lastIndexOf"]))),
    ),
    listRule(
      2,
      changing(
        (scope, list) => taken(list.type, method(list, scope.pick(["pop", "shift"]))),
        isArray,
      ),
    ),
  ],
  condition: [
    listRule(
      3,
      withList((scope, list) => search(scope, list, ["includes"])),
    ),
  ],
  statement: [
    listRule(1, declareList),
    listRule(
      3,
      withList(declareCopy, ({ container }) => container !== "StaticArray"),
    ),
    listRule(8, changing(rearrange)),
    listRule(5, changing(resize, isArray)),
    listRule(2, changing(setAll, isTyped)),
  ],
  compound: [listRule(5, withList(walk))],
};
