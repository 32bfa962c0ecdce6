// What counting gas costs: a view on the chain beside the same module run bare by the platform.
import { deepEqual } from "node:assert/strict";
import { Chain, encodeArguments } from "pchain-as";
import { serialize } from "../dist/runtime/protocol/codec.js";
import { argumentsCodec } from "../dist/runtime/protocol/command.js";
import { batch, buildContract, formatRatio, formatTime, interleave } from "./measure.js";
import { printRow, succeeded } from "./measure.js";

const { Instance, Module } = globalThis.WebAssembly;
const { wasm, abi } = await buildContract("workloads");
const module = new Module(wasm);

/** Instantiates the contract as it is, and returns a function that runs the method once. */
function prepareUnmetered(method, args) {
  let returned;
  const give = (bytes) => (result) => {
    const pointer = exports.alloc(bytes.length);
    new Uint8Array(exports.memory.buffer).set(bytes, pointer);
    new DataView(exports.memory.buffer).setUint32(result, pointer, true);
    return bytes.length;
  };
  const unused = () => {
    throw new Error(`${method} should only compute.`);
  };
  const env = {
    ...Object.fromEntries(Module.imports(module).map(({ name }) => [name, unused])),
    method: give(Buffer.from(method)),
    arguments: give(serialize(argumentsCodec, args)),
    return_value(pointer, length) {
      returned = new Uint8Array(exports.memory.buffer.slice(pointer, pointer + length));
    },
  };
  const { exports } = new Instance(module, { env });
  return () => (exports.entrypoint(), returned);
}

const chain = await Chain.create();
const { address } = succeeded(chain.deploy(wasm));

printRow("CPU time", "Metered", "Unmetered", "Cost");
for (const [label, method, value, count] of [
  ["Collatz sequences up to 30,000", "collatz", 30_000, 5],
  ["Primes below 50,000", "primes", 50_000, 50],
]) {
  const args = encodeArguments(abi, method, [value]);
  const view = () => succeeded(chain.view(address, method, args)).returnValue;
  deepEqual(view(), prepareUnmetered(method, args)());
  const { metered, unmetered } = await interleave({
    metered: batch(count, view),
    unmetered() {
      // The allocator never frees, so each run needs an instance. Making it is not timed.
      const runs = Array.from({ length: count }, () => prepareUnmetered(method, args));
      return batch(count, () => runs.pop()())();
    },
  });
  printRow(label, formatTime(metered), formatTime(unmetered), formatRatio(metered / unmetered));
}
