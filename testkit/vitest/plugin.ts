import { basename, dirname, extname, join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { serialize } from "node:v8";
import type { Plugin } from "vitest/config";
import type { Builds } from "./builds.js";
import type { Runs } from "./runs.js";
import { type Settings, SETTINGS_VARIABLE } from "./settings.js";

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
  let builds: Builds;
  let runs: Runs | undefined;
  let settings: Settings;
  let showsGas = gasTable;
  let isDeploying = false;
  const fromRoot = (path: string): string => resolve(settings.root, path);
  // No such file is ever written, so that writing the real client does not set off a rerun.
  const clientId = (name: string): string => toId(join(fromRoot(destination), `${name}.client.js`));

  function clientName(specifier: string, importer = "."): string | undefined {
    const name = CLIENT.exec(basename(specifier))?.[1];
    if (name === undefined) return undefined;
    // Vite asks again with what it makes of an id, which is a path from the root.
    const paths = [resolve(dirname(importer), specifier), join(settings.root, specifier)];
    return paths.some((path) => dirname(path) === fromRoot(destination)) ? name : undefined;
  }

  function close(): void {
    runs?.close();
    builds.compilers.close();
  }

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

    // Every worker imports this file through the testkit, so what only the main process needs waits.
    async configResolved() {
      const { Builds } = await import("./builds.js");
      builds = new Builds([contracts].flat().map(fromRoot), fromRoot(destination));
    },

    async configureVitest({ vitest }) {
      const { createReporter } = await import("./reporter.js");
      const { Runs } = await import("./runs.js");
      runs = new Runs(vitest, builds, { clientName, clientId });
      vitest.config.reporters.push(createReporter(vitest, settings, showsGas), runs);
      vitest.onClose(close);
    },

    // A change of the config closes the server, and not vitest.
    closeBundle: close,

    resolveId(specifier, importer) {
      const name = clientName(specifier, importer);
      return name === undefined ? undefined : clientId(name);
    },

    async load(id) {
      const name = CLIENT.exec(basename(id))?.[1];
      if (name === undefined || resolve(dirname(id)) !== fromRoot(destination)) return undefined;
      if (isDeploying) {
        const { scriptClient } = await import("./script-client.js");
        return scriptClient(builds.sources.find(name), fromRoot(destination));
      }
      const packed = serialize(await builds.serve(name)).toString("base64");
      const code = [
        `import { loadClient } from ${JSON.stringify(sibling("load-contract"))};`,
        `const client = await loadClient("${packed}");`,
        "export default client.contract;",
        "export const withoutCode = client.withoutCode;",
      ];
      return { code: code.join("\n"), map: { mappings: "" } };
    },
  };
}
