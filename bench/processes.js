// The processes that wall times are taken of.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { benchPath } from "./measure.js";

// With this set, every Node process first loads certificates, which would flatter the ratios.
export const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export function node(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, env });
  if (status !== 0) throw new Error(`node ${args.join(" ")} failed.\n${stdout}${stderr}`);
}

/** Builds the pony with no SDK, and the optimiser's settings from our asconfig.json. */
export const asc = (folder) =>
  node(
    folder,
    benchPath("../node_modules/assemblyscript/bin/asc.js"),
    benchPath("contracts/bare/pony.ts"),
    ...["--config", benchPath("../asconfig.json"), "--runtime", "stub", "--use", "abort="],
    ...["--outFile", join(folder, "bare.wasm")],
  );
