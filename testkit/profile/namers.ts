import { printable } from "../../runtime/protocol/text.js";
import { functionNames, readModule } from "../../runtime/wasm/module.js";
import { buildOf } from "../debug/builds.js";
import { displayName } from "../debug/function-names.js";
import type { DebugInfo } from "../debug/locations.js";

/** A function's name by its index. Without one, it counts as a part of its caller. */
export type Namer = (index: number) => string | undefined;

const namers = new WeakMap<object, Namer>();

function remembered(key: object, make: () => Namer): Namer {
  if (!namers.has(key)) namers.set(key, make());
  return namers.get(key)!;
}

/** For deployed code: the build's names, or else its name section's or its exports'. */
export function releaseNamer(wasm: Uint8Array): Namer {
  const built = buildOf(wasm)?.functionNames;
  return remembered(built ?? wasm, () => {
    const module = readModule(wasm);
    const names = functionNames(module);
    for (const { name, kind, index } of module.exports) {
      if (kind === "function" && !names.has(index)) names.set(index, name);
    }
    built?.forEach((name, at) => names.set(module.imports.length + at, displayName(name)));
    return (index) => printable(names.get(index) ?? `function ${index}`);
  });
}

export function debugNamer(info: DebugInfo): Namer {
  return remembered(info, () => {
    const names = new Map([...info.names].map(([at, name]) => [at, printable(displayName(name))]));
    return (index) => names.get(index);
  });
}
