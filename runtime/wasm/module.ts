// Reads the structure of a wasm binary. It knows what wasmer 2.3 knows and refuses anything newer,
// but it does not check types: `validity.ts` does.
import { Cursor, WasmError } from "./cursor.js";
import { type Instruction, readInstruction, readValueType } from "./instructions.js";
import { Op, type ValueType } from "./opcodes.js";

export const SectionId = {
  custom: 0,
  type: 1,
  import: 2,
  function: 3,
  table: 4,
  memory: 5,
  global: 6,
  export: 7,
  start: 8,
  element: 9,
  code: 10,
  data: 11,
  dataCount: 12,
} as const;

export const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0] as const;
const EXTERNAL_KINDS = ["function", "table", "memory", "global"] as const;

/** A range of the module's bytes. */
export interface Span {
  start: number;
  end: number;
}

export interface Signature {
  params: readonly ValueType[];
  results: readonly ValueType[];
}

export interface SizeLimits {
  initial: number;
  maximum?: number;
}

export interface FunctionBody extends Span {
  /** Imported functions come first, so the first body's index is their number. */
  index: number;
  signature: Signature;
  /** Without the parameters. */
  localCount: number;
  codeStart: number;
}

export interface WasmModule {
  bytes: Uint8Array;
  /** A span holds the section's contents; a custom section's start after its name. */
  sections: (Span & { id: number; name?: string })[];
  types: Signature[];
  imports: { module: string; name: string; signature: Signature }[];
  functions: FunctionBody[];
  tables: SizeLimits[];
  memories: SizeLimits[];
  globals: { type: ValueType; isMutable: boolean; initial: Instruction }[];
  exports: { name: string; kind: (typeof EXTERNAL_KINDS)[number]; index: number }[];
  start?: number;
  /** Where the global and element sections hold the index of a function. */
  functionReferences: (Span & { index: number })[];
}

function readLimits(cursor: Cursor): SizeLimits {
  const flags = cursor.byte();
  if (flags > 1) cursor.fail("a shared or 64-bit memory or table");
  return { initial: cursor.u32(), maximum: flags === 1 ? cursor.u32() : undefined };
}

function readSignature(cursor: Cursor): Signature {
  if (cursor.byte() !== 0x60) cursor.fail("a type that is not a function's");
  const types = (): ValueType[] => cursor.list(() => readValueType(cursor));
  return { params: types(), results: types() };
}

function readConstant(cursor: Cursor, module: WasmModule): Instruction {
  const constant = readInstruction(cursor);
  const { opcode, offset, end, index } = constant;
  // Only an imported global may be read here, and a contract can import none.
  if (opcode === Op.globalGet || cursor.byte() !== Op.end) {
    cursor.fail("an initial value that is not one constant");
  }
  if (opcode === Op.refFunc) {
    module.functionReferences.push({ start: offset + 1, end, index: index! });
  }
  return constant;
}

function readElementSegment(cursor: Cursor, module: WasmModule): void {
  const flags = cursor.u32();
  if (flags > 7) cursor.fail("an unknown kind of element segment");
  const isActive = (flags & 1) === 0;
  const holdsExpressions = (flags & 4) !== 0;
  if (isActive && flags & 2) cursor.u32();
  if (isActive) readConstant(cursor, module);
  if (flags & 3 && holdsExpressions) readValueType(cursor);
  else if (flags & 3) cursor.byte();
  cursor.list(() => {
    if (holdsExpressions) return readConstant(cursor, module);
    const start = cursor.offset;
    return module.functionReferences.push({ start, index: cursor.u32(), end: cursor.offset });
  });
}

function readDataSegment(cursor: Cursor, module: WasmModule): void {
  const flags = cursor.u32();
  if (flags > 2) cursor.fail("an unknown kind of data segment");
  if (flags === 2) cursor.u32();
  if (flags !== 1) readConstant(cursor, module);
  cursor.sized();
}

function readBody(cursor: Cursor, index: number, signature: Signature): FunctionBody {
  const start = cursor.offset;
  let localCount = 0;
  cursor.list(() => {
    localCount += cursor.u32();
    readValueType(cursor);
  });
  return { index, signature, localCount, start, codeStart: cursor.offset, end: cursor.end };
}

function readSection(id: number, cursor: Cursor, module: WasmModule, declared: Signature[]): void {
  const signature = (): Signature => module.types[cursor.u32()] ?? cursor.fail("an unknown type");
  const kind = (): WasmModule["exports"][number]["kind"] =>
    EXTERNAL_KINDS[cursor.byte()] ?? cursor.fail("an unknown kind of import or export");
  switch (id) {
    case SectionId.type:
      module.types = cursor.list(() => readSignature(cursor));
      break;
    case SectionId.import:
      module.imports = cursor.list(() => {
        const [from, name, imported] = [cursor.name(), cursor.name(), kind()];
        if (imported !== "function")
          cursor.fail(`an imported ${imported}, which no host provides,`);
        return { module: from, name, signature: signature() };
      });
      break;
    case SectionId.function:
      cursor.list(() => declared.push(signature()));
      break;
    case SectionId.table:
      module.tables = cursor.list(() => (readValueType(cursor), readLimits(cursor)));
      break;
    case SectionId.memory:
      module.memories = cursor.list(() => readLimits(cursor));
      break;
    case SectionId.global:
      module.globals = cursor.list(() => ({
        type: readValueType(cursor),
        isMutable: cursor.byte() === 1,
        initial: readConstant(cursor, module),
      }));
      break;
    case SectionId.export:
      module.exports = cursor.list(() => ({
        name: cursor.name(),
        kind: kind(),
        index: cursor.u32(),
      }));
      break;
    case SectionId.start:
      module.start = cursor.u32();
      break;
    case SectionId.element:
      cursor.list(() => readElementSegment(cursor, module));
      break;
    case SectionId.code:
      module.functions = cursor.list((position) => {
        const type = declared[position] ?? cursor.fail("a function without a type");
        return readBody(cursor.sized(), module.imports.length + position, type);
      });
      break;
    case SectionId.data:
      cursor.list(() => readDataSegment(cursor, module));
      break;
    case SectionId.dataCount:
      cursor.u32();
      break;
    default:
      cursor.fail(`a section of kind ${id}, which the network does not know,`);
  }
  if (!cursor.isDone) cursor.fail("bytes left over in a section");
}

/** Throws a WasmError if `bytes` do not have the structure of a contract's module. */
export function readModule(bytes: Uint8Array): WasmModule {
  if (!HEADER.every((byte, index) => bytes[index] === byte)) {
    throw new WasmError("The code is not a WebAssembly module: it lacks the wasm header.");
  }
  const module: WasmModule = {
    bytes,
    sections: [],
    types: [],
    imports: [],
    functions: [],
    tables: [],
    memories: [],
    globals: [],
    exports: [],
    functionReferences: [],
  };
  const declared: Signature[] = [];
  const cursor = new Cursor(bytes, HEADER.length);
  while (!cursor.isDone) {
    const id = cursor.byte();
    const section = cursor.sized();
    const name = id === SectionId.custom ? section.name() : undefined;
    module.sections.push({ id, name, start: section.offset, end: section.end });
    if (id !== SectionId.custom) readSection(id, section, module, declared);
  }
  return module;
}

export function signatureOf(
  { imports, functions }: WasmModule,
  index: number,
): Signature | undefined {
  return (imports[index] ?? functions[index - imports.length])?.signature;
}

/** The signature of the function exported as `name`, if there is one. */
export function exportedSignature(module: WasmModule, name: string): Signature | undefined {
  const found = module.exports.find((entry) => entry.name === name && entry.kind === "function");
  return found && signatureOf(module, found.index);
}

export function formatSignature({ params, results }: Signature): string {
  return `(${params.join(", ")}) -> (${results.join(", ")})`;
}

/** Function names by index, from the name section. A release build has none. */
export function functionNames({ bytes, sections }: WasmModule): Map<number, string> {
  const names = new Map<number, string>();
  const section = sections.find(({ name }) => name === "name");
  if (!section) return names;
  const cursor = new Cursor(bytes, section.start, section.end);
  try {
    while (!cursor.isDone) {
      const holdsFunctions = cursor.byte() === 1;
      const part = cursor.sized();
      if (holdsFunctions) part.list(() => names.set(part.u32(), part.name()));
    }
  } catch (error) {
    // Damaged names do not make a module invalid.
    if (!(error instanceof WasmError)) throw error;
  }
  return names;
}
