import fc from "fast-check";
import { between, compareWithJavaScript, routine } from "./differential.js";

const LIMIT = 8_640_000_000_000_000n;
const time = {
  type: "i64",
  values: fc.oneof(
    fc.bigInt(-LIMIT, LIMIT),
    fc.bigInt(-(2n ** 42n), 2n ** 42n),
    fc.constant(LIMIT + 1n),
  ),
};
const n = { type: "i32", values: fc.oneof(fc.integer({ min: -40, max: 700 }), fc.integer()) };
const near = between(-40, 700);

const valid = (milliseconds) => (Number.isNaN(milliseconds) ? undefined : BigInt(milliseconds));

const setters = ["Milliseconds", "Seconds", "Minutes", "Hours", "Date", "Month", "FullYear"].map(
  (part) =>
    routine(
      { time, n },
      "i64",
      `const date = new Date(time); date.setUTC${part}(n); return date.getTime();`,
      {
        model: (time, n) =>
          time > LIMIT ? undefined : valid(new Date(Number(time))[`setUTC${part}`](n)),
      },
    ),
);

const pieces = [
  ["2024", "1969", "+012345", "-000001", "abcd"],
  ["-02-29", "-12-31", "-13-01", "-01-32"],
  ["T00:00", "T23:59:59", "T12:30:15.5", "T12:30:15.12345", "T24:00", "T24:01", "T12:60", "T12"],
  ["Z", "+05:30", "-0800", "Zx"],
];
const iso = {
  type: "string",
  values: fc
    .tuple(...pieces.map((list) => fc.constantFrom(...list)))
    .map((parts) => parts.join("")),
};

const PARTS = ["FullYear", "Month", "Date", "Day", "Hours", "Minutes", "Seconds", "Milliseconds"];
const shown = `\`\${date.toISOString()} \${date.toUTCString()} ${PARTS.map((part) => `\${date.getUTC${part}()}`)}\``;

compareWithJavaScript([
  ...setters,
  routine({ time }, "string", `const date = new Date(time); return ${shown};`, {
    model: (time) => new Function("date", `return ${shown}`)(new Date(Number(time))),
  }),
  routine(
    { time, day: near },
    "i64",
    "const date = new Date(time); date.setUTCMonth(date.getUTCMonth(), day); return date.getTime();",
    {
      model(time, day) {
        const date = new Date(Number(time));
        return valid(date.setUTCMonth(date.getUTCMonth(), day));
      },
    },
  ),
  routine(
    { year: between(-3000, 3000), month: near, day: near, n },
    "i64",
    "Date.UTC(year, month, day, n, n, n, n)",
    {
      model: (year, month, day, n) => valid(Date.UTC(year, month, day, n, n, n, n)),
    },
  ),
  routine({ iso }, "i64", "Date.fromString(iso).getTime()", {
    model: (text) => valid(Date.parse(text)),
    examples: [["2024"], ["2024-06"], ["2024-06-30"], [""]],
  }),
]);
