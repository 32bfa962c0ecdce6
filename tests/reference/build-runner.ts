import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const CRATE = fileURLToPath(new URL("runner", import.meta.url));

/** Vitest runs this once before the comparisons. The first build takes some minutes. */
export function setup(): void {
  const build = ["build", "--release", "--locked"];
  const { error, status } = spawnSync("cargo", build, { cwd: CRATE, stdio: "inherit" });
  if (error) throw new Error("The comparison with the real runtime needs Rust's cargo.");
  if (status !== 0) throw new Error("The reference runner did not build.");
}
