// as-bignum 0.3.1 gives wrong results in some routines. tests/sdk/bignum.test.ts shows each fault.
import type { Generator } from "../codegen/generator.js";
import { BIGNUM, SDK } from "../sources/source-set.js";

/** By as-bignum's names, with what to use instead. */
const KNOWN_WRONG: [RegExp, string][] = [
  [/\/u128[.#](div|div10)$|__udivmod128(_10)?$/, "a / b"],
  [/\/u128[.#](rem|rem10)$/, "a % b"],
  [/\/u128[.#]sqrt$/, "a.sqrt()"],
  [/\/u128[.#]muldiv$/, "a.mulDiv(b, c)"],
  [/\/u128[.#]ord$|\/i128[.#]ord$/, "a < b"],
  [/\/u128[.#]pow$/, "a ** b"],
  [/\/[ui]128[.#]fromString$|atou128$/, "fromString(text)"],
  [/\/i128[.#]add$/, "a + b"],
  [/\/i128[.#]sub$/, "a - b"],
  [/\/u256[.#](shr|shr_u)$/, "a >> bits"],
  [/\/u256[.#]mul$|__mul256$/, "a * b"],
];

const WRAPS = /\/integer\/[ui](128|256)\/\w+[.#](add|sub|mul|neg|pre(Inc|Dec)|post(Inc|Dec))$/;

export function checkBignum({ graph, unit, model }: Generator): void {
  const adviceFor = (callee: string): string | undefined =>
    callee.startsWith(BIGNUM) ? KNOWN_WRONG.find(([name]) => name.test(callee))?.[1] : undefined;
  const contractRange = model.declarations.contract.declaration.name.range;
  const reported = new Set<number>();

  for (const caller of graph.callers.filter((name) => !name.startsWith("~lib/"))) {
    for (const { callee, range = contractRange } of graph.callees(caller)) {
      if (!callee.startsWith("~lib/") || callee.startsWith(SDK) || reported.has(range.start))
        continue;
      const wrong = adviceFor(callee)
        ? callee
        : graph.findPath(callee, (name) => adviceFor(name) !== undefined)?.at(-1)?.callee;
      const wraps = callee.startsWith(BIGNUM) && WRAPS.test(callee) && range !== contractRange;
      if (!wrong && !wraps) continue;
      reported.add(range.start);
      const routine = (wrong ?? callee).split("/").at(-1)!.replace("#", ".");
      const type = /[ui](128|256)/.exec(routine)?.[0] ?? "u128";
      unit.error(
        range,
        wrong
          ? `This reaches as-bignum's ${routine}, which gives wrong results. Import ${type} from "pchain-as/assembly" and use ${adviceFor(wrong)}.`
          : `as-bignum's ${routine} wraps around in silence. Import ${type} from "pchain-as/assembly", whose operators are checked.`,
      );
    }
  }
}
