import type { Artifacts } from "../compiler/artifacts.js";
import { buildContract } from "../compiler/build.js";
import { writeBuild } from "../compiler/index.js";
import { findContracts } from "../compiler/project/find.js";
import { noteSource } from "../compiler/project/outputs.js";
import type { Seen } from "../compiler/sources/seen.js";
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

export type Project = Required<DappOptions>;

/** Builds every contract, and writes its client. */
export async function buildProject(
  { contracts, destination }: Project,
  seen?: Seen,
): Promise<{ builds: Artifacts[]; files: string[] }> {
  const [builds, files]: [Artifacts[], string[]] = [[], []];
  for (const { name, source } of findContracts([contracts].flat(), seen)) {
    const build = await buildContract(source, { seen });
    rememberBuild(source, build);
    files.push(...writeBuild(build, destination));
    noteSource(destination, name, source);
    builds.push(build);
  }
  return { builds, files };
}
