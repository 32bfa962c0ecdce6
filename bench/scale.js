// The same work on a contract with 100,000 stored keys and on one with 1,000,000.
import { equal } from "node:assert/strict";
import { Chain, encodeArguments } from "pchain-as";
import { batch, buildContract, formatRatio, formatTime, interleave } from "./measure.js";
import { printRow, succeeded, verdict, wallClock } from "./measure.js";

const { wasm, abi } = await buildContract("workloads");

function usedBytes() {
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** Spreads keys evenly over the trie, as addresses and hashes do. It is one to one. */
const scatter = (index) => Math.imul(index, 0x9e3779b1) >>> 0;

async function filledChain(size) {
  const chain = await Chain.create();
  const { address } = succeeded(chain.deploy(wasm));
  const bump = (index, observer) =>
    succeeded(
      chain.call(address, "bump", encodeArguments(abi, "bump", [scatter(index)]), { observer }),
    );

  // One real call shows the contract's keys and values; filling by calls would take a minute.
  let key, value;
  bump(1, { storageWrite: (_, ...written) => ([key, value] = written) });
  const bytes = Buffer.from(key);
  const at = bytes.indexOf(Buffer.from(Uint32Array.of(scatter(1)).buffer));
  const before = usedBytes();
  for (let index = 0; index < size; index++) {
    bytes.writeUInt32LE(scatter(index), at);
    chain.setStorage(address, bytes, value);
  }
  chain.stateHash();
  const bytesPerKey = (usedBytes() - before) / size;
  bump(size - 1, { storageWrite: (_, __, ___, old) => equal(old?.length, value.length) });

  let next = 0;
  const transact = () => bump((next = (next + 7919) % size));
  return { chain, transact, bytesPerKey };
}

const [small, large] = [await filledChain(100_000), await filledChain(1_000_000)];

const ROOTS = 300;

/** The time of a root after one transaction, which is not counted. */
function stateRoot({ chain, transact }) {
  return () => {
    chain.stateHash();
    let total = 0;
    for (let index = 0; index < ROOTS; index++) {
      transact();
      const started = wallClock();
      chain.stateHash();
      total += wallClock() - started;
    }
    return total / ROOTS;
  };
}

function printComparison(label, format, smaller, larger) {
  const ratio = larger / smaller;
  printRow(label, format(smaller), format(larger), formatRatio(ratio), verdict(ratio, { most: 2 }));
}

printRow("Stored keys", "100,000", "1,000,000", "Ratio");
for (const [label, side] of Object.entries({
  Transaction: ({ transact }) => batch(2000, transact),
  "State root after a transaction": stateRoot,
  "Snapshot and revert": ({ chain }) => batch(10_000, () => chain.revert(chain.snapshot())),
})) {
  const times = await interleave({ small: side(small), large: side(large) });
  printComparison(label, formatTime, times.small, times.large);
}
const formatBytes = (bytes) => `${bytes.toFixed(0)} bytes`;
printComparison("Memory for each key", formatBytes, small.bytesPerKey, large.bytesPerKey);

// Transactions that store nothing new must keep nothing.
const TRANSACTIONS = 50_000;
const settledBytes = () => (small.chain.stateHash(), usedBytes());
const before = settledBytes();
await batch(TRANSACTIONS, small.transact)();
const kept = (settledBytes() - before) / TRANSACTIONS;
printRow(
  "Memory kept for each overwriting transaction",
  `${kept.toFixed(1)} bytes`,
  "",
  "",
  verdict(Math.max(0, kept), { most: 8 }),
);
