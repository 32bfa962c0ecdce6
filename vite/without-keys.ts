// `Client` can load the development keys on demand, so a bundler would ship them as a chunk.
import { realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Plugin } from "vite";
import * as accounts from "../runtime/chain/accounts.js";
import * as addresses from "../runtime/chain/addresses.js";

const MODULE = "/runtime/chain/accounts.js";
const REFUSAL = "A page that is built with dapp() has no development keys. Sign with the wallet.";

/** Replaces the one module that derives those keys. Their addresses stay known. */
export function withoutKeys(): Plugin {
  const own = realpathSync(fileURLToPath(new URL(`..${MODULE}`, import.meta.url)));
  const secret = Object.keys(accounts).filter((name) => !(name in addresses));
  const standIn = [
    'export * from "./addresses.js";',
    `function refuse() { throw new Error(${JSON.stringify(REFUSAL)}); }`,
    `export { ${secret.map((name) => `refuse as ${name}`).join(", ")} };`,
  ].join("\n");
  return {
    name: "pchain-as:without-keys",
    apply: "build",
    enforce: "pre",
    load: (id) => (id.endsWith(MODULE) && realpathSync(id) === own ? standIn : undefined),
  };
}
