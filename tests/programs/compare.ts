// Makes each program's calls of the release and the debug build, and holds both to the oracle.
import { inspect, isDeepStrictEqual } from "node:util";
import { replay } from "../../runtime/chain/replay.js";
import { Chain, decodeResult, encodeArguments, LimitError } from "../../runtime/index.js";
import { hex } from "../support/contracts.js";
import { BrokenHeap, holdsUtf8 } from "../support/heap-rules.js";
import { build } from "./contract.js";
import { runOracle } from "./oracle/run.js";
import { initialFields, storageOf } from "./oracle/storage.js";

const INITIAL_STORAGE = storageOf(initialFields());
const DEBUG_IMPORTS = { fail() {}, print() {} };

const show = (values) => inspect(values, { breakLength: Infinity, compact: true });

/** Runs a call, and gives what it has `seen`, if it succeeds, and the `storage` after it. */
function observe(run, abi, method, before) {
  const storage = new Map(before);
  const storageWrite = (_address, key, value) =>
    value.length > 0 ? storage.set(hex(key), hex(value)) : storage.delete(hex(key));
  const outcome = run({ storageWrite });
  if (outcome.exitCode !== "Success") return { outcome, storage: before };
  try {
    return { outcome, storage, seen: decodeResult(abi, method, outcome.returnValue) };
  } catch (error) {
    return { outcome, storage, seen: [`a result that cannot be read: ${error.message}`] };
  }
}

/** What is wrong with a call, if anything: its `kind` and the `detail`. */
function mismatch(expected, { outcome, seen, storage }) {
  if (outcome.exitCode === "GasExhausted") return { kind: "runs out of gas", detail: "" };
  if (expected.error) {
    return seen && { kind: "succeeds", detail: `It must fail: ${expected.error.message}.` };
  }
  if (!seen) return { kind: "fails", detail: `It must give ${show(expected.seen)}.` };
  if (!isDeepStrictEqual(seen, expected.seen)) {
    const at = [...seen, undefined].findIndex((value, index) => value !== expected.seen[index]);
    const detail = `Value ${at + 1} must be ${show(expected.seen[at])}, and is ${show(seen[at])}.`;
    return { kind: "gives a wrong result", detail };
  }
  const wanted = storageOf(expected.fields);
  const key = [...wanted.keys(), ...storage.keys()].find(
    (one) => wanted.get(one) !== storage.get(one),
  );
  const detail = `Key ${key} must hold ${wanted.get(key)}, and holds ${storage.get(key)}.`;
  return key && { kind: "stores a wrong value", detail };
}

/** The first difference in a program's calls. */
function firstDifference(chain, address, { abi, debug }, method, program, tally) {
  const substitute = () => ({ code: debug.wasm, imports: DEBUG_IMPORTS });
  // A field that was never written reads as its initial value.
  let storage = INITIAL_STORAGE;
  for (const [index, expected] of runOracle(program).entries()) {
    const values = program.calls[index];
    const args = encodeArguments(abi, method, values.map(String));
    const run = (start) => observe(start, abi, method, storage);
    const release = run((observer) => chain.call(address, method, args, { observer }));
    const debugged = run((observer) =>
      replay(release.outcome, { observer, substitute, hasSpareGas: true }),
    );
    tally.calls++;
    if (release.seen) tally.successes++;
    tally.values += release.seen?.length ?? 0;
    for (const [name, actual] of Object.entries({ release, debug: debugged })) {
      const found = mismatch(expected, actual);
      if (found) return { ...found, build: name, call: `Call ${index + 1}, with ${show(values)}` };
    }
    storage = release.storage;
  }
  return undefined;
}

export const newTally = () => ({ calls: 0, successes: 0, values: 0, inUtf8: 0 });

/** Maps each of the programs that does not do as the oracle does to how it differs. */
export async function compare(programs, tally = newTally()) {
  // One method that looks at a code unit makes a whole contract UTF-16.
  const [plain, rest] = [true, false].map((suits) =>
    programs.filter((one) => !!one.suitsUtf8 === suits),
  );
  const { contracts, refusals } = build(rest, build(plain));
  const differences = new Map();
  for (const [program, detail] of refusals)
    differences.set(program, { kind: "does not build", detail });
  for (const { artifacts, programs: built } of contracts) {
    if (holdsUtf8(artifacts.wasm)) tally.inUtf8 += built.length;
    const chain = await Chain.create();
    // A block has too little gas to deploy this much code.
    const { address } = chain.accounts.at(-1);
    chain.setCode(address, artifacts.wasm);
    const empty = chain.snapshot();
    for (const [number, program] of built.entries()) {
      chain.revert(empty);
      try {
        const found = firstDifference(chain, address, artifacts, `run_${number}`, program, tally);
        if (found) differences.set(program, found);
      } catch (error) {
        if (!(error instanceof BrokenHeap || error instanceof LimitError)) throw error;
        const kind = error instanceof BrokenHeap ? "breaks the heap" : "meets a local limit";
        differences.set(program, { kind, detail: error.message });
      }
    }
  }
  return differences;
}
