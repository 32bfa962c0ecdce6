import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scriptProject } from "../deploy/support.js";

const fixture = (...parts) => join(import.meta.dirname, "fixtures", ...parts);

test("a deployment record of version 1 skips, resumes and names", async () => {
  const { path, script, json } = scriptProject();
  for (const name of ["abi-2", "record-1"]) cpSync(fixture(name), path(), { recursive: true });

  const { output } = await script("--data-dir data");
  expect(output).toMatch(/tax {2}resuming.*vault {2}done before.*\nrent 7n\n1 step is done/s);
  expect(await json("query nonce --address alice --data-dir data")).toMatchObject({ nonce: "3" });
  const action = JSON.stringify({ kind: "Pay", to: "A".repeat(43), amount: 1 });
  expect(await json("call vault plan food", [action], "--data-dir data")).toMatchObject({
    events: [{ name: "Planned" }],
  });
});
