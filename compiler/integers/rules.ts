// The type of every operation on integers in the user's code, and what is expected of its operands.
// The resolver and the code generator both ask here, so they cannot disagree.
import { Token, Type } from "assemblyscript";
import type { BinaryExpression, CallExpression, Element, Expression } from "assemblyscript";
import { wideName } from "../model/type-names.js";
import { SDK } from "../sources/source-set.js";
import { asUntyped, literalValue, SHIFTS } from "./literals.js";
import { bitsOf, contains, fits, hintOf, isInteger, isSigned } from "./ranges.js";

export type Family = "arithmetic" | "bits" | "shift" | "order" | "equality";

const FAMILIES: [Family, Token[]][] = [
  [
    "arithmetic",
    [Token.Plus, Token.Minus, Token.Asterisk, Token.Slash, Token.Percent, Token.Asterisk_Asterisk],
  ],
  ["bits", [Token.Ampersand, Token.Bar, Token.Caret]],
  ["shift", SHIFTS],
  ["order", [Token.LessThan, Token.GreaterThan, Token.LessThan_Equals, Token.GreaterThan_Equals]],
  [
    "equality",
    [
      Token.Equals_Equals,
      Token.Equals_Equals_Equals,
      Token.Exclamation_Equals,
      Token.Exclamation_Equals_Equals,
    ],
  ],
];

/** What a literal is where no type that holds it is expected. */
const DEFAULT_TYPES = [Type.i32, Type.u32, Type.i64, Type.u64];

export function familyOf(operator: Token): Family | undefined {
  return FAMILIES.find(([, operators]) => operators.includes(operator))?.[0];
}

export function isComparison(family: Family | undefined): boolean {
  return family === "order" || family === "equality";
}

export function literalType(value: bigint, expected: Type): Type | undefined {
  return [hintOf(expected), ...DEFAULT_TYPES].find((type) => type && fits(type, value));
}

/** The one with more bits, or else the left. Two different wide types have none. */
export function commonType(left: Type, right: Type): Type | undefined {
  if (!isInteger(left) || !isInteger(right)) return undefined;
  if (wideName(left) && wideName(right) && left !== right) return undefined;
  return bitsOf(right) > bitsOf(left) ? right : left;
}

/** The type in which an operator works. A comparison then gives a bool. */
export function operationType(operator: Token, left: Type, right: Type): Type | undefined {
  const takesCount =
    SHIFTS.includes(operator) || (operator === Token.Asterisk_Asterisk && wideName(left));
  if (!takesCount) return commonType(left, right);
  return isInteger(left) && isInteger(right) ? left : undefined;
}

/** An unsigned value has a negative only in the signed type that is expected of it. */
export function negationType(operand: Type, expected: Type): Type {
  const hint = hintOf(expected);
  const widens = hint && isSigned(hint) && operand.isIntegerValue && !isSigned(operand);
  return widens && bitsOf(hint) >= bitsOf(operand) ? hint : operand;
}

/** With `isRequired`, the result is going to be converted to `expected`. */
export function ternaryType(
  a: Type,
  b: Type,
  expected: Type,
  isRequired = false,
): Type | undefined {
  const common = commonType(a, b);
  const hint = hintOf(expected);
  const holdsBoth = (type: Type): boolean => contains(type, a) && contains(type, b);
  if (!common || !hint || holdsBoth(common)) return common;
  const isBetter = holdsBoth(hint) || (isRequired && bitsOf(hint) >= bitsOf(common));
  return isBetter && commonType(hint, common) ? hint : common;
}

/** Literals that are worked out together take `expected` only if every step fits it. */
export function expectedOf(node: Expression, expected: Type): Type {
  const [untyped, hint] = [asUntyped(node), hintOf(expected)];
  if (!untyped || !hint) return expected;
  const holdsAll = (type: Type): boolean =>
    fits(type, untyped.lowest) && fits(type, untyped.highest);
  return [hint, ...DEFAULT_TYPES].find(holdsAll) ?? hint;
}

function expectedOfOperand(node: Expression, expected: Type, family: Family | undefined): Type {
  if (family === "bits" || family === "shift") return expected;
  // In `(flags & 1 << 31) == 1 << 31` both sides mean the sign bit.
  const value = family === "equality" && literalValue(node) === undefined && asUntyped(node)?.value;
  const isSignBit = value && isSigned(expected) && value >> BigInt(bitsOf(expected) - 1) === 1n;
  return isSignBit && /<</.test(node.range.toString()) ? expected : expectedOf(node, expected);
}

/** `typeOf` gives an expression's type where a type is expected of it, if that can be known. */
export function expectedOfLeft(
  node: BinaryExpression,
  expected: Type,
  typeOf: (node: Expression, expected: Type) => Type | null,
): Type {
  const family = familyOf(node.operator);
  const own = isComparison(family) ? Type.auto : expected;
  const right = family !== "shift" && typeOf(node.right, hintOf(own) ?? Type.auto);
  const adopts = right && isInteger(right) && adoptsRight(node, own, right);
  return expectedOfOperand(node.left, adopts ? right : own, family);
}

function adoptsRight({ operator, left }: BinaryExpression, expected: Type, right: Type): boolean {
  if (wideName(right)) return true;
  // A lone literal loses nothing by being converted afterwards.
  const untyped = literalValue(left) === undefined && asUntyped(left);
  if (!untyped) return false;
  if (isComparison(familyOf(operator))) return !untyped.mayBeNegative && right.size >= 32;
  return right.size > bitsOf(hintOf(expected) ?? Type.i32);
}

export function expectedOfRight({ operator, right }: BinaryExpression, left: Type): Type {
  const isWidePower = operator === Token.Asterisk_Asterisk && wideName(left);
  if (SHIFTS.includes(operator) || isWidePower) return Type.auto;
  return expectedOfOperand(right, left, familyOf(operator));
}

export type IntegerFunction = "min" | "max" | "abs" | "wrapping";

const FUNCTIONS = new Map<string, [name: IntegerFunction, argumentCount: number]>([
  ["~lib/builtins/min", ["min", 2]],
  ["~lib/builtins/max", ["max", 2]],
  ["~lib/builtins/abs", ["abs", 1]],
  [`${SDK}wrapping/wrapping`, ["wrapping", 1]],
]);

/** These are typed like operators, where a generic function would infer one type for all. */
export function integerFunction(
  callee: Element | null,
  { args }: CallExpression,
): IntegerFunction | undefined {
  const [name, argumentCount] = (callee && FUNCTIONS.get(callee.internalName)) ?? [];
  return args.length === argumentCount ? name : undefined;
}

/** What is expected of the first argument of `min` or `max`: a literal takes the other's type. */
export function expectedOfFirst(first: Expression, second: Type | null): Type {
  const adopts = second && isInteger(second) && (asUntyped(first) || wideName(second));
  return adopts ? expectedOf(first, second) : Type.auto;
}
