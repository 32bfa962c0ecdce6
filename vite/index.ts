// `pchain-as/vite`: what a page needs of a chain, in development and in a build.
import type { Plugin } from "vite";
import { developmentPlugin } from "./development.js";
import { productionPlugin } from "./production.js";
import { type DappOptions, projectOf } from "./project.js";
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
  const project = projectOf(options);
  return [developmentPlugin(project), productionPlugin(project), withoutKeys()];
}
