// Makes a program that differs smaller. Builds are slow, so each one tries many edits side by side.
import { render } from "./code.js";
import { compare } from "./compare.js";
import { sourceOf } from "./contract.js";
import { isTooCostly, runOracle } from "./oracle/run.js";

const ROUNDS = 8;
const EDITS_PER_ROUND = 24;

const withEdits = (program, edits) => ({
  ...program,
  edits: new Map([...program.edits, ...edits]),
});

/** The edits that are left to try, those that remove most first. */
function possibleEdits(program, tried) {
  const nodes = [];
  const { length } = sourceOf(program, nodes);
  const scored = nodes.flatMap((node) =>
    node.simpler.flatMap((simpler, index) => {
      if (tried.get(node)?.includes(index)) return [];
      const source = sourceOf(withEdits(program, [[node, simpler]]));
      const isNeeded = node.declares && new RegExp(`\\b${node.declares}\\b`).test(source);
      const saved = length - source.length;
      return isNeeded || saved <= 0 ? [] : [{ node, simpler, index, saved }];
    }),
  );
  // What is inside a node that may go has to wait for its turn.
  const covered = new Set();
  return scored
    .sort((a, b) => b.saved - a.saved)
    .filter(({ node }) => {
      if (covered.has(node)) return false;
      const inside = [];
      if (!tried.has(node)) render(node.full, "contract", program.edits, inside);
      for (const one of inside) covered.add(one);
      return true;
    })
    .slice(0, EDITS_PER_ROUND);
}

/** The smallest program found that differs in the same way, and its difference. */
export async function shrink(program, difference) {
  const tried = new Map();
  const stillDiffering = async (candidates) => {
    const usable = candidates.filter((one) => !runOracle(one).some(isTooCostly));
    const found = await compare(usable);
    return new Map([...found].filter(([, { kind }]) => kind === difference.kind));
  };

  for (let round = 0; round < ROUNDS; round++) {
    const edits = possibleEdits(program, tried);
    if (edits.length === 0) break;
    const singles = edits.map(({ node, simpler }) => withEdits(program, [[node, simpler]]));
    const kept = await stillDiffering(singles);
    const good = [];
    for (const [at, { node, simpler, index }] of edits.entries()) {
      if (kept.has(singles[at])) good.push([node, simpler]);
      else tried.set(node, [...(tried.get(node) ?? []), index]);
    }
    // Edits that keep the difference one by one may lose it together.
    const together = good.map((_, last) => withEdits(program, good.slice(0, last + 1)));
    const best = [...(await stillDiffering(together))].at(-1);
    if (best) [program, difference] = best;
  }
  return { program, difference };
}
