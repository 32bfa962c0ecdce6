// Stands for wasmer-js in the command's bundle. To import a CommonJS package, Node first scans its
// text for exports, which for this one takes as long as Node does to start.
import { createRequire } from "node:module";

export const { init, WASI } = createRequire(import.meta.url)("@wasmer/wasi");
