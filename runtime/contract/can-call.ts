// Reads only a module's imports. The whole reader, with every instruction, is too much for a page.
import { Cursor, WasmError } from "../wasm/cursor.js";

const HEADER_BYTES = 8;
const IMPORT_SECTION = 2;
const FUNCTION = 0;

function importsCall(section: Cursor): boolean {
  for (let left = section.u32(); left > 0; left--) {
    section.name();
    if (section.name() === "call" || section.byte() !== FUNCTION) return true;
    section.u32();
  }
  return false;
}

/** False only if `code` is certain to have no way of calling another contract. */
export function canCall(code: Uint8Array): boolean {
  try {
    const cursor = new Cursor(code);
    cursor.skip(HEADER_BYTES);
    while (!cursor.isDone) {
      const [id, section] = [cursor.byte(), cursor.sized()];
      if (id === IMPORT_SECTION && importsCall(section)) return true;
    }
    return false;
  } catch (error) {
    if (error instanceof WasmError) return true;
    throw error;
  }
}
