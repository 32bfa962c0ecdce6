import type { WASI } from "@wasmer/wasi";

/** All that wasmer-js wants of Node: a `Buffer` to decode its own wasm from base64. */
const BASE64_DECODER = {
  from: (text: string) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0)),
};

export async function loadWasi(): Promise<typeof WASI> {
  const wasmer = await import("@wasmer/wasi");
  // `init` decodes before it first waits, so the page's own code never sees the loan.
  const isLent = !("Buffer" in globalThis) && Reflect.set(globalThis, "Buffer", BASE64_DECODER);
  const ready = wasmer.init();
  if (isLent) Reflect.deleteProperty(globalThis, "Buffer");
  await ready;
  return wasmer.WASI;
}
