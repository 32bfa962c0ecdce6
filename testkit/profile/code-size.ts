// Where a contract's bytes go. Every call pays to load all of them.
import { readModule, SectionId } from "../../runtime/wasm/module.js";
import type { KnownBuild } from "../debug/builds.js";
import { displayName, isGlueName, isLibraryName } from "../debug/function-names.js";
import { DebugInfo } from "../debug/locations.js";
import { releaseNamer } from "./namers.js";

export interface Part {
  name: string;
  bytes: number;
}

export interface CodeSize {
  /** These two add up to the file's size. */
  functions: Part[];
  rest: Part[];
  /** Of the unoptimised build: each of the user's functions, and each file of a library. */
  unoptimised?: Part[];
}

const SECTION_NAMES: Record<number, string> = {
  [SectionId.data]: "data",
  [SectionId.import]: "imports",
  [SectionId.custom]: "custom sections",
};

function totalsOf(parts: Part[]): Part[] {
  const totals = new Map<string, number>();
  for (const { name, bytes } of parts) totals.set(name, (totals.get(name) ?? 0) + bytes);
  return Array.from(totals, ([name, bytes]) => ({ name, bytes })).sort((a, b) => b.bytes - a.bytes);
}

function groupOf(name: string): string {
  if (isGlueName(name)) return "(generated entry point)";
  if (!isLibraryName(name)) return displayName(name);
  const path = name.replace(/^(?:start:)?~(?:lib\/)?/, "").split(/[<\\#]/)[0]!;
  const [, sdkPart] = /^pchain-as\/assembly\/((?:internal\/)?[^/]+)/.exec(path) ?? [];
  return sdkPart
    ? `(SDK: ${sdkPart.replace("internal/", "")})`
    : `(library: ${path.split("/")[0]})`;
}

export function codeSizeOf(wasm: Uint8Array, build: KnownBuild | undefined): CodeSize {
  const module = readModule(wasm);
  const nameOf = releaseNamer(wasm);
  const functions = module.functions.map(({ index, start, end }) => {
    return { name: nameOf(index)!, bytes: end - start };
  });
  const sections = module.sections.flatMap(({ id, start, end }) =>
    SECTION_NAMES[id] ? [{ name: SECTION_NAMES[id], bytes: end - start }] : [],
  );
  const counted = [...functions, ...sections].reduce((sum, { bytes }) => sum + bytes, 0);
  const info = build?.debug && DebugInfo.of(build.debug);
  const unoptimised = info?.module.functions.map(({ index, start, end }) => {
    return { name: groupOf(info.names.get(index) ?? "~"), bytes: end - start };
  });
  return {
    functions: totalsOf(functions),
    rest: [
      ...totalsOf(sections),
      { name: "types, exports, headers", bytes: wasm.length - counted },
    ],
    unoptimised: unoptimised && totalsOf(unoptimised),
  };
}
