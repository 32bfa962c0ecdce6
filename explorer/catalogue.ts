// What this machine's files say of accounts and code: the names of keys and deployments, and builds.
import type { Abi } from "../runtime/abi/abi.js";
import type { DevelopmentNode } from "../runtime/devnet/development-node.js";
import type { Address } from "../runtime/protocol/address.js";
import { PchainError } from "../runtime/protocol/errors.js";
import { type Deployment, Deployments } from "../runtime/workspace/deployments.js";
import { Keystore } from "../runtime/workspace/keystore.js";
import { DEFAULT_DATA_FOLDER } from "../runtime/workspace/network.js";
import { codeHash, type KnownBuild } from "../testkit/debug/builds.js";
import { findBuild } from "../testkit/debug/known-builds.js";

export interface NameSources {
  /** The folder that holds the chain, if one does. The default folder's names count in any case. */
  dataFolder?: string;
  /** More names of contracts. */
  names?(): Iterable<[name: string, address: Address]>;
}

/** Each page asks several times a second, and a deploy should show soon. */
const KEPT_MS = 500;

/** One damaged file must not hide the chain. */
export function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof PchainError) return undefined;
    throw error;
  }
}

const noPassword = (): Promise<string> => Promise.reject(new Error("No key is unlocked here."));
const keystore = new Keystore({ askPassword: noPassword, askNewPassword: noPassword, warn() {} });

/** A name whose deployment may be of an earlier chain, or of none if it was only given. */
export type Named = { name: string; address: Address } & Partial<Deployment>;

/** The files at one moment. */
export class Known {
  readonly keys = new Map<Address, string>();
  readonly contracts: Named[];
  private readonly builds = new Map<string, KnownBuild | undefined>();

  constructor(
    private readonly folders: Deployments[],
    given: Iterable<[string, Address]>,
  ) {
    for (const key of unlessDamaged(() => keystore.list()) ?? []) {
      this.keys.set(key.public_key, key.name);
    }
    const deployed = folders.flatMap((folder) =>
      (unlessDamaged(() => folder.names()) ?? []).flatMap((name) => {
        const deployment = unlessDamaged(() => folder.find(name));
        return deployment ? [{ name, ...deployment }] : [];
      }),
    );
    this.contracts = [...Array.from(given, ([name, address]) => ({ name, address })), ...deployed];
  }

  buildOf(code: Uint8Array): KnownBuild | undefined {
    const hash = codeHash(code);
    if (!this.builds.has(hash)) this.builds.set(hash, findBuild(code) ?? this.storedBuild(code));
    return this.builds.get(hash);
  }

  private storedBuild(code: Uint8Array): { abi: Abi } | undefined {
    const abi = this.folders.map((it) => unlessDamaged(() => it.abiOf(code))).find(Boolean);
    return abi && { abi };
  }
}

export class Catalogue {
  private latest?: { known: Known; until: number };

  constructor(
    private readonly node: DevelopmentNode,
    private readonly sources: NameSources,
  ) {}

  /** @param port The node's. The command files a name under the URL by which it reached the node. */
  read(port: number | undefined): Known {
    if (this.latest && performance.now() < this.latest.until) return this.latest.known;
    const { dataFolder, names } = this.sources;
    const urls = ["127.0.0.1", "localhost", "[::1]"].map((host) => `http://${host}:${port}`);
    // A fork has the contracts that were deployed to its origin.
    const origin = this.node.fork?.info.url;
    if (origin !== undefined) urls.push(origin);
    const folders = [...new Set([dataFolder ?? DEFAULT_DATA_FOLDER, DEFAULT_DATA_FOLDER])].flatMap(
      (folder) => urls.map((url) => new Deployments(folder, url)),
    );
    if (dataFolder !== undefined) folders.push(new Deployments(dataFolder, undefined));
    const known = new Known(folders, names?.() ?? []);
    this.latest = { known, until: performance.now() + KEPT_MS };
    return known;
  }
}
