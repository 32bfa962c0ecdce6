// Small, ordinary contracts that are easy for a compiler to get wrong.
import { readdirSync } from "node:fs";
import { defineContract } from "pchain-as";
import { testChain } from "pchain-as/testkit";
import { expect, onTestFinished, test, vi } from "vitest";
import { buildContract } from "../../compiler/build.js";
import { compile } from "../../compiler/index.js";
import { addBuild } from "../../testkit/debug/builds.js";
import { deploy, FAILS, fixture } from "../support/contracts.js";
import { errorOf } from "../testkit/support.js";

const source = (name) => fixture(`cases/${name}`);

// Each call is its method, its arguments and its result.
const RESULTS = {
  "cacher-swap": [
    ["swap", "2 1"],
    ["moved", 5],
  ],
  "closure-message": [["count", [1, 2], [2, 3, 1, 2], 3]],
  "exact-but-fails": [
    ["compare", true],
    ["delta", 99n],
    ["cast", 2n ** 128n - 1n],
    ["parens", 254n],
    ["negate", -5n],
  ],
  "field-initialiser-scope": [["rate", 999, 30]],
  "fill-out-of-bounds": [
    ["view", "0,0,0,0,7,7,7,7"],
    ["empty", 0],
  ],
  "import-type": [["f", "A".repeat(43), undefined]],
  "index-of-empty": [["find", "", ["wxy".indexOf("", 2), "wxy".lastIndexOf("", 1)]]],
  "interface-inherited-member": [["cost", 6]],
  "less-than-keyword-member": [["small", true]],
  "literal-shift-in-32-bits": [
    ["from", 1000n << 30n],
    ["grant", 2n ** 31n],
  ],
  "native-left-of-wide-bits": [["low", 4n]],
  "native-left-of-wide-nested": [
    ["cost", 18n],
    ["total", 24n],
  ],
  "null-after-break": [
    ["price", 1, FAILS],
    ["price", 3, 6n],
  ],
  "option-compared-with-null": [
    ["enter", FAILS],
    ["bound", FAILS],
  ],
  "override-default-argument": [["fee", 2]],
  "reentrant-stale-object": [
    ["lostWrite", FAILS],
    ["staleRead", FAILS],
  ],
  "replace-all-heap-overflow": [
    ["text", "Hi Alexandria Smith-Jones"],
    ["member", false],
  ],
  "shift-results": [
    ["shru", 64],
    ["wrapped", 0n],
  ],
  "small-int-after-break": [["low", 300, 44]],
  "sort-not-stable": [["firstDisorder", -1]],
  "unchecked-and-truncation": [
    ["index", FAILS],
    ["bytes", FAILS],
  ],
  "unwrap-or-lost-change": [["add", FAILS]],
};

// Each error is the text of its line and its message.
const ERRORS = {
  "inverted-mask": [
    [/u128.Max &/, /inverts 64 bits of 128/],
    [/u64.MAX_VALUE &/, /inverts 32 bits of 64/],
  ],
  "labelled-loop": [[/rows: for/, /label/i]],
  "tuple-message": [[/\[u8, u8\]/, /tuple.*@borsh/i]],
  "use-before-shadowing": [[/first = limit/, /before its declaration/]],
  "void-local-crash": [[/nothing: void/, /void/]],
};

test.each(Object.entries(RESULTS))("%s", async (name, calls) => {
  const contract = await deploy(source(name));
  for (const [method, ...rest] of calls) {
    expect(contract.call(method, ...rest.slice(0, -1)), method).toEqual(rest.at(-1));
    contract.reset();
  }
});

test.each(Object.entries(ERRORS))("%s is refused", async (name, errors) => {
  const { diagnostics } = await errorOf(compile(source(name)));
  expect(diagnostics.slice(0, errors.length)).toMatchObject(
    errors.map(([excerpt, message]) => ({
      excerpt: expect.stringMatching(excerpt),
      message: expect.stringMatching(message),
    })),
  );
});

const chain = await testChain();

async function typed(name) {
  const build = await buildContract(source(name));
  addBuild(build.wasm, build);
  return defineContract(build.abi, build.wasm).deploy(chain);
}

function underlined(warning) {
  const [, line, marks] = warning.split("\n");
  return line.slice(marks.indexOf("^"), marks.length);
}

const OTHERS = {
  async "identity-equality"() {
    const { warnings } = await compile(source("identity-equality"));
    const places = [/this.secret == guess/, /includes/, /seen|Set/];
    for (const place of places)
      expect(warnings.map(underlined)).toContainEqual(expect.stringMatching(place));
  },
  async "custom-error"() {
    const contract = await typed("custom-error");
    const reasons = [];
    for (const method of ["a", "b", "c"]) reasons.push((await errorOf(contract[method]())).reason);
    expect(reasons).toEqual(["NotOwner", "Unknown proposal 7", "Bid too low: 5"]);
  },
  async "paid-view"() {
    const contract = await typed("paid-view");
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    chain.call(contract.address, "held", undefined, { amount: 1000n });
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/held is a @view.*1000 Grays/)]]);
  },
};

test.each(Object.entries(OTHERS))("%s", (_, check) => check());

test("every case is tested", () => {
  const files = readdirSync(new URL("../contracts/cases", import.meta.url));
  const tested = Object.keys({ ...RESULTS, ...ERRORS, ...OTHERS }).map((name) => `${name}.ts`);
  expect(tested.sort()).toEqual(files.sort());
});
