// Every transaction and view that pchain-runtime's own tests make: the state before it, the request,
// and the real runtime's receipt and state root. docs/compatibility.md says how they were taken.
import { readFileSync } from "node:fs";
import { brotliDecompressSync } from "node:zlib";
import { expect, test } from "vitest";
import type { Protocol } from "../../runtime/protocol/transaction.js";
import { WorldState } from "../../runtime/state/world-state.js";
import { loadEngine } from "../../runtime/wasm/engine.js";
import { resolveLimits } from "../../runtime/wasm/limits.js";
import { addressOf, fromHex, LocalRunner } from "../reference/local-runner.js";
import { MISSING_CHECKOUT, rustContract } from "./checkout.js";

/** Bytes are in hex, and `<name.wasm>` stands for one of the checkout's contracts. */
interface Step {
  protocol: Protocol;
  /** From the state before the previous step: "<address> <field>" or "<address> key <key>". */
  changes: Record<string, string | null>;
  root: string;
  request: string;
  answer: string;
  /** In the 7 steps where the published crate answers otherwise than the V1 of the git version. */
  published?: string;
  /** An optional setting of a node. */
  memoryLimit?: number;
}

const file = readFileSync(new URL("recorded.json.br", import.meta.url));
const TESTS: { name: string; steps: Step[] }[] = JSON.parse(brotliDecompressSync(file).toString());

const CONTRACT = /<(\w+\.wasm)>/g;
const withContracts = (text: string) =>
  text.replace(CONTRACT, (_, name) => rustContract(name).toString("hex"));

function apply(state: WorldState, entries: Map<string, string>): void {
  for (const [place, value] of entries) {
    const [account, field, key] = place.split(" ");
    const address = addressOf(account!);
    const bytes = Buffer.from(withContracts(value), "hex");
    if (field === "key") state.setStorage(address, fromHex(key!), bytes);
    else if (field === "storage") state.ensureStorage(address);
    else if (field === "code") state.setContract(address, bytes, 0);
    else if (field === "nonce") state.setNonce(address, bytes.readBigUInt64LE());
    else if (field === "balance") state.setBalance(address, bytes.readBigUInt64LE());
  }
}

test("the recording holds 347 steps of 150 tests", () => {
  expect([TESTS.flatMap(({ steps }) => steps).length, TESTS.length]).toEqual([347, 150]);
});

test.for(TESTS.map(({ name, steps }) => [name, steps] as const))(
  "%s",
  async ([name, steps], { skip }) => {
    const texts = steps.flatMap(({ request, changes }) => [request, ...Object.values(changes)]);
    // Four tests pay out to 64 pools of 128 stakes each, which is too slow for every run.
    const isSlow = name.includes("multiple_pools_and_stakes");
    if (MISSING_CHECKOUT && (isSlow || texts.some((text) => text?.includes("<"))))
      skip(MISSING_CHECKOUT);
    const engine = await loadEngine();
    const contents = new Map<string, string>();
    for (const { protocol, changes, root, request, answer, published, memoryLimit } of steps) {
      for (const [place, value] of Object.entries(changes)) {
        if (value === null) contents.delete(place);
        else contents.set(place, value);
      }
      const state = WorldState.empty(protocol);
      apply(state, contents);
      const runner = new LocalRunner(state, {
        engine,
        limits: resolveLimits({ memoryBytes: memoryLimit }),
      });
      expect(runner.root()).toBe(root);

      const ask = () => runner.answer(withContracts(request));
      // A node with so little memory fails the deploy. Here that is a local limit, without a receipt.
      if (memoryLimit === 1024) expect(ask).toThrow(/limits.memoryBytes/);
      else expect(ask()).toBe(published ?? answer);
    }
  },
);
