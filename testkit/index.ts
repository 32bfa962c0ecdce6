// A config file imports this too, so nothing here may import vitest or load the compiler.
import type {} from "vitest";
import type { ContractMatchers } from "./vitest/matchers.js";

export { accounts } from "./accounts.js";
export { type ArbitraryCall, arbitraryCall } from "./arbitraries.js";
export { testChain } from "./test-chain.js";
export { profile, trace } from "./tools.js";
export { pchain, type PluginOptions } from "./vitest/plugin.js";

declare module "vitest" {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars -- it merges with vitest's.
  interface Matchers<T> extends ContractMatchers {}
}
