import { testChain } from "pchain-as/testkit";
import { expect, test } from "vitest";
import Thrower from "../../build/thrower.client.js";
import { compile } from "../../compiler/index.js";
import { project } from "../support/contracts.js";
import { errorOf, ROOT } from "./support.js";

const thrower = await Thrower.deploy(await testChain());

test.each([
  ["subclass", "NotOwner"],
  ["argument", "Unknown proposal 7"],
  ["numbers", "4 is over 3"],
  ["no message", "Paused"],
  ["function", "Bid too low: 5"],
  ["choice", "Bid too low: 1"],
  ["text", "Refused: text"],
  ["number", "6"],
  ["own class", "a problem"],
  ["first argument", "coded"],
  ["variable", "Unknown proposal 8"],
  ["failing message", "the message itself failed"],
  ["mistyped", expect.stringMatching(/no message/)],
  ["floating", "as written"],
  ["floating again", "again"],
  ["dated", expect.stringMatching(/no message/)],
])("throw shows its message: %s", async (how, reason) => {
  const error = await errorOf(thrower.fail(how));
  expect(error.reason).toEqual(reason);
  expect(error.stack).toMatch(/Thrower.fail \(.*thrower.ts:\d+/);
});

test("a view may throw what it could not otherwise compute", async () => {
  expect([await thrower.look(false), await thrower.peek(false)]).toEqual([0, 1]);
  expect((await errorOf(thrower.look(true))).reason).toBe("failure 1");
  await expect(thrower.peek(true)).rejects.toThrow();
});

test("a thrown value that does not compile is only a warning", async () => {
  const { warnings } = await compile(`${ROOT}/tests/testkit/contracts/thrower.ts`);
  const reasons = [/not assignable/, /floating-point/, /floating-point/, /Date.now/];
  expect(warnings).toEqual(reasons.map((reason) => expect.stringMatching(reason)));
});

const contractOf = (body, rest = "") =>
  project(`${rest}\n@contract export class C { n: u32 = 0; next(): string { return \`\${++this.n}\`; }
    @call run(n: u32): void {\n${body}\n} }`);

test("a thrown value adds no byte to the deployed contract", async () => {
  const custom = "class Low extends Error { constructor(n: u32) { super(`Too low: ${n}`); } }";
  const plain = await compile(contractOf("if (n) throw new Error();"));
  expect((await compile(contractOf("if (n) throw new Low(n);", custom))).wasm).toEqual(plain.wasm);
});

test("a function that does not compile is still an error where more than a throw needs it", async () => {
  const source = contractOf("if (n) throw bad();\nbad();", "function bad(): Error { return 5; }");
  await expect(compile(source)).rejects.toThrow(/index.ts:1:.*not assignable/);
});

test("a change in the message of an assert, which never happens, is warned of", async () => {
  const messages = ["this.next()", "`${n++}`", "`${this.n} ${[n].sort().join()}`"];
  const body = messages.map((message) => `assert(n > 1, ${message});`).join("\n");
  const { warnings } = await compile(contractOf(body));
  expect(warnings).toEqual(
    [4, 5].map((line) => expect.stringMatching(`index.ts:${line}:.*this change never happens`)),
  );
});
