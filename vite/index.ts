// `pchain-as/vite`: what a page needs of a chain, in development and in a build.
import type { Plugin } from "vite";
import { DEFAULT_FOLDER } from "../compiler/project/find.js";
import { checkOptions } from "../runtime/chain/options.js";
import { developmentPlugin } from "./development.js";
import { productionPlugin } from "./production.js";
import type { DappOptions } from "./project.js";
import { withoutKeys } from "./without-keys.js";

export type { DappOptions };

/**
 * The Vite plugin of a dapp. `vite` starts a node and runs the deploy script on it, again after
 * every change. `vite build` makes a page for the recorded deployment, which signs with the wallet.
 *
 * @example
 * export default defineConfig({ plugins: [dapp()] });
 */
export function dapp(options: DappOptions = {}): Plugin[] {
  const {
    script = "scripts/deploy.ts",
    contracts = DEFAULT_FOLDER,
    destination = "build",
    port = 8088,
  } = checkOptions(options, ["script", "contracts", "destination", "port"]);
  const project = { script, contracts, destination, port };
  return [developmentPlugin(project), productionPlugin(project), withoutKeys()];
}
