// The methods of String.
import { asBigInt, asNumber, code, commas, effect, oracleCall, quoted } from "../code.js";
import { split, typed } from "../code.js";
import { test } from "./conditions.js";
import { literal } from "./constants.js";
import { rule } from "./scope.js";
import { declare, see } from "./variables.js";

/**
 * Few enough that searches find something. Some change their length or shape with their case, and
 * the tilde comes before the smiley in UTF-8 but after it in UTF-16.
 */
const PIECES = [
  "a",
  "a",
  "b",
  "ab",
  ",",
  " ",
  "A",
  "\t",
  "ß",
  "Σ",
  "é",
  "😀",
  "\uff5e",
  "$&",
  "Alexandria Smith",
];

export const randomText = (random, most = 7) =>
  random.list(random.below(most), () => random.pick(PIECES)).join("");

/** An i32 near or beyond either end of a short string or array. */
export function position(scope) {
  const near = () => typed("i32", scope.infix(scope.integer("i32"), "%", literal(9)), "%");
  const written = () => literal(scope.random.below(16) - 6);
  return asNumber(scope.random.oneOf(near, near, written, () => scope.leaf("i32")));
}

/** From `least` to `most` positions. */
export const positions = (scope, least, most) =>
  scope.random.list(least + scope.random.below(most - least + 1), () => position(scope));

export const needle = (scope) =>
  scope.random.percent(75) ? quoted(randomText(scope.random, 3)) : scope.string();

const size = (scope, limit) => asNumber(scope.infix(scope.integer("i32"), "%", literal(limit)));

const method = (scope, names, args) =>
  code`${scope.receiver(scope.string())}.${scope.pick(names)}(${commas(args)})`;

function repeat(scope) {
  const [text, count] = [scope.string(), size(scope, 4)];
  return split(code`${scope.receiver(text)}.repeat(${count})`, oracleCall("repeat", text, count));
}

function splitAndJoin(scope) {
  const limit = scope.random.percent(30) ? [size(scope, 4)] : [];
  return code`${method(scope, ["split"], [needle(scope), ...limit])}.join(${needle(scope)})`;
}

function characterCode(scope) {
  const [text, index] = [scope.receiver(scope.string()), position(scope)];
  const found = code`${text}.codePointAt(${index})`;
  return asBigInt(split(found, code`${found} ?? -1`));
}

const search = (scope, names) => method(scope, names, [needle(scope), ...positions(scope, 0, 1)]);

export const stringVariable = (name) => ({
  kind: "string",
  name,
  isMutable: true,
  show: () => see(name),
});

function assignString(scope) {
  const { name } = scope.variable("string", (one) => one.isMutable) ?? {};
  if (!name) return undefined;
  const node = code`${name} ${scope.pick(["=", "+="])} ${scope.string()}`;
  return effect(split(node, oracleCall("bounded", node)));
}

const declareString = (scope) =>
  declare(scope, stringVariable(scope.newName("text")), undefined, scope.string());

const stringRule = (weight, make) => rule(weight, make, "strings");

/** A contract with none of these holds its strings as UTF-8. */
const unitRule = (weight, make) => rule(weight, make, "codeUnits");

const compareStrings = (operators) => (scope) =>
  test(scope, scope.string(), scope.pick(operators), scope.string());

const joinStrings = (scope) =>
  code`[${commas([scope.string(), scope.string()])}].join(${needle(scope)})`;

export const rules = {
  string: [
    rule(2, (scope) => typed("string", quoted(randomText(scope.random)))),
    rule(2, (scope) => typed("string", scope.infix(scope.string(), "+", scope.string()), "+")),
    rule(2, (scope) => code`\`\${${scope.string()}}:\${${scope.integer(scope.type())}}\``),
    rule(1, joinStrings),
    rule(
      1,
      (scope) => code`(${scope.receiver(scope.string())} || ${scope.receiver(scope.string())})`,
    ),
    unitRule(1, (scope) => typed("string", quoted(scope.pick(["\ud83d", "\ude00"])))),
    unitRule(4, (scope) => method(scope, ["slice", "substring", "substr"], positions(scope, 1, 2))),
    unitRule(1, (scope) => method(scope, ["charAt"], [position(scope)])),
    unitRule(2, (scope) => method(scope, ["trim", "trimStart", "trimEnd"], [])),
    unitRule(2, (scope) => method(scope, ["toUpperCase", "toLowerCase"], [])),
    unitRule(3, (scope) => method(scope, ["padStart", "padEnd"], [size(scope, 20), needle(scope)])),
    unitRule(5, (scope) =>
      method(scope, ["replace", "replaceAll"], [needle(scope), scope.string()]),
    ),
    unitRule(1, repeat),
    unitRule(2, splitAndJoin),
  ],
  integer: [
    unitRule(2, (scope) => asBigInt(code`${scope.receiver(scope.string())}.length`)),
    unitRule(5, (scope) => asBigInt(search(scope, ["indexOf", "lastIndexOf"]))),
    unitRule(2, characterCode),
  ],
  condition: [
    unitRule(4, (scope) => search(scope, ["includes", "startsWith", "endsWith"])),
    unitRule(2, compareStrings(["<", ">="])),
    stringRule(2, compareStrings(["==", "!="])),
    stringRule(1, (scope) => code`!${scope.receiver(scope.string())}`),
  ],
  statement: [
    stringRule(3, declareString),
    stringRule(5, assignString),
    stringRule(10, (scope) => see(scope.string())),
  ],
};
