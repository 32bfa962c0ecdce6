import { printable } from "../../runtime/protocol/text.js";
import { paint, shortPath } from "../style.js";
import type { KnownBuild } from "./builds.js";
import type { Print } from "./debug-run.js";
import { DebugInfo } from "./locations.js";

export function canPrint(build: KnownBuild | undefined): boolean {
  const imports = build?.debug ? DebugInfo.of(build.debug).module.imports : [];
  return imports.some(({ module, name }) => module === "debug" && name === "print");
}

export function formatPrint({ text, frame }: Print): string {
  const place = frame && paint("dim", printable(`  ${shortPath(frame.file)}:${frame.line}`));
  return printable(text) + (place ?? "");
}
