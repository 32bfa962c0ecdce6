import fc from "fast-check";
import { expect } from "vitest";
import { buildContract } from "../../compiler/build.js";
import { encodeArguments } from "../../runtime/index.js";
import { accounts } from "../../testkit/index.js";
import { clientOf } from "../../testkit/vitest/load-contract.js";
import { fixture, hex } from "../support/contracts.js";
import { watchHeap } from "../support/heap-rules.js";

/** The client of a contract, whose failures have messages and whose heap is checked. */
export async function load(source) {
  const path = source.startsWith("/") ? source : fixture(`ready-made/${source}`);
  const contract = await clientOf(path, await buildContract(path));
  watchHeap(contract.wasm);
  return contract;
}

// Bytes as the standards write them, in hexadecimal. None of this uses the package's codecs.
export const address = (account) => hex(Buffer.from(account, "base64url"));
export const option = (account) => (account === null ? "00" : `01${address(account)}`);
export const text = (string) => hex(Buffer.from(string));
export const u64 = (amount) => hex(Buffer.from(BigUint64Array.of(amount).buffer));
export const string = (value) => u64(BigInt(Buffer.byteLength(value))).slice(0, 8) + text(value);

export const logsOf = ({ logs }) => logs.map(({ topic, value }) => [hex(topic), hex(value)]);

export const PEOPLE = [accounts.alice, accounts.bob, accounts.carol];
export const person = fc.constantFrom(...PEOPLE);
export const personOrNull = fc.constantFrom(...PEOPLE, null);

class Refusal extends Error {}

/** In a model: the call fails unless this holds. */
export function need(condition) {
  if (!condition) throw new Refusal();
}

/** Seeded runs of calls by anyone. `calls` has the arbitraries of each method's arguments. */
export function randomRuns(calls, { runs, length }) {
  const call = fc.oneof(
    ...Object.entries(calls).map(([method, args]) =>
      fc.record({ caller: person, method: fc.constant(method), args: fc.tuple(...args) }),
    ),
  );
  return fc.sample(fc.array(call, { minLength: length, maxLength: length }), {
    seed: 13,
    numRuns: runs,
  });
}

/**
 * Makes random calls on a contract and on its model. A method of the model changes `state` and
 * gives the logs. After each call, `check` compares the contract's views with the state.
 */
export async function followModel(chain, contract, { start, methods, calls, check, ...size }) {
  const before = chain.snapshot();
  const succeeded = new Set();
  for (const run of randomRuns(calls, { runs: 6, length: 40, ...size })) {
    chain.revert(before);
    let state = structuredClone(start);
    for (const { caller, method, args } of run) {
      let expected = "fails";
      try {
        const next = structuredClone(state);
        expected = methods[method](next, caller, ...args) ?? [];
        state = next;
        succeeded.add(method);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
      }
      const client = contract.as(caller);
      const outcome = await client[method](...args).outcome();
      const seen = outcome.exitCode === "Success" ? logsOf(outcome) : "fails";
      expect(seen, `${method}(${args}) by ${caller}`).toEqual(expected);
      await check(state);
    }
  }
  // A model is also matched by calls that all fail.
  expect([...succeeded].sort()).toEqual(Object.keys(calls).sort());
}

/** Deploys a contract that `token` notifies, and that answers by calling `method` on it, once. */
export async function reenter(chain, token, abi) {
  const listener = await (await load("listener")).deploy(chain);
  await token.listen(listener.address);
  const plan = (method, ...args) => listener.plan(method, encodeArguments(abi, method, args) ?? []);
  return { address: listener.address, plan };
}
