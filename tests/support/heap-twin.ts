// A later object can cover a stray write, so the end of a run does not show them all. The twin is the
// contract with a watched allocator. It repeats each run off the chain, from the host's answers.
import binaryen from "assemblyscript/binaryen";

export class BrokenHeap extends Error {}

/** The twin has got as far as the real run did. */
class Finished extends Error {}

/** What is left empty before each object. It is even, as Map needs even addresses. */
const GAP_BYTES = 8;

/** Adds the hooks to the module that `generator` has made, and gives its bytes. */
function instrument({ module: { ref }, unit }) {
  const module = binaryen.wrapModule(ref);
  const { i32, none } = binaryen;
  const [top, reserve, alloc] = ["top", "reserve", "alloc"].map(
    (name) => unit.sdk(`internal/heap/${name}`).internalName,
  );
  const prepend = (name, ...steps) => {
    const target = module.getFunction(name);
    const { body } = binaryen.getFunctionInfo(target);
    binaryen.Function.setBody(target, module.block(null, [...steps, body], i32));
  };
  module.addFunctionImport("~taking", "twin", "taking", binaryen.createType([i32, i32]), none);
  module.addFunctionImport("~gap", "twin", "gap", i32, none);
  prepend(
    reserve,
    module.call("~taking", [module.global.get(top, i32), module.local.get(0, i32)], none),
  );
  prepend(
    alloc,
    module.call("~gap", [module.call(reserve, [module.i32.const(GAP_BYTES)], i32)], none),
  );

  // One instance serves many runs, so it must be able to start afresh.
  for (let index = 0; index < module.getNumGlobals(); index++) {
    const { name, mutable } = binaryen.getGlobalInfo(module.getGlobalByIndex(index));
    if (mutable) module.addGlobalExport(name, `global ${index}`);
  }
  if (module.getStart()) {
    module.addFunctionExport(binaryen.getFunctionInfo(module.getStart()).name, "start");
    module.setStart(0);
  }
  module.setFeatures(module.getFeatures() | binaryen.Features.MutableGlobals);
  return module.emitBinary();
}

export class Twin {
  constructor(generator) {
    this.module = new WebAssembly.Module(instrument(generator));
    this.instantiate();
  }

  instantiate() {
    const env = new Proxy({}, { get: (_, name) => () => this.answer(name) });
    const twin = {
      taking: (start, size) => this.taking(start >>> 0, size >>> 0),
      gap: (start) => void this.gaps.push(start >>> 0),
    };
    this.exports = new WebAssembly.Instance(this.module, { env, twin }).exports;
    this.image = this.memory.slice();
    this.globals = Object.values(this.exports)
      .filter((one) => one instanceof WebAssembly.Global)
      .map((global) => [global, global.value]);
  }

  get memory() {
    // Growing the memory empties the old view.
    if (!this.view?.length) this.view = new Uint8Array(this.exports.memory.buffer);
    return this.view;
  }

  /** `hostCalls` have a `name`, the `writes` that the host made and, if it returned, a `result`. */
  repeat(hostCalls) {
    if (this.memory.length > this.image.length) {
      this.view = undefined;
      this.instantiate();
    }
    this.memory.set(this.image);
    for (const [global, value] of this.globals) global.value = value;
    this.hostCalls = hostCalls.values();
    this.gaps = [];
    try {
      this.exports.start?.();
      this.exports.entrypoint();
    } catch (error) {
      if (!(error instanceof Finished || error instanceof WebAssembly.RuntimeError)) throw error;
    }
    if (this.gaps.some((start) => !this.isZero(start, GAP_BYTES))) {
      throw new BrokenHeap("Something was written between two objects.");
    }
  }

  answer(name) {
    const call = this.hostCalls.next().value;
    if (call?.name !== name || !("result" in call)) throw new Finished();
    for (const { bytes, resultPointer } of call.writes) {
      const address = this.exports.alloc(bytes.length) >>> 0;
      this.memory.set(bytes, address);
      new DataView(this.memory.buffer).setUint32(resultPointer, address, true);
    }
    return call.result;
  }

  taking(start, size) {
    if (!this.isZero(start, size)) {
      throw new BrokenHeap("Memory above the top was not zero when it was handed out.");
    }
  }

  isZero(start, size) {
    const { memory } = this;
    const end = Math.min(start + size, memory.length);
    for (let address = start; address < end; address++) if (memory[address]) return false;
    return true;
  }
}
