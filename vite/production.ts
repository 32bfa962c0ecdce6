// `vite build`: the page is for a deployed contract, and signs with the visitor's wallet.
import { join } from "node:path";
import { inspect } from "node:util";
import type { Plugin, ResolvedConfig } from "vite";
import type { Artifacts } from "../compiler/artifacts.js";
import { findContracts } from "../compiler/project/find.js";
import { PchainError } from "../runtime/protocol/errors.js";
import { printable } from "../runtime/protocol/text.js";
import { isLoopback } from "../runtime/rpc/locality.js";
import { shortPath } from "../testkit/style.js";
import { loadOwnModule, resolveOwnModule } from "./modules.js";
import { buildContracts, type Project } from "./project.js";
import { chooseAddress, chooseUrl, type Settings } from "./target.js";

/** The bundler wraps what a plugin throws, and Vite would print it between two stack traces. */
function throwBare(error: { errors?: unknown[] }): never {
  const refusal = error.errors?.find((it) => it instanceof PchainError);
  if (!refusal) throw error;
  const { message } = refusal;
  throw Object.assign(refusal, { stack: message, [inspect.custom]: () => message });
}

export function productionPlugin(project: Project): Plugin {
  let config: ResolvedConfig;
  let settings: Settings;
  let url: string;
  let walletNetwork: string | undefined;
  let builds: Artifacts[];

  return {
    name: "pchain-as:production",
    apply: "build",

    configResolved(resolved) {
      config = resolved;
      const file = shortPath(join(config.envDir || config.root, `.env.${config.mode}`));
      settings = { values: config.env, file };
    },

    async buildApp(builder) {
      const build = builder.build.bind(builder);
      builder.build = (environment) => build(environment).catch(throwBare);
    },

    async buildStart() {
      url = chooseUrl(settings);
      walletNetwork = settings.values.VITE_WALLET_NETWORK || undefined;
      ({ builds } = await buildContracts(project, findContracts(project.contracts)));
      config.logger.info(`The page will use ${url}.`);
      if (isLoopback(new URL(url))) {
        config.logger.warn("That node is on this machine, so the page works only here.");
        return;
      }
      if (url.startsWith("http:")) {
        config.logger.warn("That node has no https, so browsers keep it from a page that has.");
      }
      if (!walletNetwork) {
        config.logger.warn(
          `Set VITE_WALLET_NETWORK in ${settings.file} to the wallet's id of that network. Without it, a wallet on another one may go unnoticed.`,
        );
      }
    },

    resolveId: resolveOwnModule,

    load: (id) =>
      loadOwnModule(id, {
        client: async () => `import { Client } from "pchain-as";
export const client = new Client(${JSON.stringify(url)}, { wallet: globalThis.xpll, walletNetwork: ${JSON.stringify(walletNetwork)} });
export const development = undefined;`,
        async address(name) {
          const address = chooseAddress(name, url, builds, settings);
          config.logger.info(`${printable(name)} is at ${address}.`);
          return address;
        },
      }),
  };
}
