import type { Artifacts } from "../compiler/artifacts.js";
import { buildContract } from "../compiler/build.js";
import { writeBuild } from "../compiler/index.js";
import { DEFAULT_FOLDER, type Found } from "../compiler/project/find.js";
import { noteSource } from "../compiler/project/outputs.js";
import type { Seen } from "../compiler/sources/seen.js";
import { checkOptions } from "../runtime/chain/options.js";
import { asString, mismatch } from "../runtime/protocol/json-shape.js";
import { rememberBuild } from "../testkit/debug/known-builds.js";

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

/** Builds each contract, and writes its client. */
export async function buildContracts(
  found: Found[],
  destination: string,
  seen?: Seen,
): Promise<{ builds: Artifacts[]; files: string[] }> {
  const [builds, files]: [Artifacts[], string[]] = [[], []];
  for (const { name, source } of found) {
    const build = await buildContract(source, { seen });
    rememberBuild(source, build);
    files.push(...writeBuild(build, destination));
    noteSource(destination, name, source);
    builds.push(build);
  }
  return { builds, files };
}
