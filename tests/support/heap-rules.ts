// Checks the rules of the SDK's heap at the end of every run of a contract, whether it succeeded or
// failed. It looks at the real instance from outside, so the bytes and the gas are those deployed.
import { Generator } from "../../compiler/codegen/generator.js";
import { long } from "../../compiler/codegen/base.js";
import { findEntry } from "../../compiler/sources/entry.js";
import { SourceSet } from "../../compiler/sources/source-set.js";
import { readSettings } from "../../compiler/toolchain.js";
import { translate } from "../../compiler/translate.js";
import { Unit } from "../../compiler/unit.js";
import { Frame } from "../../runtime/execution/frame.js";
import { sha256Hex } from "../../runtime/protocol/hash.js";
import { Program } from "../../runtime/wasm/program.js";
import { BrokenHeap, Twin } from "./heap-twin.js";

export { BrokenHeap };

const SIZE_BYTES = 4;
/** After `OUT`: the empty blob, its header, and the zeros that are read as "no arguments". */
const EMPTY_BLOB = { name: "The empty blob", address: 4, bytes: new Uint8Array(12) };
/** The method's name and the arguments. A later reply may become a Uint8Array, which can change. */
const FIXED_REPLIES = 2;

/** The constants and the twin of each watched build, by its hash. */
const watched = new Map();
const hashes = new WeakMap();
/** What the host has handed to each running frame. */
const replies = new WeakMap();
const hostCalls = new WeakMap();

/**
 * From now on, a run of `wasm` on any chain in this process throws a BrokenHeap if it breaks a rule.
 * Constants and each allocation are checked too if `source` is given, of which `wasm` must be the
 * release build.
 */
export function watchHeap(wasm, source = undefined) {
  const hash = sha256Hex(wasm);
  if (!watched.has(hash)) watched.set(hash, source ? analyse(source) : { constants: [] });
}

/** Whether a build that is watched with its source holds its strings as UTF-8. */
export const holdsUtf8 = (wasm) => watched.get(sha256Hex(wasm)).utf8;

function withSize(name, address, payload) {
  const bytes = Buffer.concat([Buffer.alloc(SIZE_BYTES), payload]);
  bytes.writeUInt32LE(payload.length);
  return { name, address: address - SIZE_BYTES, bytes };
}

class ConstantRecorder extends Generator {
  recorded = new Map();

  constant(payload, instance) {
    const address = super.constant(payload, instance);
    this.recorded.set(address, withSize(`A constant ${instance.name}`, address, payload));
    return address;
  }

  ensureStaticStringPtr(text) {
    const pointer = super.ensureStaticStringPtr(text);
    const address = long.i64_low(pointer);
    const name = `The literal ${JSON.stringify(text)}`;
    const payload = Buffer.from(text, this.unit.mode.utf8 ? "utf8" : "utf16le");
    this.recorded.set(address, withSize(name, address, payload));
    return pointer;
  }
}

/** The optimiser moves no data, so the code generator alone tells where everything is. */
function analyse(source, mode = { debug: false, classIds: false, utf8: true }) {
  const sources = new SourceSet(findEntry(source).file);
  const unit = new Unit(sources, readSettings(), mode);
  try {
    const generator = translate(unit, ConstantRecorder);
    if (generator.widerMode) return analyse(source, generator.widerMode);
    const constants = [...generator.recorded.values()];
    return { constants, twin: new Twin(generator), utf8: mode.utf8 };
  } finally {
    unit.program.module.dispose();
  }
}

function watchOf({ module: { bytes } }) {
  if (!hashes.has(bytes)) hashes.set(bytes, sha256Hex(bytes));
  return watched.get(hashes.get(bytes));
}

let zeros = Buffer.alloc(0);

function requireZeros(memory, start, end) {
  if (zeros.length < end - start) zeros = Buffer.alloc(end - start);
  if (zeros.compare(memory, start, end, 0, end - start) === 0) return;
  const offset = memory.subarray(start, end).findIndex((byte) => byte !== 0);
  throw new BrokenHeap(`Memory is not zero ${offset} bytes above the top of the heap.`);
}

/** The top is not exported, but two empty objects show both where it was and the header's size. */
function findTop(instance) {
  instance.begin(1e6);
  const first = instance.exports["fn:alloc"](0) >>> 0;
  const second = instance.exports["fn:alloc"](0) >>> 0;
  return first - (second - first);
}

function checkRun(instance, { constants, twin }) {
  const frame = instance.host;
  const memory = Buffer.from(instance.memory);
  requireZeros(memory, findTop(instance), memory.length);
  for (const { name, address, bytes } of [
    EMPTY_BLOB,
    ...constants,
    ...(replies.get(frame) ?? []),
  ]) {
    if (memory.compare(bytes, 0, bytes.length, address, address + bytes.length) !== 0) {
      throw new BrokenHeap(`${name} has changed.`);
    }
  }
  // Nothing would stop the twin in a loop that only the gas has ended.
  if (frame.gasLeft > 0) twin?.repeat(hostCalls.get(frame) ?? []);
}

const { release } = Program.prototype;
Program.prototype.release = function (engine, instance) {
  const watch = watchOf(this);
  if (watch) checkRun(instance, watch);
  release.call(this, engine, instance);
};

const { invoke } = Frame.prototype;
Frame.prototype.invoke = function (index, args) {
  if (!watchOf(this.program)) return invoke.call(this, index, args);
  const call = { name: this.program.module.imports[index].name, writes: [] };
  if (!hostCalls.has(this)) hostCalls.set(this, []);
  hostCalls.get(this).push(call);
  call.result = invoke.call(this, index, args);
  return call.result;
};

const { write } = Frame.prototype;
Frame.prototype.write = function (bytes, resultPointer) {
  const length = write.call(this, bytes, resultPointer);
  if (!watchOf(this.program)) return length;
  hostCalls.get(this).at(-1).writes.push({ bytes, resultPointer });
  const { buffer } = this.instance.memory;
  const address = new DataView(buffer).getUint32(resultPointer, true);
  const earlier = replies.get(this) ?? [];
  const reply = withSize("What the host handed over", address, bytes);
  if (earlier.length >= FIXED_REPLIES) reply.bytes = reply.bytes.subarray(0, SIZE_BYTES);
  earlier.push(reply);
  replies.set(this, earlier);
  return length;
};
