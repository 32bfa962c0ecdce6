// Generated programs must do what JavaScript does. These variables choose a longer run:
//
//   PROGRAM_COUNT     how many programs, of one method each
//   PROGRAM_SEED      the first one's seed; the others count up from it
//   PROGRAM_WITHOUT   features of generate.ts to leave out, with commas
//   PROGRAM_SHRINK    how many differences to make smaller, at up to 16 more builds each
//   PROGRAM_COMPILER  the folder of another built version of this package, to test instead
import { afterAll, expect, test } from "vitest";
import { compare, newTally } from "./compare.js";
import { sourceOf } from "./contract.js";
import { FEATURES, generate } from "./generate.js";
import { shrink } from "./shrink.js";

const { env } = process;

function wholeNumber(name, fallback) {
  if (env[name] === undefined) return fallback;
  if (!/^\d+$/.test(env[name])) throw new Error(`${name} must be a whole number.`);
  return Number(env[name]);
}

const methods = wholeNumber("PROGRAM_COUNT", 30);
const firstSeed = wholeNumber("PROGRAM_SEED", 1);
const without = env.PROGRAM_WITHOUT?.split(",") ?? [];
let shrinksLeft = wholeNumber("PROGRAM_SHRINK", 1);

/** The methods of a contract share the cost of compiling the SDK and the standard library. */
const METHODS_PER_CONTRACT = 250;

const unknown = without.find((name) => !(name in FEATURES));
if (unknown) throw new Error(`There is no feature ${unknown}. Use ${Object.keys(FEATURES)}.`);

const tally = newTally();
const kinds = {};
let suitedToUtf8 = 0;
const startUsage = process.cpuUsage();

async function describeDifference(original, found) {
  kinds[found.kind] = [...(kinds[found.kind] ?? []), original.seed];
  const { program, difference } =
    found.kind !== "does not build" && shrinksLeft-- > 0
      ? await shrink(original, found)
      : { program: original, difference: found };
  const { kind, call, build, detail } = difference;
  const what = call ? `${call}: the ${build} build ${kind}` : `It ${kind}`;
  return `Seed ${program.seed}. ${what}.\n${detail}\n\n${sourceOf(program)}\n`;
}

for (let done = 0; done < methods; done += METHODS_PER_CONTRACT) {
  const length = Math.min(METHODS_PER_CONTRACT, methods - done);
  const seeds = Array.from({ length }, (_, index) => firstSeed + done + index);

  test(`seeds ${seeds[0]} to ${seeds.at(-1)} do what JavaScript does`, async () => {
    const programs = seeds.map((seed) => generate(seed, without));
    suitedToUtf8 += programs.filter(({ suitsUtf8 }) => suitsUtf8).length;
    const reports = [];
    for (const [program, difference] of await compare(programs, tally)) {
      reports.push(await describeDifference(program, difference));
    }
    if (reports.length > 0) expect.fail(reports.join("\n"));
  }, 1_800_000);
}

test.skipIf(methods < 20)("most calls succeed, and some fail", () => {
  expect(tally.successes / tally.calls).toBeGreaterThan(0.6);
  expect(tally.successes).toBeLessThan(tally.calls);
});

test.skipIf(methods < 20 || env.PROGRAM_COMPILER)("those that can have UTF-8 strings do", () => {
  expect(suitedToUtf8).toBeGreaterThan(0);
  expect(tally.inUtf8).toBe(suitedToUtf8);
});

afterAll(() => {
  if (!env.PROGRAM_COUNT) return;
  const { user, system } = process.cpuUsage(startUsage);
  const { calls, successes, values, inUtf8 } = tally;
  const lines = [
    `${methods} methods, ${calls} calls of each build, ${values} values compared`,
    `${Math.round((100 * successes) / calls)}% of the calls succeed, and ${inUtf8} methods have UTF-8 strings`,
    `${((user + system) / 1e4 / methods).toFixed(1)} s of CPU per 100 methods`,
    ...Object.entries(kinds).map(([kind, seeds]) => `${seeds.length} × ${kind}: seeds ${seeds}`),
  ];
  process.stdout.write(`${lines.join("\n")}\n`);
});
