// Top-level code runs at the deploy and before every call. If it fails, the debug build says where.
import { Range, TypeRef } from "assemblyscript";
import binaryen from "assemblyscript/binaryen";
import { SourceMap } from "node:module";
import type { SourceMapPayload, SourceMapping } from "node:module";
import type { Generator } from "../codegen/generator.js";

const START = "~start";

/** Only for code that is known to trap: nothing here would stop an endless loop. */
export function blameStart({ module, unit }: Generator): void {
  // The message is in the memory, which a trap during instantiation would take with it.
  module.setStart(module.addFunction("~idle", TypeRef.None, TypeRef.None, null, module.nop()));
  module.addFunctionExport(START, START);
  binaryen.setDebugInfo(true);
  binaryen.setGenerateStackIR(false);
  const { output, sourceMap } = module.toBinary("start.wasm.map");
  const { message, offsets } = runStart(output);

  const map = new SourceMap(JSON.parse(sourceMap!) as SourceMapPayload);
  for (const offset of offsets) {
    const { originalSource, originalLine, originalColumn } = map.findEntry(
      0,
      offset,
    ) as SourceMapping;
    const source = [...unit.files.keys()].find((one) => one.normalizedPath === originalSource);
    if (!source) continue;
    const lines = source.text.split("\n");
    const start = lines.slice(0, originalLine).join("\n").length + Math.sign(originalLine);
    const range = Object.assign(
      new Range(start + originalColumn, start + lines[originalLine]!.length),
      { source },
    );
    if (!unit.isUsers(range)) continue;
    const cause = message ? ` (${message})` : "";
    unit.error(
      range,
      `This fails when the top level of a file runs${cause}, so the contract could not be deployed. Declare each global above the code that needs it, and check its initialiser.`,
    );
    return;
  }
}

/** The offsets are those of the stack in the code, the innermost first. */
function runStart(wasm: Uint8Array): { message: string; offsets: number[] } {
  let message = "";
  const fail = (text: number, size: number): void => {
    const { buffer } = exports.memory as WebAssembly.Memory;
    message = Buffer.from(buffer, text, size).toString("utf16le");
  };
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(wasm)), {
    debug: { fail, print: () => {} },
    env: new Proxy({}, { get: () => () => 0 }),
  });
  try {
    (exports[START] as () => void)();
    return { message, offsets: [] };
  } catch (error) {
    const frames = [...String((error as Error).stack).matchAll(/wasm-function\[\d+\]:(0x\w+)/g)];
    return { message, offsets: frames.map(([, offset]) => Number(offset)) };
  }
}
