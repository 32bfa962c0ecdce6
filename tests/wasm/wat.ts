// Modules for tests, assembled from text exactly as written.
import loadWabt from "wabt";
import { HOST_IMPORTS } from "../../runtime/wasm/host-imports.js";

const wabt = await loadWabt();

const FEATURES = {
  exceptions: true,
  threads: true,
  tail_call: true,
  memory64: true,
  multi_memory: true,
  extended_const: true,
  relaxed_simd: true,
};

/** Nothing is validated, so this can make broken modules too. */
export function wat(text: string, { names = false } = {}): Uint8Array {
  const module = wabt.parseWat("test.wat", `(module ${text})`, FEATURES);
  try {
    module.resolveNames();
    return new Uint8Array(module.toBinary({ write_debug_names: names }).buffer);
  } finally {
    module.destroy();
  }
}

/** Imports each host function that `text` mentions as `$name`. */
export function importsFor(text: string): string {
  return Object.entries(HOST_IMPORTS)
    .filter(([name]) => new RegExp(`\\$${name}\\b`).test(text))
    .map(
      ([name, { params, results }]) =>
        `(import "env" "${name}" (func $${name} (param ${params.join(" ")}) (result ${results})))`,
    )
    .join("\n");
}

/** A contract with this entrypoint. Unless told otherwise, `alloc` always answers 1024. */
export function contract(
  body: string,
  { rest = "", alloc = "(i32.const 1024)", memory = "1", names = false } = {},
): Uint8Array {
  const text = `
    (memory (export "memory") ${memory})
    (func $alloc (export "alloc") (param $size i32) (result i32) ${alloc})
    (func $entrypoint (export "entrypoint") ${body})
    ${rest}`;
  return wat(importsFor(text) + text, { names });
}

/** A data segment that holds `bytes`. */
export function data(offset: number, bytes: Iterable<number>): string {
  const escaped = Array.from(bytes, (byte) => `\\${byte.toString(16).padStart(2, "0")}`);
  return `(data (i32.const ${offset}) "${escaped.join("")}")`;
}

/** A call whose arguments are constants. */
export function call(name: string, ...args: number[]): string {
  return `(call $${name} ${args.map((value) => `(i32.const ${value})`).join(" ")})`;
}

/** Adds one to the u32 at storage key [0] and returns it. */
export const COUNTER = contract(`
  (drop ${call("get", 0, 1, 8)})
  (i32.store (i32.const 1024) (i32.add (i32.load (i32.const 1024)) (i32.const 1)))
  ${call("set", 0, 1, 1024, 4)}
  ${call("return_value", 1024, 4)}`);
