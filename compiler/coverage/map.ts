/** A probe is a number that the coverage build passes to `debug.hit` each time it gets there. */
export interface FileProbes {
  statements: { line: number; probe: number }[];
  /** The ways through an `if`, `?:`, `switch` or `assert`. */
  branches: { line: number; arms: number[] }[];
  functions: { name: string; line: number; probe: number }[];
}

/** A debug build that also counts. */
export interface CoverageBuild {
  wasm: Uint8Array;
  probeCount: number;
  /** By the file's path. */
  files: Record<string, FileProbes>;
}
