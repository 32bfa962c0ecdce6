import type { WASI } from "@wasmer/wasi";

export async function loadWasi(): Promise<typeof WASI> {
  const wasmer = await import("./wasmer-library.js");
  await wasmer.init();
  return wasmer.WASI;
}
