// Values, literals and constants. None of them fails, since that would be a build error.
import { integerType } from "../../support/integers.js";
import { annotation, code, declaration, levelOf, split, typed } from "../code.js";
import { ARITHMETIC, BITWISE, bitsOf, fits, isWide, lowBits } from "../oracle/integers.js";

/** Small values let a call go on, and those at the edges are where the faults are. */
export function randomValue(random, type, percentSmall = 55) {
  if (random.percent(percentSmall)) {
    const value = BigInt(random.below(12) - 3);
    return fits(type, value) ? value : -value;
  }
  if (random.percent(45)) return random.pick(integerType(type).edges);
  const bits = BigInt(`0x${Buffer.from(random.bytes(bitsOf(type) / 8)).toString("hex")}`);
  return lowBits(type, bits) >> BigInt(random.percent(40) ? 0 : random.below(bitsOf(type)));
}

export function literal(value, source = String(value)) {
  const node = typed(undefined, split(source, `(${value}n)`), value < 0 ? "prefix" : undefined);
  return { ...node, value: BigInt(value) };
}

/** A literal that fits `type`, and is not zero, so that it can be a divisor. */
export function literalOf({ random }, type) {
  const value = randomValue(random, type) || 1n;
  return value > 9n && random.percent(30)
    ? literal(value, `0x${value.toString(16)}`)
    : literal(value);
}

const OPERATORS = { ...ARITHMETIC, ...BITWISE, "<<": (a, b) => a << b };

/** Literals only. Each of them, and each result on the way, fits `type`. */
export function literals(scope, type) {
  const { random } = scope;
  if (!scope.has("literalExpressions") || random.percent(70)) return literalOf(scope, type);
  const operator = random.pick(Object.keys(OPERATORS));
  const left = literals(scope, type);
  const right = operator === "<<" ? literal(random.below(bitsOf(type))) : literalOf(scope, type);
  const value = OPERATORS[operator](left.value, right.value);
  if (value === 0n || !fits(type, value)) return left;
  return { ...literal(value, scope.infix(left, operator, right)), level: levelOf(operator) };
}

/** A constant with a type of its own. */
export function constant(scope, type) {
  const given = literalOf(scope, type);
  return scope.random.oneOf(
    () => {
      const source = isWide(type) ? code`${type}.from(${given})` : code`<${type}>${given}`;
      return typed(type, split(source, given), "prefix");
    },
    () => {
      const source = `${type}.${isWide(type) ? "Max" : "MAX_VALUE"}`;
      return typed(type, literal(integerType(type).max, source));
    },
    () => {
      const name = `${scope.newName("LIMIT")}_N`;
      const source = code`const ${name}${annotation(type)} = ${literals(scope, type)};\n`;
      scope.declarations.push(declaration(name, source));
      return typed(type, name);
    },
  );
}
