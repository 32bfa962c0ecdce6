import type { Abi } from "../runtime/abi/abi.js";
import { rememberAbi } from "../runtime/contract/known-abis.js";
import { buildContract } from "./build.js";
import { CLIENT_SUFFIX, clientSource } from "./client/client.js";
import { writeFiles } from "./write-files.js";

export { BuildError, type Diagnostic } from "./errors.js";

export interface Build {
  /** The name of the source's folder or file. */
  name: string;
  wasm: Uint8Array;
  abi: Abi;
  /** Ready to print. */
  warnings: string[];
}

/**
 * Builds a contract from a folder or a `.ts` file. The same source always gives the same bytes.
 *
 * @throws {BuildError} with the file and line of each problem.
 * @example const { wasm, abi } = await compile("examples/hello");
 */
export async function compile(source: string): Promise<Build> {
  const { name, wasm, abi, warnings } = await buildContract(source);
  rememberAbi(abi);
  return { name, wasm, abi, warnings };
}

/** Writes `<name>.wasm`, `<name>.abi.json` and `<name>.client.ts`, and returns their paths. */
export function writeBuild({ name, wasm, abi }: Build, destination: string): string[] {
  const files = {
    [`${name}.wasm`]: wasm,
    [`${name}.abi.json`]: `${JSON.stringify(abi, null, 2)}\n`,
    [`${name}${CLIENT_SUFFIX}.ts`]: clientSource(abi, wasm),
  };
  return writeFiles(files, destination);
}
