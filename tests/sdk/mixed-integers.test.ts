// Every operator on two different integer types, against BigInt.
import { expect, test } from "vitest";
import { FAILS } from "../support/contracts.js";
import { integerType } from "../support/integers.js";
import { deployViews } from "../support/snippets.js";

const PAIRS = [
  "u8 i8",
  "i8 u16",
  "u32 i32",
  "i32 u32",
  "u64 i32",
  "i64 u64",
  "i16 u128",
  "u256 i64",
  "u64 i128",
];

const divided = (operate) => (a, b) => (b === 0n ? FAILS : operate(a, b));
const exact = (operate) => (a, b, type) => {
  const value = operate(a, b);
  return value !== FAILS && type.wrap(value) === value ? value : FAILS;
};
const lowBits = (operate) => (a, b, type) => type.wrap(operate(a, b));

const OPERATIONS = Object.entries({
  "a + b": exact((a, b) => a + b),
  "a - b": exact((a, b) => a - b),
  "a * b": exact((a, b) => a * b),
  "a / b": exact(divided((a, b) => a / b)),
  "a % b": exact(divided((a, b) => a % b)),
  "min(a, b)": exact((a, b) => (a < b ? a : b)),
  "max(a, b)": exact((a, b) => (a > b ? a : b)),
  "a < b ? a : b": exact((a, b) => (a < b ? a : b)),
  "a & b": lowBits((a, b) => a & b),
  "a | b": lowBits((a, b) => a | b),
  "a ^ b": lowBits((a, b) => a ^ b),
  "wrapping(a - b)": lowBits((a, b) => a - b),
  "wrapping(a * b)": lowBits((a, b) => a * b),
  "i32(a <= b)": (a, b) => BigInt(a <= b),
  "i32(a > b)": (a, b) => BigInt(a > b),
  "i32(a == b)": (a, b) => BigInt(a === b),
  "i32(a !== b)": (a, b) => BigInt(a !== b),
});

test("an operation on mixed types is exact in the wider one, or else the left one", async () => {
  // `toString` makes the resolver name the type too.
  const cases = OPERATIONS.map(([source], index) => {
    const text = source.startsWith("i32") ? `\`\${${source}}\`` : `(${source}).toString()`;
    return `case ${index}: return ${text};`;
  });
  const views = PAIRS.map((pair) => ({
    parameters: pair.replace(/(\w+) (\w+)/, "operation: u8, a: $1, b: $2"),
    returns: "string",
    body: `switch (operation) { ${cases.join(" ")} } return "";`,
  }));
  const { run } = await deployViews(views);
  const wrong = PAIRS.flatMap((pair, view) => {
    const [left, right] = pair.split(" ").map(integerType);
    const type = right.bits > left.bits ? right : left;
    const operands = left.edges.flatMap((a) => right.edges.map((b) => [a, b]));
    return operands.flatMap(([a, b]) =>
      OPERATIONS.flatMap(([source, operate], operation) => {
        const expected = operate(a, b, type);
        const actual = run(view, operation, a, b);
        const isRight = actual === (expected === FAILS ? FAILS : String(expected));
        return isRight ? [] : { pair, source, a, b, expected, actual };
      }),
    );
  });
  expect(wrong.slice(0, 5)).toEqual([]);
});
