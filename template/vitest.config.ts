import { pchain } from "pchain-as/testkit";
import { defineConfig } from "vitest/config";

export default defineConfig({ plugins: [pchain()] });
