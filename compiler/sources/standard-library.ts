/** Files of the standard library that the SDK replaces, or adds to it. */
export const STANDARD_REPLACEMENTS: Record<string, string> = {
  "contract-runtime": "runtime.ts",
  "rt/common": "common.ts",
  "util/hash": "hash.ts",
};

/** For files of the standard library, those in the SDK's std/mends that replace some of their routines. */
export const STANDARD_MENDS = new Map([
  ["~lib/array", ["any-array", "array"]],
  ["~lib/dataview", ["data-view"]],
  ["~lib/date", ["date"]],
  ["~lib/staticarray", ["any-array"]],
  ["~lib/string", ["string", "truth"]],
  ["~lib/typedarray", ["typed-array"]],
  ["~lib/util/bytes", ["fill"]],
  ["~lib/util/sort", ["sort"]],
  ["~lib/util/string", ["join", "parse-integer"]],
  ["~lib/util/uri", ["uri"]],
]);
