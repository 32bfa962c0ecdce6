import { basename } from "node:path";
import { describe, expect, test } from "vitest";
import { BuildError, compile } from "../../compiler/index.js";
import { project } from "../support/contracts.js";

const IMPORTS =
  'import { Address, blockchain, Cacher, FastMap, FixedBytes, IterableMap, log, Option, Result, serialize, storage, transaction, transfer, u128, Vector } from "pchain-as/assembly";';

/** A contract with these members, and a method so that it has something to call. */
export const withMembers = (members, before = "") => `${IMPORTS}
${before}
@contract
export class Test {
  ${members}
  @call other(): void {}
}`;

export const withBody = (body, before = "") =>
  withMembers(`@call run(n: u32, text: string): void {\n${body}\n}`, before);

/** The first error must be on the line that is marked `// here`, and no error outside the file. */
async function expectError(source, ...patterns) {
  const error = await compile(project(source)).catch((caught) => caught);
  expect(error).toBeInstanceOf(BuildError);
  const [first] = error.diagnostics;
  const line = source.split("\n").findIndex((text) => text.includes("// here")) + 1;
  expect(`${basename(first.file)}:${first.line}`, error.message).toBe(`index.ts:${line}`);
  for (const pattern of patterns) expect(first.message).toMatch(pattern);
  expect(error.diagnostics.map(({ file }) => basename(file))).toEqual(["index.ts"]);
  expect(error.message).not.toMatch(/__pchain|~lib|__node/);
}

export function cases(title, table) {
  describe(title, () => {
    test.each(Object.entries(table))("%s", (_, [source, ...patterns]) =>
      expectError(source, ...patterns),
    );
  });
}
