// From a JavaScript stack that runs through a debug build, to the lines of its source.
import { SourceMap } from "node:module";
import type { Artifacts } from "../../compiler/artifacts.js";
import { functionNames, readModule, type WasmModule } from "../../runtime/wasm/module.js";
import { type CodeLocation, trapLocations } from "../../runtime/wasm/trap-location.js";
import { displayName, isGlueName, isLibraryName } from "./function-names.js";

type Debug = Artifacts["debug"];

/** Lines and columns start at 1. */
export interface SourceFrame {
  name: string;
  file: string;
  line: number;
  column: number;
}

export class DebugInfo {
  private static readonly cache = new WeakMap<Debug, DebugInfo>();
  readonly module: WasmModule;
  readonly names: Map<number, string>;
  private parsedMap?: SourceMap;
  /** Fuzzing fails at the same few places again and again. */
  private readonly known = new Map<string, SourceFrame[]>();

  private constructor(private readonly debug: Debug) {
    this.module = readModule(debug.wasm);
    this.names = functionNames(this.module);
  }

  /** Parsed on first use: a call that succeeds seldom needs it. */
  private get map(): SourceMap {
    return (this.parsedMap ??= new SourceMap(JSON.parse(this.debug.sourceMap)));
  }

  static of(debug: Debug): DebugInfo {
    let info = DebugInfo.cache.get(debug);
    if (!info) DebugInfo.cache.set(debug, (info = new DebugInfo(debug)));
    return info;
  }

  /** The user's own frames of the contract that was running when `error` was made, innermost first. */
  framesOf(error: Error, isTraced: boolean): SourceFrame[] {
    const key = `${isTraced} ${error.stack?.match(/wasm-function\S+|runEntrypoint/g)}`;
    let frames = this.known.get(key);
    frames ??= this.locate(trapLocations(error, this.module, isTraced));
    this.known.set(key, frames);
    return frames;
  }

  /** The same for a stack of function indices, outermost first. Each frame is its function's start. */
  framesOfFunctions(indices: readonly number[]): SourceFrame[] {
    const { functions, imports } = this.module;
    return this.locate(
      indices.toReversed().map((functionIndex) => {
        return { functionIndex, offset: functions[functionIndex - imports.length]!.codeStart };
      }),
    );
  }

  private locate(locations: CodeLocation[]): SourceFrame[] {
    const found = locations.flatMap(({ functionIndex, offset }) => {
      const name = this.names.get(functionIndex) ?? "~";
      const entry = this.map.findEntry(0, offset);
      if (isLibraryName(name) || !("originalSource" in entry) || !entry.originalSource) return [];
      const file = this.debug.paths[entry.originalSource] ?? entry.originalSource;
      const [line, column] = [entry.originalLine + 1, entry.originalColumn + 1];
      return [{ isGlue: isGlueName(name), frame: { name: displayName(name), file, line, column } }];
    });
    // Glue stands at the declaration that it serves, which is all there is to show of a bad argument.
    const own = found.filter(({ isGlue }) => !isGlue);
    return (own.length > 0 ? own : found.slice(0, 1)).map(({ frame }) => frame);
  }
}

export function formatFrame({ name, file, line, column }: SourceFrame): string {
  return `${name} (${file}:${line}:${column})`;
}
