import { relative } from "node:path";
import { printable } from "../../runtime/protocol/text.js";
import { paint } from "../style.js";
import type { KnownBuild } from "./builds.js";
import type { Print } from "./debug-run.js";
import { DebugInfo } from "./locations.js";

export function canPrint(build: KnownBuild | undefined): boolean {
  const imports = build?.debug ? DebugInfo.of(build.debug).module.imports : [];
  return imports.some(({ module, name }) => module === "debug" && name === "print");
}

/** From the working folder, if that is the shorter way to say it. */
export function shortPath(path: string): string {
  const short = relative(".", path);
  return short.length < path.length ? short : path;
}

export function formatPrint({ text, frame }: Print): string {
  const place = frame && paint("dim", printable(`  ${shortPath(frame.file)}:${frame.line}`));
  return printable(text) + (place ?? "");
}
