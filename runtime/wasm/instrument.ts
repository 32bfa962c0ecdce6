// Turns a valid contract into the module that is really run: metered, guarded, and with exports of
// our own choosing. The binary is edited in place, as any round trip would change its gas.
import { Cursor } from "./cursor.js";
import { Emitter, nameBytes, unsignedLeb } from "./emitter.js";
import { counters, GUARDS, meterFunction, type MeteringOptions, shiftedIndex } from "./metering.js";
import { HEADER, SectionId, type Signature, type WasmModule } from "./module.js";
import { Op, TYPE_CODES } from "./opcodes.js";

export const GUARD_MODULE = "pchain-as";
export const WASI_MODULE = "wasi_snapshot_preview1";

/** What an instrumented module exports, besides the contract's functions as `fn:<name>`. */
export interface InstrumentedExports {
  memory: WebAssembly.Memory;
  /** The start function, which the host runs itself, once it has set a limit. */
  start?(): void;
  gas(): number;
  setGas(gas: number): void;
  setStack(bytes: number): void;
  setMemorySize(bytes: number): void;
  resetGlobals(): void;
  "fn:entrypoint"(): void;
  "fn:alloc"?(size: number): number;
}

const SECTION_ORDER = [1, 2, 3, 4, 5, 6, 7, 9, 12, 10, 11] as const;

interface Helper extends Signature {
  name: keyof InstrumentedExports;
  code: number[];
}

/** Gas crosses to JavaScript as an f64, which is exact in range and far cheaper than a BigInt. */
function helpers(module: WasmModule): Helper[] {
  const { gas, stack, size } = counters(module);
  const resetGlobals = module.globals.flatMap(({ isMutable, initial }, index) => {
    if (!isMutable) return [];
    const value =
      initial.opcode === Op.refFunc
        ? [Op.refFunc, ...unsignedLeb(shiftedIndex(module, initial.index!))]
        : module.bytes.subarray(initial.offset, initial.end);
    return [...value, Op.globalSet, ...unsignedLeb(index)];
  });
  const read = [Op.globalGet, ...gas, Op.f64ConvertI64S];
  const write = [Op.localGet, 0, Op.i64TruncF64S, Op.globalSet];
  const setStack = [Op.localGet, 0, Op.globalSet, ...stack];
  return [
    { name: "gas", params: [], results: ["f64"], code: read },
    { name: "setGas", params: ["f64"], results: [], code: [...write, ...gas] },
    { name: "setMemorySize", params: ["f64"], results: [], code: [...write, ...size] },
    { name: "setStack", params: ["i32"], results: [], code: setStack },
    { name: "resetGlobals", params: [], results: [], code: resetGlobals },
  ];
}

function signatureBytes({ params, results }: Signature): number[] {
  const list = (types: Signature["params"]): number[] => [
    types.length,
    ...types.map((type) => TYPE_CODES[type]),
  ];
  return [0x60, ...list(params), ...list(results)];
}

/** The entries that each section gains. The export section is replaced, not extended. */
function additions(module: WasmModule, added: Helper[]): Record<number, number[][]> {
  const imports: [string, string, Signature][] = [
    ...Object.entries(GUARDS).map(([name, type]): [string, string, Signature] => [
      GUARD_MODULE,
      name,
      type,
    ]),
    [WASI_MODULE, "sched_yield", { params: [], results: ["i32"] }],
  ];
  const typeIndex = (position: number): number[] => unsignedLeb(module.types.length + position);
  const exported = (name: string, index: number): number[] => [
    ...nameBytes(name),
    0,
    ...unsignedLeb(shiftedIndex(module, index)),
  ];
  const functionCount = module.imports.length + module.functions.length;
  return {
    [SectionId.type]: [...imports.map(([, , type]) => type), ...added].map(signatureBytes),
    [SectionId.import]: imports.map(([from, name], position) => [
      ...nameBytes(from),
      ...nameBytes(name),
      0,
      ...typeIndex(position),
    ]),
    [SectionId.function]: added.map((_, position) => typeIndex(imports.length + position)),
    // wasmer-js needs a memory. The contract's code was valid without one, so it cannot use this.
    [SectionId.memory]: module.memories.length === 0 ? [[1, 0, 0]] : [],
    [SectionId.global]: [
      [TYPE_CODES.i64, 1, Op.i64Const, 0, Op.end],
      [TYPE_CODES.i32, 1, Op.i32Const, 0, Op.end],
      [TYPE_CODES.i64, 1, Op.i64Const, 0, Op.end],
    ],
    [SectionId.export]: [
      [...nameBytes("memory"), 2, 0],
      ...added.map(({ name }, position) => exported(name, functionCount + position)),
      ...(module.start === undefined ? [] : [exported("start", module.start)]),
      ...module.exports
        .filter(({ kind }) => kind === "function")
        .map(({ name, index }) => exported(`fn:${name}`, index)),
    ],
    [SectionId.code]: added.map(({ code }) => [
      ...unsignedLeb(code.length + 2),
      0,
      ...code,
      Op.end,
    ]),
  };
}

/** Copies a section's entries, renumbering the functions that they name. */
function copyEntries(out: Emitter, module: WasmModule, { offset, end }: Cursor): void {
  for (const reference of module.functionReferences) {
    if (reference.start < offset || reference.start >= end) continue;
    out.write(module.bytes.subarray(offset, reference.start));
    out.write(unsignedLeb(shiftedIndex(module, reference.index)));
    offset = reference.end;
  }
  out.write(module.bytes.subarray(offset, end));
}

/** `module` must be valid: only then is its code unable to name what is added here. */
export function instrument(
  module: WasmModule,
  options: MeteringOptions = {},
  out = new Emitter(),
): Uint8Array<ArrayBuffer> {
  const added = additions(module, helpers(module));
  out.write(HEADER);
  for (const id of SECTION_ORDER) {
    const section = module.sections.find((found) => found.id === id && id !== SectionId.export);
    const entries = added[id] ?? [];
    if (!section && entries.length === 0) continue;
    out.write([id]);
    out.sized(() => {
      const cursor = section && new Cursor(module.bytes, section.start, section.end);
      out.write(unsignedLeb((cursor?.u32() ?? 0) + entries.length));
      if (id === SectionId.code) {
        for (const body of module.functions) {
          out.sized(() => meterFunction(out, module, body, options));
        }
      } else if (cursor) copyEntries(out, module, cursor);
      for (const entry of entries) out.write(entry);
    });
  }
  return out.finish();
}
