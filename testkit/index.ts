// A config file imports this too, so nothing here may import vitest or load the compiler.
import type {} from "vitest";
import type { ContractMatchers } from "./vitest/matchers.js";

export { accounts } from "./accounts.js";
export { type ArbitraryCall, arbitraryCall } from "./arbitraries.js";
export { testChain } from "./test-chain.js";
export { pchain, type PluginOptions } from "./vitest/plugin.js";

declare module "vitest" {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it merges with vitest's.
  interface Assertion extends ContractMatchers {}
}
