// as-bignum 0.3.1 gives wrong results in some routines. tests/compiler/bignum.test.ts shows each fault.
import type { Generator } from "../codegen/generator.js";
import { BIGNUM, LIBRARY, SDK } from "../sources/source-set.js";

/** By as-bignum's names, with what to use instead. */
const KNOWN_WRONG: [RegExp, string][] = [
  [/\/u128[.#]div$|__udivmod128$/, "a / b"],
  [/\/u128[.#](rem|rem10)$/, "a % b"],
  [/\/u128[.#]sqrt$/, "a.sqrt()"],
  [/\/u128[.#]muldiv$/, "a.mulDiv(b, c)"],
  [/\/u128[.#]ord$|\/i128[.#]ord$/, "a < b"],
  [/\/u128[.#]sqr$/, "a * a"],
  [/\/u128[.#]pow$/, "a ** b"],
  [/\/[ui]128[.#]fromString$|atou128$/, "fromString(text)"],
  [/\/i128[.#]add$/, "a + b"],
  [/\/i128[.#]sub$/, "a - b"],
  [/\/u256[.#](shr|shr_u)$/, "a >> bits"],
  [/\/i128[.#]neg$/, "-a"],
  [/\/[ui]128[.#]c[lt]z$/, "its shifts and comparisons"],
];

const WRAPS = /\/integer\/[ui](128|256)\/\w+[.#](add|sub|mul|neg|pre(Inc|Dec)|post(Inc|Dec))$/;

/** What to use instead of a routine, if it is one that is known to be wrong. */
export function adviceForBignum(callee: string): string | undefined {
  return callee.startsWith(BIGNUM)
    ? KNOWN_WRONG.find(([name]) => name.test(callee))?.[1]
    : undefined;
}

export function checkBignum({ graph, unit, model }: Generator): void {
  const edges = graph.callers
    .filter((caller) => !caller.startsWith(LIBRARY))
    .flatMap((caller) => graph.callees(caller))
    .filter(({ callee }) => callee.startsWith(LIBRARY) && !callee.startsWith(SDK));
  const isWrong = (callee: string): boolean => adviceForBignum(callee) !== undefined;
  const problems = edges.flatMap(({ callee, range }) => {
    const wrong = isWrong(callee) ? callee : graph.findPath(callee, isWrong)?.at(-1)?.callee;
    const wraps = range && callee.startsWith(BIGNUM) && WRAPS.test(callee);
    return wrong || wraps ? [{ range, message: describe(wrong ?? callee) }] : [];
  });

  // A call with no place of its own comes from an inlined routine, which is usually reported too.
  const written = problems.filter(({ range }) => range);
  for (const { range, message } of written.length > 0 ? written : problems) {
    unit.error(range ?? model.declarations.contract.declaration.name.range, message);
  }
}

function describe(callee: string): string {
  const routine = callee.split("/").at(-1)!.replace("#", ".");
  const ours = `Import ${/[ui](128|256)/.exec(routine)?.[0] ?? "u128"} from "pchain-as/assembly"`;
  const advice = adviceForBignum(callee);
  return advice
    ? `This reaches as-bignum's ${routine}, which gives wrong results. ${ours} and use ${advice}.`
    : `as-bignum's ${routine} wraps around in silence. ${ours}, whose operators are checked.`;
}
