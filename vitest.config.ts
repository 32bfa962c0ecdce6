import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { pchain } from "./testkit/vitest/plugin.js";

const source = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  plugins: [pchain({ contracts: ["examples", "tests/testkit/contracts"], gasTable: false })],
  // The examples' tests import the package as a user does; here that means the sources.
  resolve: {
    alias: [
      { find: /^pchain-as$/, replacement: source("runtime/index.ts") },
      { find: /^pchain-as\/(compiler|testkit|deploy)$/, replacement: source("$1/index.ts") },
    ],
  },
  test: {
    include: ["tests/**/*.test.ts", "examples/**/*.test.ts"],
    // The nodes of tests are on loopback, whatever proxy this machine has.
    env: { NO_PROXY: "*" },
    // Test files share their worker, so the compiler loads and warms up once.
    isolate: false,
    // Many tests compile a contract or start a process, on machines of any speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
