/** Files of the standard library that the SDK replaces, or adds to it. */
export const STANDARD_REPLACEMENTS: Record<string, string> = {
  "contract-runtime": "runtime.ts",
  "rt/common": "common.ts",
  "util/hash": "hash.ts",
};
