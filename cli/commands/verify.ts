import { buildContract } from "../../compiler/build.js";
import { findEntry } from "../../compiler/sources/entry.js";
import { compareBuilds, formatDifference } from "../../runtime/abi/differences.js";
import { sha256Hex } from "../../runtime/protocol/hash.js";
import { printable } from "../../runtime/protocol/text.js";
import { asUsage } from "../../runtime/workspace/usage-error.js";
import { buildOf } from "../../testkit/debug/builds.js";
import { recallBuild } from "../../testkit/debug/known-builds.js";
import { formatHeading, formatNumber, formatRows, type Row } from "../../testkit/style.js";
import { addNetworkFlags, type NetworkFlags } from "../arguments/network.js";
import { loadTarget } from "../arguments/target.js";
import type { Report } from "../output/report.js";
import type { Program } from "../program.js";

type Flags = NetworkFlags & { abi?: string };

export function define(command: Program): void {
  command
    .description("Rebuild a source, and compare it with a wasm file or a deployed contract.")
    .argument("<source>", "a contract's folder or .ts file")
    .argument("<wasm|address|name>", "the code that it should give")
    .option("--abi <file>", "the ABI of that code, which says how it was built");
  addNetworkFlags(command);
  command.handle(verify);
}

function describeCode(wasm: Uint8Array): string {
  return `${formatNumber(wasm.length)} bytes, sha256 ${sha256Hex(wasm)}`;
}

async function verify(flags: Flags, source: string, word: string): Promise<Report> {
  asUsage(() => findEntry(source));
  const target = await loadTarget(word, flags);
  const built = await buildContract(source, { isFresh: true });
  const hashes = { source_hash: sha256Hex(built.wasm), target_hash: sha256Hex(target.wasm) };
  // The verdict rests on the bytes alone. An ABI, which anyone can write, only explains it.
  const matches = hashes.source_hash === hashes.target_hash;
  const title = printable(`${source} ${matches ? "builds" : "does not build"} to ${word}`);
  if (matches) {
    const text = `${formatHeading(title)}\n${formatRows([["code", describeCode(built.wasm)]])}`;
    return { json: { matches, ...hashes, differences: [] }, text };
  }

  if (!target.abi) await recallBuild(target.wasm);
  const abi = target.abi ?? buildOf(target.wasm)?.abi;
  const differences = abi ? compareBuilds(built.abi, abi) : [];
  const rows: Row[] = [
    ["this build", describeCode(built.wasm)],
    ["the target", describeCode(target.wasm)],
    ...differences.map((it): Row => [it.kind, formatDifference(it)]),
  ];
  let note: string | undefined;
  if (!abi)
    note = "To see what differs, name the ABI that was built with the target: --abi <file>.";
  else if (abi.build.wasmHash !== hashes.target_hash) {
    note =
      "The ABI belongs to other code, so the target was changed after it was built, or is not that build.";
  } else if (differences.length === 0) {
    note =
      "Versions, settings and sources are the same, so one of the two toolchains was modified.";
  }
  if (note) rows.push(["note", note]);
  const text = `${formatHeading(title, false)}\n${formatRows(rows)}`;
  return { json: { matches, ...hashes, differences, note }, text, failed: true };
}
