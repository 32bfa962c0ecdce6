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

function table(name, description, valueOf) {
  const runs = runsOf(valueOf);
  const words = runs.flatMap(({ first, last, step, value }) => {
    const run = (first << 12) | ((last - first) << 1) | Number(step === 2);
    return [run & 0xffff, run >>> 16, ...(value === true ? [] : [value])];
  });
  return `/** ${description} */
    export function ${name}(): usize { return memory.data<u16>([${[runs.length, ...words]}]); }\n`;
}

const shift = (mapped, point) => (point < 0x80 ? 0 : (mapped.codePointAt(0) - point) & 0xffff);
const upperAt = (position) => (character) => [...character.toUpperCase()][position]?.charCodeAt(0);

const text = [
  `// Unicode ${process.versions.unicode}, written by scripts/case-tables.js. A table is a count, then runs of code points
  // in order. A run has 32 bits: its first point in the high 20, the distance to its last in the next
  // 11, and a bit that is set if it has only every other point. A 16-bit value may follow each run.\n`,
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
