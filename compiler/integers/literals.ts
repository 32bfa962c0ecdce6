// Expressions that have no type of their own, because only literals decide it.
import { LiteralKind, NodeKind, Token } from "assemblyscript";
import type {
  BinaryExpression,
  Expression,
  TernaryExpression,
  UnaryPrefixExpression,
} from "assemblyscript";
import { unparenthesized } from "../sources/tree.js";

/** Past this many bits no type holds a value, so it need not be worked out. */
const BEYOND_BITS = 512n;

type Exact = (a: bigint, b: bigint) => bigint | undefined;

/** Each operator on unbounded integers. Undefined stands for no number at all. */
export const EXACT = new Map<Token, Exact>([
  [Token.Plus, (a, b) => a + b],
  [Token.Minus, (a, b) => a - b],
  [Token.Asterisk, (a, b) => a * b],
  [Token.Slash, (a, b) => (b === 0n ? undefined : a / b)],
  [Token.Percent, (a, b) => (b === 0n ? undefined : a % b)],
  // A larger exponent changes neither whether the result fits, nor 0, 1 or -1.
  [Token.Asterisk_Asterisk, (a, b) => (b < 0n ? undefined : a ** capped(b))],
  [Token.LessThan_LessThan, (a, b) => (b < 0n ? undefined : a << capped(b))],
  [Token.GreaterThan_GreaterThan, (a, b) => (b < 0n ? undefined : a >> capped(b))],
  // What a negative value gives depends on its type.
  [
    Token.GreaterThan_GreaterThan_GreaterThan,
    (a, b) => (a < 0n || b < 0n ? undefined : a >> capped(b)),
  ],
  [Token.Ampersand, (a, b) => a & b],
  [Token.Bar, (a, b) => a | b],
  [Token.Caret, (a, b) => a ^ b],
]);

export const SHIFTS = [
  Token.LessThan_LessThan,
  Token.GreaterThan_GreaterThan,
  Token.GreaterThan_GreaterThan_GreaterThan,
];

function capped(count: bigint): bigint {
  return count > BEYOND_BITS ? BEYOND_BITS + (count & 1n) : count;
}

/** A whole number and its sign, read from the source: AssemblyScript keeps only 64 bits of it. */
export function literalValue(node: Expression): bigint | undefined {
  const inner = unparenthesized(node);
  if (inner.kind === NodeKind.UnaryPrefix) {
    const { operator, operand } = inner as UnaryPrefixExpression;
    const isLiteral = operator === Token.Minus && operand.kind === NodeKind.Literal;
    const magnitude = isLiteral ? literalValue(operand) : undefined;
    return magnitude === undefined ? undefined : -magnitude;
  }
  const isFloat = inner.isLiteralKind(LiteralKind.Float);
  if (!isFloat && !inner.isLiteralKind(LiteralKind.Integer)) return undefined;
  const text = inner.range.toString().replaceAll("_", "");
  if (isFloat) return scientificValue(text);
  // A literal that the compiler made up has another expression's text.
  return /^(0x[\da-f]+|0o[0-7]+|0b[01]+|\d+)$/i.test(text) ? BigInt(text) : undefined;
}

/** `1.5e18`, exactly, if it is whole. */
function scientificValue(text: string): bigint | undefined {
  const [, whole, fraction = "", exponent] = /^(\d*)(?:\.(\d*))?e([+-]?\d{1,3})$/i.exec(text) ?? [];
  if (exponent === undefined) return undefined;
  const digits = BigInt(whole + fraction);
  const zeros = Number(exponent) - fraction.length;
  const scale = 10n ** BigInt(Math.abs(zeros));
  if (zeros >= 0) return digits * scale;
  return digits % scale === 0n ? digits / scale : undefined;
}

export interface Untyped {
  /** Absent where it depends on the type (`~1`) or on the running call (`1 << n`). */
  value?: bigint;
  /** The extremes of all that is known to arise in working it out. */
  lowest: bigint;
  highest: bigint;
  /** Whether a part that is not known may be below zero. */
  mayBeNegative: boolean;
}

const known = new WeakMap<Expression, Untyped | undefined>();

/** Undefined if anything but literals has a say in the expression's type. */
export function asUntyped(node: Expression): Untyped | undefined {
  if (!known.has(node)) known.set(node, describe(unparenthesized(node)));
  return known.get(node);
}

function describe(node: Expression): Untyped | undefined {
  const value = literalValue(node);
  if (value !== undefined) return combine([], value);
  if (node.kind === NodeKind.Ternary) {
    const { ifThen, ifElse } = node as TernaryExpression;
    return combine([asUntyped(ifThen), asUntyped(ifElse)]);
  }
  if (node.kind === NodeKind.UnaryPrefix) {
    const { operator, operand } = node as UnaryPrefixExpression;
    const inner = asUntyped(operand);
    if (operator === Token.Plus) return inner;
    if (operator === Token.Tilde) return combine([inner], undefined, true);
    const isConstant = operator === Token.Minus && inner?.value !== undefined;
    return isConstant ? combine([inner], -inner.value!) : undefined;
  }
  if (node.kind !== NodeKind.Binary) return undefined;
  const { operator, left, right } = node as BinaryExpression;
  const exact = EXACT.get(operator);
  if (!exact) return undefined;
  const [a, b] = [asUntyped(left), asUntyped(right)];
  const isKnown = isOfUse(a?.value) && isOfUse(b?.value);
  const result = isKnown ? exact(a!.value!, b!.value!) : undefined;
  const parts = SHIFTS.includes(operator) ? [a] : [a, b];
  return combine(parts, result, operator === Token.Minus && result === undefined);
}

function isOfUse(value: bigint | undefined): boolean {
  return value !== undefined && BigInt.asIntN(Number(BEYOND_BITS), value) === value;
}

function combine(
  parts: (Untyped | undefined)[],
  value?: bigint,
  mayBeNegative = false,
): Untyped | undefined {
  const result = { value, lowest: value ?? 0n, highest: value ?? 0n, mayBeNegative };
  for (const part of parts) {
    if (!part) return undefined;
    if (part.lowest < result.lowest) result.lowest = part.lowest;
    if (part.highest > result.highest) result.highest = part.highest;
    result.mayBeNegative ||= part.mayBeNegative;
  }
  return result;
}
