import { expect, test } from "vitest";
import { buildContract } from "../../compiler/build.js";
import { findCached } from "../../compiler/cache.js";
import { project } from "../support/contracts.js";

test("of several builds with the same code, the latest is found", async () => {
  for (const name of ["First", "Second", "Third", "Fourth"]) {
    const source = `@contract export class ${name} { @view cached_twin(): u32 { return 7; } }`;
    const { abi } = await buildContract(project(source), { isFresh: true });
    expect(findCached(abi.build.wasmHash).abi.name).toBe(name);
  }
  expect(findCached("0".repeat(64))).toBeUndefined();
});
