import { defineConfig } from "vitest/config";

// Apart from `npm test`, because it needs the npm registry.
export default defineConfig({
  test: { include: ["tests/release/*.install.ts"], testTimeout: 900_000 },
});
