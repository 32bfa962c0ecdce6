import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/reference/*.reference.ts"],
    globalSetup: "tests/reference/build-runner.ts",
    fileParallelism: false,
    reporters: "verbose",
    testTimeout: 600_000,
  },
});
