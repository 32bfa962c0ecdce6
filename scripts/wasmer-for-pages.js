// Copies wasmer-js into dist/ for web pages. As published it wants Node's Buffer, and names a file
// that it neither ships nor reads, which makes bundlers warn or fail.
import { readFileSync, writeFileSync } from "node:fs";

const read = (path) => readFileSync(`node_modules/@wasmer/wasi/${path}`, "utf8");

const MENDS = [
  ['new URL("wasmer_wasi_js_bg.wasm",import.meta.url)', "void 0"],
  // It decodes its own wasm from base64.
  ["Buffer.from(", "(text=>Uint8Array.from(atob(text),it=>it.charCodeAt(0)))("],
];

let code = read("dist/Library.esm.min.js");
for (const [from, to] of MENDS) {
  if (code.split(from).length !== 2) throw new Error(`wasmer-js must have ${from} exactly once.`);
  code = code.replace(from, to);
}
writeFileSync(
  "dist/runtime/platform/browser/wasmer-library.js",
  `/*! @wasmer/wasi\n\n${read("LICENSE")}*/\n${code}`,
);
