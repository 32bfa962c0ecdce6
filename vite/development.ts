// `vite`: the page is served beside a development node, and follows each deploy.
import { existsSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Plugin, ViteDevServer } from "vite";
import { EXPLORER_PATH } from "../explorer/index.js";
import { fundedAccounts } from "../runtime/chain/accounts.js";
import type { Address } from "../runtime/protocol/address.js";
import { PchainError } from "../runtime/protocol/errors.js";
import { printable, quote } from "../runtime/protocol/text.js";
import { paint } from "../testkit/style.js";
import { DEPLOY_MODE } from "../testkit/vitest/plugin.js";
import { isOwnModule, loadOwnModule, resolveOwnModule } from "./modules.js";
import { problemPage } from "./problem-page.js";
import type { Project } from "./project.js";
import { Session } from "./session.js";

const REASONS_PATH = "/@pchain/reason";
const CLIENT = /\.client(?:\.[jt]s)?$/;

/** Vite's paths have forward slashes everywhere. */
const toId = (path: string): string => resolve(path).split(sep).join("/");

function clientModule(url: string): string {
  const accounts = Object.fromEntries(fundedAccounts().map(({ name, address }) => [name, address]));
  const [helper, node, reasons, development] = [
    toId(fileURLToPath(new URL("browser.js", import.meta.url))),
    url,
    REASONS_PATH,
    { accounts, explorer: url + EXPLORER_PATH },
  ].map((value) => JSON.stringify(value));
  return `import { Client } from "pchain-as";
import { explainingClient } from ${helper};
export const client = explainingClient(Client, ${node}, ${reasons});
export const development = ${development};`;
}

/** The watcher may not have seen the new files yet, and the page must not load the old ones. */
function reload({ environments: { client } }: ViteDevServer, files: string[]): void {
  for (const file of files) client.moduleGraph.onFileChange(toId(file));
  for (const [id, module] of client.moduleGraph.idToModuleMap) {
    if (isOwnModule(id)) client.moduleGraph.invalidateModule(module);
  }
  client.hot.send({ type: "full-reload" });
}

export function developmentPlugin(project: Project): Plugin {
  let server: ViteDevServer;
  let started: Promise<Session> | undefined;
  const session = (): Promise<Session> =>
    (started ??= Session.start(project, (files) => reload(server, files)));

  const isClient = (path: string): boolean =>
    CLIENT.test(path) && dirname(path) === resolve(project.destination);

  async function addressOf(name: string): Promise<Address> {
    const state = await (await session()).state;
    const address = "addresses" in state && state.addresses.get(name);
    if (address) return address;
    if ("problem" in state) throw new PchainError(state.problem);
    const names = [...state.addresses.keys()].join(", ") || "nothing";
    throw new PchainError(
      printable(
        `The page imports the address of ${quote(name)}, but ${project.script} deploys ${names}. Use the name of a deploy step.`,
      ),
    );
  }

  async function announce(): Promise<void> {
    const { url } = (await session()).running;
    const row = (label: string, text: string): string =>
      `  ${paint("green", "➜")}  ${paint("bold", label)}${`:`.padEnd(10 - label.length)}${text}`;
    console.log(`${row("Node", url)}\n${row("Explorer", url + EXPLORER_PATH)}\n`);
  }

  return {
    name: "pchain-as:development",
    enforce: "pre",
    // Tests and deploy scripts may read the same settings, and want no node.
    apply: (_, { command, mode }) =>
      command === "serve" && mode !== DEPLOY_MODE && !process.env.VITEST,

    config: ({ clearScreen = false }) => ({
      // The terminal holds the node's log and the compiler's errors.
      clearScreen,
      // Vite does not look into a virtual module, and would reload the page on finding this late.
      optimizeDeps: { include: ["pchain-as"] },
    }),

    configureServer(given) {
      server = given;
      // When Vite restarts, the old server has let go of the node's port by then.
      server.httpServer?.once("listening", () => void announce());
      server.middlewares.use(REASONS_PATH, (request, response, next) => {
        const query = new URLSearchParams(request.url?.split("?")[1]);
        const reply = ({ reasons, running }: Session): void => {
          const reason = reasons.find(query, running.node);
          const headers = { "content-type": "text/plain", "x-content-type-options": "nosniff" };
          response.writeHead(reason ? 200 : 204, headers).end(reason);
        };
        session().then(reply).catch(next);
      });
    },

    transformIndexHtml: {
      order: "pre",
      async handler(html) {
        const state = await (await session()).state;
        return "problem" in state ? problemPage(state.problem) : html;
      },
    },

    // A new client comes with a new address, and the page is reloaded once, for both.
    hotUpdate: ({ file }) => (isClient(resolve(file)) ? [] : undefined),

    async resolveId(specifier, importer = ".") {
      const path = resolve(dirname(importer), specifier);
      if (!isClient(path)) return resolveOwnModule(specifier);
      // Vite may ask before the first build, and its own resolver would remember the lack for good.
      await (
        await session()
      ).state;
      const file = path.replace(CLIENT, ".client.ts");
      return existsSync(file) ? toId(file) : undefined;
    },

    load: (id) =>
      loadOwnModule(id, {
        client: async () => clientModule((await session()).running.url),
        address: addressOf,
      }),

    async closeBundle() {
      if (this.environment.name === "client") await (await started)?.close();
    },
  };
}
