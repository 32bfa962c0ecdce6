import { basename, dirname, extname, join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Plugin } from "vitest/config";
import { createReporter } from "./reporter.js";
import { type Settings, SETTINGS_VARIABLE } from "./settings.js";
import { findSource } from "./sources.js";
import { currentInputs, watchContracts, watchInputs } from "./watch.js";

/** Paths are from the project's root. */
export interface PluginOptions {
  /** Where contracts are, each a folder or a `.ts` file. The default is "contracts". */
  contracts?: string | string[];
  /** Where their clients are imported from, and written. The default is "build". */
  destination?: string;
  /** Whether to print gas by method after a run. The default is true. */
  gasTable?: boolean;
  /** A test fails if it uses more gas than this file says. The default is "gas-snapshot.json". */
  gasSnapshot?: string;
}

/** Vite's mode while it runs a deploy script. */
export const DEPLOY_MODE = "deploy";

const CLIENT = /^(.+)\.client(?:\.[jt]s)?$/;

/** Vite's ids have forward slashes everywhere. */
const toId = (path: string): string => path.split(sep).join("/");

function sibling(name: string): string {
  const self = fileURLToPath(import.meta.url);
  return toId(join(dirname(self), name + extname(self)));
}

/**
 * The vitest plugin. Importing `build/<name>.client.js` compiles the contract of that name, and
 * `expect` gets the contract matchers. `--mode` takes trace, coverage, gas and gas-snapshot.
 *
 * @example
 * export default defineConfig({ plugins: [pchain()] });
 */
export function pchain(options: PluginOptions = {}): Plugin {
  const { contracts = "contracts", destination = "build", gasTable = true } = options;
  /** The source of each client that has been imported. */
  const clients = new Map<string, string>();
  let settings: Settings;
  let showsGas = gasTable;
  let isDeploying = false;
  const fromRoot = (path: string): string => resolve(settings.root, path);

  return {
    name: "pchain-as",
    enforce: "pre",

    config(config, { mode }) {
      const root = resolve(config.test?.root ?? config.root ?? ".");
      settings = {
        root,
        gasSnapshot: resolve(root, options.gasSnapshot ?? "gas-snapshot.json"),
        updatesGas: mode === "gas-snapshot",
        trace: mode === "trace",
        coverage: mode === "coverage",
      };
      isDeploying = mode === DEPLOY_MODE;
      showsGas ||= mode === "gas";
      const env = { [SETTINGS_VARIABLE]: JSON.stringify(settings) };
      return { test: { setupFiles: [sibling("setup")], env } };
    },

    configureVitest({ vitest }) {
      watchContracts(vitest, clients);
      // The watcher covers the root, and a contract may import from beyond it.
      const onTestRunEnd = (): void => {
        if (!vitest.config.watch) return;
        watchInputs(
          vitest,
          [...clients.values()].flatMap((it) => currentInputs(it) ?? it),
        );
      };
      vitest.config.reporters.push(createReporter(vitest, settings, showsGas), {
        onTestRunEnd,
      });
    },

    resolveId(specifier, importer) {
      const name = CLIENT.exec(basename(specifier))?.[1];
      if (name === undefined) return undefined;
      // Vite asks again with what it makes of an id, which is a path from the root.
      const paths = [resolve(dirname(importer ?? "."), specifier), join(settings.root, specifier)];
      if (!paths.some((path) => dirname(path) === fromRoot(destination))) return undefined;
      // No such file is ever written, so that writing the real client does not set off a rerun.
      return toId(join(fromRoot(destination), `${name}.client.js`));
    },

    load(id) {
      const name = CLIENT.exec(basename(id))?.[1];
      if (name === undefined || resolve(dirname(id)) !== fromRoot(destination)) return undefined;
      const source = findSource([contracts].flat().map(fromRoot), name);
      if (isDeploying) {
        const built = import("./script-client.js");
        return built.then(({ scriptClient }) => scriptClient(source, fromRoot(destination)));
      }
      clients.set(id, source);
      const args = [source, fromRoot(destination)].map((path) => JSON.stringify(path));
      return [
        `import { loadContract } from ${JSON.stringify(sibling("load-contract"))};`,
        `export default await loadContract(${args.join(", ")});`,
      ].join("\n");
    },
  };
}
