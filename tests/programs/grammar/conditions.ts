// Comparisons, logic and Options.
import { code, oracleCall, split, typed } from "../code.js";
import { isWide } from "../oracle/integers.js";
import { literal, literalOf } from "./constants.js";
import { canSwap, narrowerType, smallInteger } from "./operators.js";
import { parenthesized, rule } from "./scope.js";

export const EQUALITIES = ["==", "!=", "===", "!=="];
const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];

export const test = (scope, left, operator, right) =>
  typed("bool", scope.infix(left, operator, right), operator);

function comparison(scope) {
  const { random } = scope;
  const type = scope.type();
  const valueType = isWide(type) || !scope.has("mixedSigns") ? type : scope.nativeType();
  const other = random.percent(35)
    ? literalOf(scope, valueType)
    : scope.integer(narrowerType(scope, type));
  const sides = [scope.integer(type), other];
  if (canSwap(scope, type)) sides.reverse();
  return test(scope, sides[0], random.pick(COMPARISONS), sides[1]);
}

/** True for about half of all values, so that both branches run. */
const parity = (scope) =>
  test(scope, smallInteger(scope, scope.nativeType(), 1), scope.pick(EQUALITIES), literal(0));

const logic = (scope) =>
  test(scope, scope.condition(), scope.pick(["&&", "||"]), scope.condition());

function truthiness(scope) {
  const value = scope.integer(scope.nativeType());
  return typed("bool", code`${scope.pick(["!", "!!"])}${parenthesized(value)}`, "prefix");
}

/** The oracle's Option is its value, or null. */
function option(scope) {
  if (scope.hasStorage && scope.random.percent(70)) {
    const found = code`this.balances.get(${storageKey(scope)})`;
    return typed("u64", split(found, code`(${found} ?? null)`));
  }
  const type = scope.type();
  const value = scope.expected(type);
  const some = split(code`Option.some<${type}>(${value})`, code`(${value})`);
  const none = split(`Option.none<${type}>()`, "null");
  return typed(type, code`(${scope.operand(scope.condition(), "?")} ? ${some} : ${none})`);
}

export const storageKey = (scope) => smallInteger(scope.deeper(), "u8", 3);

function optionAgainstNull(scope) {
  const sides = [option(scope), "null"];
  if (scope.has("nullFirst") && scope.random.percent(50)) sides.reverse();
  return typed("bool", code`${sides[0]} ${scope.pick(EQUALITIES)} ${sides[1]}`, "==");
}

function presence(scope) {
  const member = scope.pick([split(".isSome", " !== null"), split(".isNone", " === null")]);
  return typed("bool", code`(${option(scope)}${member})`);
}

function unwrap(scope) {
  const value = option(scope);
  if (scope.random.percent(30)) {
    return typed(value.type, split(code`${value}.unwrap()`, oracleCall("present", value)));
  }
  const fallback = scope.expected(value.type);
  const oracle = oracleCall("orElse", value, fallback);
  return typed(value.type, split(code`${value}.unwrapOr(${fallback})`, oracle));
}

function asInteger(scope) {
  const [type, value] = [scope.nativeType(), parenthesized(scope.condition())];
  return typed(type, split(code`<${type}>${value}`, oracleCall("BigInt", value)), "prefix");
}

/** `&&` and `||` give one of their operands, and need not evaluate the second. */
function eitherInteger(scope) {
  const [type, operator] = [scope.nativeType(), scope.pick(["&&", "||"])];
  return typed(type, scope.infix(scope.integer(type), operator, scope.integer(type)), operator);
}

export const rules = {
  comparison: [
    rule(10, comparison),
    rule(5, parity),
    rule(5, logic),
    rule(1, truthiness),
    rule(1, (scope) => typed("bool", code`!${parenthesized(scope.condition())}`, "prefix")),
  ],
  condition: [
    rule(2, (scope) => typed("bool", code`see(${scope.condition()})`)),
    rule(2, presence, "options"),
    rule(4, (scope) => scope.has("options") && optionAgainstNull(scope), "optionAgainstNull"),
  ],
  integer: [rule(1, asInteger), rule(1, eitherInteger), rule(4, unwrap, "options")],
};
