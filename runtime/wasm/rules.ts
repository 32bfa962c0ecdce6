// What the network asks of a contract's bytes before it runs any of them.
import { PchainError, UndefinedOutcomeError } from "../protocol/errors.js";
import { nearest, printable, quote } from "../protocol/text.js";
import { Cursor, WasmError } from "./cursor.js";
import { HOST_IMPORTS, HOST_MODULE, isHostName } from "./host-imports.js";
import { instructions } from "./instructions.js";
import { withPlainMemoryIndices } from "./memory-indices.js";
import {
  exportedSignature,
  formatSignature,
  type FunctionBody,
  functionNames,
  readModule,
  type Signature,
  signatureOf,
  type WasmModule,
} from "./module.js";
import { isFloat, Op } from "./opcodes.js";

// The bounds of wasmer's validator that are tighter than Node's, or looser.
const MAX_TABLES = 100;
const MAX_TABLE_ENTRIES = 10_000_000;
const MAX_INTERFACE_SIZE = 100_000;
const MAX_BRANCH_TARGETS = { network: 131_072, node: 65_520 };

/** For a contract that the network may well run, so that no receipt is made up for it. */
export function beyondPlatform(detail: string): PchainError {
  return new PchainError(
    `The contract is beyond what Node can compile, which is a local limit: ${printable(detail)}. ` +
      "Split up its largest function.",
  );
}

function checkImports({ imports }: WasmModule): void {
  for (const { module, name, signature } of imports) {
    const shown = quote(`${module}.${name}`);
    if (module !== HOST_MODULE || !isHostName(name)) {
      const meant = nearest(name, Object.keys(HOST_IMPORTS));
      const hint = meant === undefined ? "" : ` Did you mean "${HOST_MODULE}.${meant}"?`;
      throw new WasmError(`The contract imports ${shown}, which the network lacks.${hint}`);
    }
    const [found, expected] = [signature, HOST_IMPORTS[name]].map(formatSignature);
    if (found !== expected) {
      throw new WasmError(`The contract imports ${shown} as ${found}, but it is ${expected}.`);
    }
  }
}

function checkInstructions(module: WasmModule, body: FunctionBody): void {
  const refuse = (problem: string): never => {
    const name = functionNames(module).get(body.index);
    throw new WasmError(`Function ${name === undefined ? body.index : quote(name)} ${problem}.`);
  };
  for (const { opcode, offset, end, index } of instructions(module.bytes, body)) {
    if (isFloat(opcode)) {
      refuse(`has a floating-point instruction at byte ${offset}, which the network forbids`);
    }
    if (opcode === Op.v128Const) {
      refuse(`has a SIMD instruction at byte ${offset}, which the network forbids`);
    }
    if (opcode >= Op.block && opcode <= Op.if && index !== undefined) {
      refuse(`has a multi-value block at byte ${offset}, which the network cannot compile`);
    }
    if ((opcode === Op.memorySize || opcode === Op.memoryGrow) && end - offset > 2) {
      refuse(`has a malformed memory index at byte ${offset}`);
    }
    if (opcode === Op.brTable) {
      const targets = new Cursor(module.bytes, offset + 1).u32();
      if (targets > MAX_BRANCH_TARGETS.network) refuse(`has too long a br_table at byte ${offset}`);
      if (targets > MAX_BRANCH_TARGETS.node)
        throw beyondPlatform(`a br_table of ${targets} targets`);
    }
  }
}

/** wasmer weighs each import and export at two, plus one for each type in its signature. */
function checkInterfaceSize(module: WasmModule): void {
  const weigh = (type?: Signature): number =>
    2 + (type ? type.params.length + type.results.length : 0);
  const weights = [
    ...module.imports.map(({ signature }) => weigh(signature)),
    ...module.exports.map(({ kind, index }) =>
      weigh(kind === "function" ? signatureOf(module, index) : undefined),
    ),
  ];
  if (weights.reduce((sum, weight) => sum + weight, 0) >= MAX_INTERFACE_SIZE) {
    throw new WasmError("The contract has more imports and exports than the network allows.");
  }
}

/** The reader has refused what is newer than wasmer 2.3, so the platform can check the types. */
function checkTypes({ bytes, types, memories, tables }: WasmModule): void {
  if (types.some(({ results }) => results.length > 1)) {
    throw new WasmError("A function has several results, which the network cannot compile.");
  }
  if (memories.length > 1) throw new WasmError("A contract may have only one memory.");
  if (tables.length > MAX_TABLES || tables.some(({ initial }) => initial > MAX_TABLE_ENTRIES)) {
    throw new WasmError(
      `A contract may have ${MAX_TABLES} tables of ${MAX_TABLE_ENTRIES} entries at most.`,
    );
  }
  const source = bytes as Uint8Array<ArrayBuffer>;
  if (WebAssembly.validate(source)) return;
  try {
    new WebAssembly.Module(source);
  } catch (error) {
    const detail = (error as Error).message.replace("WebAssembly.Module(): ", "");
    throw new WasmError(`The wasm is not valid: ${printable(detail)}.`);
  }
}

/** wasmer's compiler panics on a v128 parameter, whether it is taken or passed. */
function passesVector(module: WasmModule, body: FunctionBody): boolean {
  const takesVector = ({ params }: Signature): boolean => params.includes("v128");
  if (!module.types.some(takesVector)) return false;
  const called = [...instructions(module.bytes, body)].filter(
    ({ opcode }) => opcode === Op.callIndirect,
  );
  return (
    takesVector(body.signature) || called.some(({ index }) => takesVector(module.types[index!]!))
  );
}

/** Reads a contract, or throws a WasmError that says why the network would not compile it. */
export function readContract(code: Uint8Array): WasmModule {
  const module = withPlainMemoryIndices(readModule(code));
  for (const body of module.functions) checkInstructions(module, body);
  checkInterfaceSize(module);
  checkTypes(module);
  if (module.functions.some((body) => passesVector(module, body))) {
    throw new UndefinedOutcomeError("The contract has or calls a function with a v128 parameter.");
  }
  checkImports(module);
  const entrypoint = exportedSignature(module, "entrypoint");
  if (!entrypoint) throw new WasmError('The contract does not export a function "entrypoint".');
  if (entrypoint.params.length + entrypoint.results.length > 0) {
    throw new WasmError('The function "entrypoint" must have no parameters and no result.');
  }
  return module;
}
