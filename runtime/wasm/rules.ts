// What the network asks of a contract's bytes before it runs any of them.
import { nearest, printable, quote } from "../protocol/text.js";
import { WasmError } from "./cursor.js";
import { HOST_IMPORTS, HOST_MODULE, isHostName } from "./host-imports.js";
import { instructions } from "./instructions.js";
import {
  exportedSignature,
  formatSignature,
  type FunctionBody,
  functionNames,
  readModule,
  type WasmModule,
} from "./module.js";
import { isFloat, Op } from "./opcodes.js";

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
  for (const { opcode, offset, index } of instructions(module.bytes, body)) {
    if (isFloat(opcode)) {
      refuse(`has a floating-point instruction at byte ${offset}, which the network forbids`);
    }
    if (opcode === Op.v128Const) {
      refuse(`has a SIMD instruction at byte ${offset}, which the network forbids`);
    }
    if (opcode >= Op.block && opcode <= Op.if && index !== undefined) {
      refuse(`has a multi-value block at byte ${offset}, which the network cannot compile`);
    }
  }
}

/** The reader has refused what is newer than wasmer 2.3, so the platform can check the types. */
function checkTypes({ bytes, types, memories }: WasmModule): void {
  if (types.some(({ results }) => results.length > 1)) {
    throw new WasmError("A function has several results, which the network cannot compile.");
  }
  if (memories.length > 1) throw new WasmError("A contract may have only one memory.");
  const source = bytes as Uint8Array<ArrayBuffer>;
  if (WebAssembly.validate(source)) return;
  try {
    new WebAssembly.Module(source);
  } catch (error) {
    const detail = (error as Error).message.replace("WebAssembly.Module(): ", "");
    throw new WasmError(`The wasm is not valid: ${printable(detail)}.`);
  }
}

/** Reads a contract, or throws a WasmError that says why the network would not compile it. */
export function readContract(code: Uint8Array): WasmModule {
  const module = readModule(code);
  checkImports(module);
  for (const body of module.functions) checkInstructions(module, body);
  checkTypes(module);
  const entrypoint = exportedSignature(module, "entrypoint");
  if (!entrypoint) throw new WasmError('The contract does not export a function "entrypoint".');
  if (entrypoint.params.length + entrypoint.results.length > 0) {
    throw new WasmError('The function "entrypoint" must have no parameters and no result.');
  }
  return module;
}
