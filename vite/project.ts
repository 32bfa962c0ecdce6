import type { Artifacts } from "../compiler/artifacts.js";
import { buildContract, type BuildOptions } from "../compiler/build.js";
import { writeBuild } from "../compiler/index.js";
import { DEFAULT_FOLDER, type Found } from "../compiler/project/find.js";
import { noteSource, removeStale } from "../compiler/project/outputs.js";
import { checkOptions } from "../runtime/chain/options.js";
import { PchainError } from "../runtime/protocol/errors.js";
import { asString, mismatch } from "../runtime/protocol/json-shape.js";
import { printable } from "../runtime/protocol/text.js";
import { rememberBuild } from "../testkit/debug/known-builds.js";
import { shortPath } from "../testkit/style.js";

/** Paths are from the folder in which Vite is started. */
export interface DappOptions {
  /** What deploys the contracts and names them. The default is "scripts/deploy.ts". */
  script?: string;
  /** Where contracts are. The default is "contracts". */
  contracts?: string | string[];
  /** Where their clients are written. The default is "build". */
  destination?: string;
  /** The development node's. The default is 8088. If it is taken, any free port is used. */
  port?: number;
}

export type Project = Required<DappOptions> & { contracts: string[] };

const MAX_PORT = 65535;

export function projectOf(options: DappOptions): Project {
  const {
    script = "scripts/deploy.ts",
    contracts = DEFAULT_FOLDER,
    destination = "build",
    port = 8088,
  } = checkOptions(options, ["script", "contracts", "destination", "port"]);
  if (!Number.isInteger(port) || port < 0 || port > MAX_PORT) {
    mismatch("The option port", `a whole number from 0 to ${MAX_PORT}`, port);
  }
  return {
    script: asString(script, "The option script"),
    contracts: [contracts].flat().map((folder) => asString(folder, "The option contracts")),
    destination: asString(destination, "The option destination"),
    port,
  };
}

/** Builds each contract and writes its client, as `pchain-as build --all` does. */
export async function buildContracts(
  { contracts, destination }: Project,
  found: Found[],
  options?: BuildOptions,
): Promise<{ builds: Artifacts[]; files: string[] }> {
  refuseNamesakes(found);
  const [builds, files]: [Artifacts[], string[]] = [[], []];
  for (const { name, source } of found) {
    const build = await buildContract(source, options);
    rememberBuild(source, build);
    files.push(...writeBuild(build, destination));
    noteSource(destination, name, source);
    builds.push(build);
  }
  files.push(...removeStale(destination, contracts, found));
  return { builds, files };
}

function refuseNamesakes(found: Found[]): void {
  for (const { name, source } of found) {
    const first = found.find((other) => other.name === name)!;
    if (first.source === source) continue;
    const sources = `${shortPath(first.source)} and ${shortPath(source)}`;
    throw new PchainError(printable(`${sources} would both write ${name}.client.ts. Rename one.`));
  }
}
