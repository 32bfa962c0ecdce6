// The chain that a user works on: the one in the data folder, or a node's.
import type { Protocol } from "../protocol/transaction.js";
import type { Connection } from "../rpc/connection.js";
import { displayUrl, parseHttpUrl, publicUrlOf } from "../rpc/locality.js";
import { RemoteNode } from "../rpc/remote-node.js";
import { Deployments } from "./deployments.js";
import { readDefaultUrl } from "./home.js";
import type { Keystore } from "./keystore.js";
import { connectLocal } from "./local-chain.js";
import { asUsage, UsageError } from "./usage-error.js";

export const DEFAULT_DATA_FOLDER = ".pchain";

export interface NetworkChoice {
  /** A chain that runs the other one is refused. */
  protocol?: Protocol;
  url?: string;
  dataDir?: string;
  allowDevelopmentKeys?: boolean;
}

/** What a user's names for accounts and contracts mean on a network. */
export interface Names {
  /** Set if development accounts must not be used on it. */
  publicUrl?: string;
  keystore: Keystore;
  deployments: Deployments;
}

export type Network = Names & Connection;

function connectRemote(
  url: string,
  { protocol: asked, allowDevelopmentKeys }: NetworkChoice,
): Connection {
  const node = new RemoteNode(url, { allowDevelopmentKeys });

  // Not before it is needed, so that a refused key is refused before any connection.
  const checkProtocol = async (): Promise<void> => {
    const actual = asked && (await node.queries.protocol());
    if (actual !== asked) throw new UsageError(`${node.url} runs ${actual}. Leave out --${asked}.`);
  };
  return {
    url: node.url,
    queries: node.queries,
    async send(draft, signer, options) {
      await checkProtocol();
      return node.sender.send(draft, signer, options);
    },
    async control(control) {
      await checkProtocol();
      return node.control(control);
    },
    async view(call, options) {
      await checkProtocol();
      return node.view(call, options);
    },
  };
}

/** The URL comes first, then a data folder, then the URL of `config setup`, and then the default folder. */
function chosenUrl({ url, dataDir }: NetworkChoice): string | undefined {
  return url ?? (dataDir === undefined ? readDefaultUrl() : undefined);
}

/** Opens no chain and makes no connection. */
export function openNames(choice: NetworkChoice, keystore: Keystore): Names {
  const given = chosenUrl(choice);
  const url = given === undefined ? undefined : asUsage(() => parseHttpUrl(given));
  return {
    keystore,
    publicUrl: url && publicUrlOf(url, choice.allowDevelopmentKeys),
    deployments: new Deployments(choice.dataDir ?? DEFAULT_DATA_FOLDER, url && displayUrl(url)),
  };
}

export async function openNetwork(choice: NetworkChoice, keystore: Keystore): Promise<Network> {
  const names = openNames(choice, keystore);
  const url = chosenUrl(choice);
  if (url !== undefined) return { ...names, ...connectRemote(url, choice) };
  return { ...names, ...connectLocal(choice.dataDir ?? DEFAULT_DATA_FOLDER, choice.protocol) };
}
