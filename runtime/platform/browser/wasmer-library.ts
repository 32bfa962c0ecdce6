// The build replaces this file with a copy of wasmer-js that needs nothing of Node: see
// scripts/wasmer-for-pages.js.
export { init, WASI } from "@wasmer/wasi";
