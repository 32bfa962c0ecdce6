import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { example, workspace } from "./support.js";

test("build writes the same declaration from a source and from its ABI", async () => {
  const { json, path } = workspace();
  const built = await json("build --declaration --destination a", [example("hello")]);
  expect(built.contracts[0].files).toHaveLength(4);
  const fromAbi = await json("build --declaration --destination b", [built.contracts[0].files[1]]);
  expect(fromAbi).toMatchObject({ status: 0, contracts: [{ name: "hello" }] });

  const [a, b] = ["a", "b"].map((folder) =>
    readFileSync(path(folder, "hello.declaration.ts"), "utf8"),
  );
  expect(a).toContain("  hello_from(name: string): u32;");
  expect(b).toBe(a);
});

test("an ABI needs the flag, and must be one", async () => {
  const { json, write } = workspace();
  write("x.abi.json", { abiVersion: 1 });
  expect(await json("build x.abi.json")).toMatchObject({
    status: 2,
    error: expect.stringMatching(/add --declaration/),
  });
  expect(await json("build x.abi.json --declaration")).toMatchObject({
    status: 2,
    error: expect.stringMatching(/name must be a string/),
  });
});
