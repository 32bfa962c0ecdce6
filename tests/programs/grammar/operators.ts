// Integer operators and conversions.
import { code, effect, oracleCall, quoted, split, typed } from "../code.js";
import { ARITHMETIC, BITWISE, bitsOf, fits, holds, isSigned } from "../oracle/integers.js";
import { isWide, literalType, operationType } from "../oracle/integers.js";
import { constant, literal, literalOf, literals } from "./constants.js";
import { rule } from "./scope.js";

export const SYMMETRIC = [..."++--**/%", ...Object.keys(BITWISE)];
export const shiftsOf = (type) => (isWide(type) ? ["<<", ">>"] : ["<<", ">>", ">>>"]);

/** A type that converts to `type` without a cast. Unless `keepsValue`, that may fail the call. */
export function narrowerType(scope, type, { keepsValue = false } = {}) {
  const converts = (other) =>
    !isWide(other) &&
    (!isWide(type) || scope.has("nativeBesideWide")) &&
    (keepsValue || !scope.has("mixedSigns") ? holds(type, other) : bitsOf(other) <= bitsOf(type));
  return (scope.random.percent(60) && scope.type(converts)) || type;
}

/** A number from 0 to `mask`, or now and then any number. */
export function smallInteger(scope, type, mask) {
  const value = scope.integer(type);
  if (scope.random.percent(12)) return value;
  return typed(type, scope.infix(value, "&", literal(mask)), "&");
}

/** The other operand of an operation whose type is `type`. */
export function partner(scope, operator, type) {
  const { random } = scope;
  if (operator === "**") {
    const exponentType = isWide(type)
      ? "i32"
      : narrowerType(scope, type, { keepsValue: scope.isWrapping });
    return random.percent(40) ? literal(random.below(5)) : smallInteger(scope, exponentType, 3);
  }
  if (!SYMMETRIC.includes(operator)) {
    if (random.percent(40)) return literal(random.below(bitsOf(type)));
    return smallInteger(scope, scope.nativeType(), Math.min(bitsOf(type) - 1, 127));
  }
  if (random.percent(25)) return literals(scope, type);
  if (random.percent(10)) return constant(scope, type);
  const other = narrowerType(scope, type, { keepsValue: scope.isWrapping && operator === "%" });
  // `wide & ~narrow` is a build error.
  // `wide | (narrow << n)` fails where the shift reaches the sign.
  if (!(operator in BITWISE) || other === type) return scope.integer(other);
  return scope.with(isSigned(other) ? { isExtended: true } : { isMask: true }).integer(other);
}

export const oracleOperation = (scope, operator, type, left, right) =>
  oracleCall(scope.isWrapping ? "wrapped" : "checked", quoted(operator), quoted(type), left, right);

function operation(scope, type, left, operator, right) {
  const oracle = oracleOperation(scope, operator, type, left, right);
  const node = typed(type, split(scope.infix(left, operator, right), oracle), operator);
  return { ...node, operands: [left, right].filter((one) => one.isFallible) };
}

export const canSwap = (scope, type) =>
  scope.random.percent(50) && (!isWide(type) || scope.has("nativeBesideWide"));

function symmetric(scope, type) {
  const operator = scope.random.pick(SYMMETRIC);
  const operands = [scope.integer(type), partner(scope, operator, type)];
  // A literal on the left takes the type that is expected, which is not known here.
  const isFixed = operands[1].type || isWide(type);
  if (isFixed && canSwap(scope, type)) operands.reverse();
  const [left, right] = operands;
  const resultType = operationType(left.type ?? type, right.type ?? type);
  return operation(scope, resultType, left, operator, right);
}

function shiftOrPower(scope, type) {
  const shifts = shiftsOf(type).slice(scope.isExtended && isSigned(type) ? 1 : 0);
  const operator = scope.random.pick([...shifts, "**"]);
  const left = scope.integer(type);
  return operation(scope, type, left, operator, partner(scope, operator, type));
}

function negation(scope, type, value) {
  const oracle = oracleOperation(scope, "-", type, "0n", value);
  return typed(type, split(code`-${scope.operand(value, "prefix")}`, oracle), "prefix");
}

function inversion(scope, type) {
  const value = scope.integer(type);
  const oracle = oracleCall("lowBits", quoted(type), code`~(${value})`);
  return typed(type, split(code`~${scope.operand(value, "prefix")}`, oracle), "prefix");
}

export function ternary(scope, type, condition, yes, no) {
  const [test, first] = [condition, yes].map((node) => scope.operand(node, "?"));
  return typed(type, code`${test} ? ${first} : ${no}`, "?");
}

function choice(scope, type) {
  const other = scope.random.percent(25)
    ? constant(scope, type)
    : scope.integer(narrowerType(scope, type, { keepsValue: true }));
  const branches = [scope.integer(type), other];
  if (canSwap(scope, type)) branches.reverse();
  return ternary(scope, type, scope.condition(), ...branches);
}

function wrapping(scope, type) {
  const inner = scope.with({ isWrapping: true, depth: scope.depth + 1 }).integer(type);
  return typed(type, code`${split("wrapping", "")}(${inner})`);
}

const exactly = (type, source, oracle = source) =>
  typed(type, split(source, oracleCall("exact", quoted(type), oracle)));

function builtIn(scope, type) {
  const name = scope.random.pick(isSigned(type) ? ["min", "max", "abs"] : ["min", "max"]);
  const second = name === "abs" ? "" : [", ", scope.integer(type)];
  return exactly(type, code`${name}(${scope.integer(type)}${second})`);
}

function wideMethod(scope, type) {
  const wide = scope.type(isWide);
  if (!wide) return undefined;
  if (isWide(type) && scope.random.percent(50)) {
    const value = scope.integer(scope.type());
    return exactly(type, code`${type}.from(${value})`, value);
  }
  const value = scope.integer(wide);
  if (isWide(type)) {
    const [times, by] = [scope.integer(wide), scope.integer(wide)];
    const oracle = oracleOperation(scope, "/", wide, code`(${value}) * (${times})`, by);
    return typed(wide, split(code`${scope.receiver(value)}.mulDiv(${times}, ${by})`, oracle));
  }
  const [target, method] = isSigned(type) ? ["i64", "toI64"] : ["u64", "toU64"];
  return exactly(target, code`${scope.receiver(value)}.${method}()`, value);
}

/** A literal that does not fit the operand before it has a type of its own. */
function largeLiteral(scope, type) {
  const large = literalOf(scope, scope.nativeType());
  if (isWide(type) || fits(type, large.value)) return undefined;
  const resultType = operationType(type, literalType(large.value));
  const operator = scope.pick(scope.isWrapping ? [..."+-*"] : Object.keys(ARITHMETIC));
  return operation(scope, resultType, scope.integer(type), operator, large);
}

/** A literal on the left takes the type that is expected of the operation. */
function leadingLiteral(scope, type) {
  const operator = scope.pick(SYMMETRIC);
  const right = scope
    .with({ isMask: true, isExtended: true, depth: scope.depth - 1 })
    .integer(narrowerType(scope, type));
  return operation(scope, type, literalOf(scope, type), operator, right);
}

/** With nothing expected, it has a type of its own. */
function seeLeadingLiteral(scope) {
  const [left, right] = [literalOf(scope, scope.nativeType()), scope.integer(scope.nativeType())];
  const type = operationType(literalType(left.value), right.type);
  return effect(
    code`see(${operation(scope, type, left, scope.pick(Object.keys(ARITHMETIC)), right)})`,
  );
}

function shiftedLiteral(scope, type) {
  const count = smallInteger(scope.deeper(), scope.nativeType(), Math.min(bitsOf(type) - 1, 127));
  return operation(scope, type, literalOf(scope, type), "<<", count);
}

function widenedNegation(scope, type) {
  const narrow = narrowerType(scope, type);
  return !isSigned(narrow) && negation(scope, type, scope.leaf(narrow));
}

function expectedChoice(scope, type) {
  if (scope.depth <= 0) return undefined;
  const inner = scope.deeper();
  return ternary(scope, type, inner.condition(), inner.expected(type), inner.expected(type));
}

export const rules = {
  operator: [
    rule(30, symmetric),
    rule(8, shiftOrPower),
    rule(7, (scope, type) => scope.cast(scope.integer(scope.nativeType()), type)),
    rule(3, (scope, type) => isSigned(type) && negation(scope, type, scope.integer(type))),
    rule(3, (scope, type) => !scope.isMask && inversion(scope, type)),
    rule(4, choice),
    rule(2, largeLiteral, "mixedSigns"),
  ],
  statement: [rule(1, seeLeadingLiteral, "mixedSigns")],
  integer: [rule(8, wrapping), rule(2, builtIn), rule(4, wideMethod)],
  expected: [
    rule(20, (scope, type) => exactly(type, scope.integer(narrowerType(scope, type)))),
    rule(4, literals),
    rule(2, expectedChoice),
    rule(3, leadingLiteral, "literalExpressions"),
    rule(1, shiftedLiteral, "literalExpressions"),
    rule(1, widenedNegation, "mixedSigns"),
  ],
};
