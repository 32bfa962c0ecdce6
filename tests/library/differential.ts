// Runs the same source text in a contract and in JavaScript, on seeded arguments.
import fc from "fast-check";
import ts from "typescript";
import { beforeAll, expect, test } from "vitest";
import { deploy, FAILS, project } from "../support/contracts.js";

const RUNS = Number(process.env.LIBRARY_RUNS ?? 100);

const FAR = [2 ** 31 - 1, 2 ** 31 - 2, 2 ** 30, 2 ** 30 + 1, 2 ** 29, 2 ** 29 + 1];

/** Mostly near the ends of a short list, and otherwise where a size would overflow. */
export const position = {
  type: "i32",
  values: fc.oneof(
    { weight: 4, arbitrary: fc.integer({ min: -12, max: 12 }) },
    fc.constantFrom(...FAR, ...FAR.map((far) => -far), -(2 ** 31)),
  ),
};

export const between = (min, max) => ({ type: "i32", values: fc.integer({ min, max }) });

export const flag = { type: "bool", values: fc.boolean() };

export const listOf = ({ type, values }, constraints = { maxLength: 10 }) => ({
  type: `${type}[]`,
  values: fc.array(values, { size: "max", ...constraints }),
});

/** Text travels as UTF-16 units, since Borsh cannot carry half a surrogate pair. */
export const textOf = (pieces, maxLength = 8) => ({
  type: "string",
  values: fc.array(fc.constantFrom(...pieces), { maxLength }).map((parts) => parts.join("")),
});

const HELPERS = `
function toUnits(text: string): i32[] {
  const units: i32[] = [];
  for (let index = 0; index < text.length; index++) units.push(text.charCodeAt(index));
  return units;
}`;

const toUnits = (text) => Array.from({ length: text.length }, (_, at) => text.charCodeAt(at));
const fromUnits = (units) => units.map((unit) => String.fromCharCode(unit)).join("");

function methodFor({ parameters, returns, body }, index) {
  const entries = Object.entries(parameters);
  const list = (format) => entries.map(([name, { type }]) => format(name, type)).join(", ");
  const typed = list((name, type) => `${name}: ${type}`);
  const carried = list((name, type) => `${name}: ${type === "string" ? "i32[]" : type}`);
  const args = list((name, type) => (type === "string" ? `String.fromCharCodes(${name})` : name));
  const call = `this.body${index}(${args})`;
  return `
    body${index}(${typed}): ${returns} { ${body} }
    @view case${index}(${carried}): ${returns === "string" ? "i32[]" : returns} {
      return ${returns === "string" ? `toUnits(${call})` : call};
    }`;
}

/** In JavaScript, an error and `undefined` both stand for a failed call. */
function oracleFor({ parameters, body, model }, prelude) {
  const { outputText } = ts.transpileModule(`${prelude}\nfunction run() { ${body} }`, {
    compilerOptions: { target: ts.ScriptTarget.ESNext },
  });
  const run = model ?? new Function(...Object.keys(parameters), `${outputText}; return run();`);
  return (args) => {
    try {
      return run(...structuredClone(args)) ?? FAILS;
    } catch (error) {
      if (error instanceof RangeError || error instanceof URIError) return FAILS;
      throw error;
    }
  };
}

/**
 * `code` is an expression, or statements with a `return`. `model` is for what JavaScript spells or
 * does otherwise, and `examples` are tried before the random arguments.
 */
export function routine(parameters, returns, code, { model, examples = [] } = {}) {
  const body = /\breturn\b/.test(code) ? code : `return ${code};`;
  return { name: code.replace(/\s+/g, " "), parameters, returns, body, model, examples };
}

/** A test for each routine. They share one contract, since a build takes seconds. */
export function compareWithJavaScript(routines, prelude = "") {
  let contract;
  beforeAll(async () => {
    const methods = routines.map(methodFor).join("\n");
    const source = `${prelude}\n${HELPERS}\n@contract export class Library { ${methods} }`;
    contract = await deploy(project(source));
  });

  routines.forEach((one, index) => {
    test(one.name, () => {
      const oracle = oracleFor(one, prelude.replace(/^import .*$/gm, ""));
      const arbitraries = Object.values(one.parameters).map(({ values }) => values);
      const random = fc.sample(fc.tuple(...arbitraries), { seed: index, numRuns: RUNS });
      let successes = 0;
      for (const args of [...one.examples, ...random]) {
        const sent = args.map((value) => (typeof value === "string" ? toUnits(value) : value));
        const result = contract.view(`case${index}`, ...sent);
        const actual = one.returns === "string" && result !== FAILS ? fromUnits(result) : result;
        expect(actual, fc.stringify(args)).toEqual(oracle(args));
        if (actual !== FAILS) successes++;
      }
      expect(successes, "calls that did not fail").toBeGreaterThan(0);
    });
  });
}
