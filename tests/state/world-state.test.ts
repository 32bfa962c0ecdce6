// That the hashes are the network's is shown in tests/reference and tests/upstream.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { toHex } from "../../runtime/protocol/bytes.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import { WorldState } from "../../runtime/state/world-state.js";
import { fromHex } from "../reference/local-runner.js";
import { Random } from "../reference/random.js";
import { ALICE } from "../reference/session.js";

class Store {
  readonly nodes = new Map<string, Uint8Array>();
  reads = 0;
  has = (hash: Uint8Array) => this.nodes.has(toHex(hash));
  put = (hash: Uint8Array, node: Uint8Array) => void this.nodes.set(toHex(hash), node);
  get = (hash: Uint8Array) => (this.reads++, this.nodes.get(toHex(hash)));
}

const write = fc.record({
  key: fc
    .array(fc.constantFrom("00", "01", "10", "ff", "ab".repeat(40)), { maxLength: 4 })
    .map((parts) => parts.join("")),
  value: fc.constantFrom("", "", "07", "08".repeat(31), "09".repeat(70)),
  next: fc.constantFrom("nothing", "nothing", "hash", "reopen"),
});

const contents = (state: WorldState) =>
  [...state.storageEntries(ALICE)].map((pair) => pair.map(toHex));

describe.each(["v1", "v2"] as const)("in %s", (protocol) => {
  test("storage acts as a map, forks keep their moment, and a hash depends on contents alone", () => {
    const property = fc.property(
      fc.array(write, { minLength: 1, maxLength: 40, size: "max" }),
      (writes) => {
        const store = new Store();
        const model = new Map<string, string>();
        let state = WorldState.empty(protocol);
        const moments = writes.map(({ key, value, next }) => {
          state.setStorage(ALICE, fromHex(key), fromHex(value));
          if (value) model.set(key, value);
          else model.delete(key);
          if (next === "hash") state.stateHash();
          if (next === "reopen") state = WorldState.open(protocol, state.save(store), store);
          return { fork: state.fork(), expected: [...model].sort(([a], [b]) => (a < b ? -1 : 1)) };
        });
        for (const { key } of writes) {
          expect(toHex(state.storage(ALICE, fromHex(key)) ?? new Uint8Array())).toBe(
            model.get(key) ?? "",
          );
        }
        for (const { fork, expected } of moments) {
          expect(contents(fork)).toEqual(expected);
          const rebuilt = WorldState.empty(protocol);
          rebuilt.ensureStorage(ALICE);
          for (const [key, value] of expected)
            rebuilt.setStorage(ALICE, fromHex(key), fromHex(value));
          expect(fork.stateHash()).toBe(rebuilt.stateHash());
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 80 });
  });
});

function filled(count: number) {
  const random = new Random(1);
  const state = WorldState.empty("v1");
  const keys = random.list(count, () => random.bytes(32));
  for (const key of keys) state.setStorage(ALICE, key, key);
  const store = new Store();
  return { state, store, key: keys[0]!, hash: state.save(store) };
}

test("opening reads nothing, and one write reads and stores only its path", () => {
  const { state, store, key, hash } = filled(5000);
  const opened = WorldState.open("v1", hash, store);
  expect(opened.stateHash()).toBe(hash);
  expect(store.reads).toBe(0);

  const before = store.nodes.size;
  for (const each of [state, opened]) each.setStorage(ALICE, key, Uint8Array.of(1));
  expect(opened.save(store)).toBe(state.stateHash());
  expect(store.reads).toBeLessThanOrEqual(7);
  expect(store.nodes.size - before).toBeLessThanOrEqual(7);
});

test("a missing or altered node is an error, never a wrong value", () => {
  const { store, key, hash } = filled(1);
  for (const [name, node] of [...store.nodes]) {
    const read = () => WorldState.open("v1", hash, store).storage(ALICE, key);
    store.nodes.set(name, node.with(-1, node.at(-1)! ^ 1));
    expect(read).toThrow(/damaged: node .* is altered/);
    store.nodes.delete(name);
    expect(read).toThrow(PchainError);
    store.nodes.set(name, node);
    expect(read()).toEqual(key);
  }
});

test("a save that is cut short can be made again", () => {
  const { state, hash } = filled(50);
  const store = new Store();
  const put = (nodeHash: Uint8Array, node: Uint8Array) => {
    if (store.nodes.size === 20) throw new Error("disk full");
    store.put(nodeHash, node);
  };
  expect(() => state.save({ has: store.has, put })).toThrow("disk full");
  expect(state.save(store)).toBe(hash);
  expect(contents(WorldState.open("v1", hash, store))).toEqual(contents(state));
});

test("a trie deeper than the call stack can be written, hashed and saved", () => {
  const state = WorldState.empty("v2");
  // Each key is the start of all the longer ones.
  for (let length = 12_000; length > 0; length--) {
    state.setStorage(ALICE, new Uint8Array(length), Uint8Array.of(1));
  }
  const deepest = new Uint8Array(12_000);
  state.setStorage(ALICE, deepest, Uint8Array.of(2));
  const store = new Store();
  expect(WorldState.open("v2", state.save(store), store).storage(ALICE, deepest)).toEqual(
    Uint8Array.of(2),
  );
});
