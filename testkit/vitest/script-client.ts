// What importing a client does in a deploy script, which runs in the plugin's own process.
import { buildContract } from "../../compiler/build.js";
import { writeBuild } from "../../compiler/index.js";
import { noteSource } from "../../compiler/project/outputs.js";
import { toBase64url } from "../../runtime/protocol/bytes.js";
import { rememberBuild } from "../debug/known-builds.js";

/** Builds the contract, and gives the code of its client's module. */
export async function scriptClient(source: string, destination: string): Promise<string> {
  const build = await buildContract(source);
  for (const warning of build.warnings) console.warn(warning);
  writeBuild(build, destination);
  noteSource(destination, build.name, source);
  // From here on the command and a node know the contract's messages too.
  rememberBuild(source, build);
  const args = [build.abi, toBase64url(build.wasm)].map((value) => JSON.stringify(value));
  return [
    'import { defineContract } from "pchain-as";',
    `export default defineContract(${args.join(", ")});`,
    `export const withoutCode = defineContract(${args[0]});`,
  ].join("\n");
}
