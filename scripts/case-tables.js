// Writes assembly/internal/case-tables.ts from the Unicode data of the Node that runs it.
// Contracts that change case give other results for new letters afterwards, so this is done rarely.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";

const TARGET = fileURLToPath(new URL("../assembly/internal/case-tables.ts", import.meta.url));
const MAX_SPAN = 0x7ff;

/** Gathers the code points for which `valueOf` is not zero into runs of one value. */
function runsOf(valueOf) {
  const runs = [];
  for (let point = 0; point <= 0x10ffff; point++) {
    const value = valueOf(String.fromCodePoint(point), point);
    if (!value) continue;
    const run = runs.at(-1);
    const gap = run?.value === value && point - run.first <= MAX_SPAN ? point - run.last : 0;
    if ([1, 2].includes(gap) && gap === (run.step ?? gap)) {
      Object.assign(run, { last: point, step: gap });
    } else {
      runs.push({ first: point, last: point, value });
    }
  }
  return runs;
}

/** Seven bits to a byte, the highest first. All but the last byte have their top bit set. */
const bytesOf = (number, top = 0) => [
  ...(number > 0x7f ? bytesOf(number >> 7, 0x80) : []),
  (number & 0x7f) | top,
];

/** A difference of 16 bits, with its sign in the lowest. */
function zigzag(difference) {
  const signed = (difference << 16) >> 16;
  return (signed << 1) ^ (signed >> 31);
}

/** The format is described in assembly/internal/runs.ts. */
function table(name, description, valueOf) {
  const runs = runsOf(valueOf);
  const hasValues = runs[0].value !== true;
  const numbers = runs.flatMap(({ first, last, step, value }, index) => {
    const previous = runs[index - 1] ?? { first: 0, value: 0 };
    const span = ((last - first) << 1) | Number(step === 2);
    return [
      ((first - previous.first) << 1) | Number(span > 0),
      ...(span > 0 ? [span] : []),
      ...(hasValues ? [zigzag(value - previous.value)] : []),
    ];
  });
  const packed = [runs.length, ...numbers].flatMap((number) => bytesOf(number));
  const runBytes = hasValues ? "RUN_WITH_VALUE_BYTES" : "RUN_BYTES";
  return `/** ${description} */
    export function ${name}(): usize {
      const table = memory.data(COUNT_BYTES + ${runs.length} * ${runBytes}, 1);
      return expand(table, ${runBytes}, memory.data<u8>([${packed}]));
    }\n`;
}

const shift = (mapped, point) => (point < 0x80 ? 0 : (mapped.codePointAt(0) - point) & 0xffff);
const upperAt = (position) => (character) => [...character.toUpperCase()][position]?.charCodeAt(0);

const text = [
  `// Unicode ${process.versions.unicode}, written by scripts/case-tables.js.
  import { COUNT_BYTES, expand, RUN_BYTES, RUN_WITH_VALUE_BYTES } from "./runs";\n`,
  table("lowerShifts", "How far the lower case is, beyond ASCII.", (character, point) =>
    shift(character.toLowerCase(), point),
  ),
  table("upperShifts", "How far the upper case is, beyond ASCII.", (character, point) =>
    shift(character.toUpperCase(), point),
  ),
  table("upperSeconds", "The second character of an upper case that has several.", upperAt(1)),
  table("upperThirds", "The third.", upperAt(2)),
  table("cased", "Has no values.", (character) => /\p{Cased}/u.test(character)),
  table("caseIgnorable", "Has no values.", (character) => /\p{Case_Ignorable}/u.test(character)),
].join("\n");

writeFileSync(TARGET, await format(text, { ...(await resolveConfig(TARGET)), filepath: TARGET }));
