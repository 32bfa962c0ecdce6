// Vite, which came with vitest, runs a script's TypeScript, so that it imports clients as a test does.
import { existsSync } from "node:fs";
import { PchainError } from "../runtime/protocol/errors.js";
import { DEPLOY_MODE, pchain } from "../testkit/vitest/plugin.js";

const CONFIGS = ["vitest", "vite"].flatMap((tool) =>
  ["ts", "mts", "js", "mjs"].map((extension) => `${tool}.config.${extension}`),
);

async function loadVite(): Promise<typeof import("vitest/node")> {
  try {
    return await import("vitest/node");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND") throw error;
    throw new PchainError("Scripts run on vitest's Vite. Add it: npm install --save-dev vitest");
  }
}

/**
 * Runs a script in this process, with the settings of the project in the working folder.
 *
 * @param onModule Is given the id of each module before it is read.
 */
export async function loadScript(script: string, onModule?: (id: string) => void): Promise<void> {
  const configFile = CONFIGS.find((name) => existsSync(name)) ?? false;
  const listener = { name: "pchain-as:modules", load: (id: string) => void onModule?.(id) };
  const server = await (
    await loadVite()
  ).createViteServer({
    configFile,
    plugins: configFile ? [listener] : [listener, pchain()],
    mode: DEPLOY_MODE,
    logLevel: "silent",
    server: { middlewareMode: true, watch: null, ws: false, hmr: false },
    optimizeDeps: { noDiscovery: true, include: [] },
    // The script and this program must share one copy of pchain-as, even a linked one.
    ssr: { external: true },
  });
  try {
    await server.ssrLoadModule(script, { fixStacktrace: true });
  } finally {
    await server.close();
  }
}
