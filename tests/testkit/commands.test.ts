import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "../cli/support.js";
import { follow, LAB, lineOf } from "./support.js";

const POINT = JSON.stringify({ x: 1, label: "" });

const tiny = (result, extra = "") => `@contract
export class Tiny {
  @view
  get(limit: u32): u32 {
    ${extra}
    assert(limit > ${result}, "Too low");
    return ${result};
  }
}
`;

test("run shows the message, the line, console.log and the trace", async () => {
  const { run, json } = workspace();
  const { status, stdout } = await run("run", [LAB], "chatty 12 --trace");
  expect(status).toBe(1);
  expect(stdout).toMatch(/alice → Lab.chatty\(12\)\n.*read count = nothing/);
  expect(stdout).toContain("Failed: 12 is too large");
  expect(stdout).toMatch(new RegExp(`check \\(.*lab.ts:${lineOf("check")}:3\\)\n.*\\| assert\\(`));
  expect(stdout).toMatch(/console +value 12, count 0/);

  const [plain, traced] = await Promise.all(
    ["chatty 1", "chatty 1 --trace"].map((words) => json("run", [LAB], words)),
  );
  expect(plain).toMatchObject({ status: 0, console: ["value 1, count 0"] });
  expect([traced.gas_used, String(traced.trace[0].gas)]).toEqual([plain.gas_used, plain.gas_used]);
});

test.each(["the local chain", "a node"])("call, view and profile work on %s", async (place) => {
  const { json, path, startNode } = workspace();
  const on = place === "a node" ? ["--url", (await startNode()).url] : [];
  const { address } = await json("deploy", [LAB], on);

  const failed = await json(`call lab relay lab 1`, on);
  expect(failed).toMatchObject({ status: 1, error: "99 is too large" });
  expect(failed.stack.map(({ line }) => line)).toEqual(["check", "relay-end", "relay"].map(lineOf));
  const viewed = await json("view", [address], "point 0 --trace", on);
  expect(viewed.stack).toMatchObject([{ name: "Lab.point", file: LAB, line: lineOf("index") }]);
  expect(viewed.trace[0].children[0].text).toBe("points.length = nothing");

  const profiled = await json("profile lab fill a", [POINT], on);
  const sent = await json("call lab fill a", [POINT], "--trace", on);
  // The same gas again shows that profiling changed nothing.
  const total = profiled.categories.reduce((sum, { gas }) => sum + BigInt(gas), 0n);
  expect([String(total), String(sent.trace[0].gas)]).toEqual([sent.gas_used, sent.gas_used]);
  expect(readFileSync(path("fill.profile.html"), "utf8")).toContain("write scores[alice]");
});

test("inspect accounts for every byte", async () => {
  const { run, json } = workspace();
  const [{ size, bytes }, { stdout }] = await Promise.all([
    json("inspect", [LAB]),
    run("inspect", [LAB]),
  ]);
  expect([...bytes.functions, ...bytes.rest].reduce((sum, it) => sum + it.bytes, 0)).toBe(size);
  expect(bytes.rest.at(-1).bytes).toBeLessThan(size / 12);
  expect(bytes.unoptimised.map(({ name }) => name)).toContain("Lab.fill");
  expect(stdout).toMatch(/@view +point\(index: i32\): Point/);
  expect(stdout).toMatch(/0100 +settings.limit +u32/);
  expect(stdout).toMatch(/04… +shelves +IterableMap<string, Vector<u32>>/);
});

test("verify compares bytes, and says what differs", async () => {
  const { run, json, path, write } = workspace();
  write("tiny.ts", tiny(1));
  await run("build tiny.ts --destination out");
  await run("deploy out/tiny.wasm");

  // A comment, a message or console.log changes no byte, and a deployed contract then prints.
  write("tiny.ts", tiny(1, 'console.log("seen");'));
  expect(await json("verify tiny.ts tiny")).toMatchObject({ status: 0, matches: true });
  expect((await json("view tiny get 5")).console).toEqual(["seen"]);

  write("tiny.ts", tiny(2));
  const abi = JSON.parse(readFileSync(path("out", "tiny.abi.json"), "utf8"));
  abi.build.toolchain.binaryen = "1.0.0";
  abi.build.settings.shrinkLevel = 0;
  writeFileSync(path("out", "tiny.abi.json"), JSON.stringify(abi));
  const { status, stdout } = await run("verify tiny.ts out/tiny.wasm");
  expect(status).toBe(1);
  expect(stdout).toMatch(/toolchain +binaryen is .* here, but was 1.0.0/);
  expect(stdout).toMatch(/settings +shrinkLevel is 2 here, but was 0/);
  expect(stdout).toMatch(/sources +tiny.ts has other text/);

  // The deployed code keeps its own messages when the source moves on.
  expect((await run("view tiny get 0")).stdout).toMatch(/Too low[^]*source has changed/);
});

test("build --watch rebuilds on each save, and outlives an error", async () => {
  const { start, path, write } = workspace();
  write("tiny.ts", tiny("nonsense"));
  const { until } = follow(start("build tiny.ts --watch").child);
  expect(await until(/Watching/)).toContain("nonsense");
  write("tiny.ts", tiny(1));
  await until(/sha256[^]*Watching/);
  write("tiny.ts", tiny(1).replace("get(", "fetch("));
  await until(/sha256[^]*Watching/);
  expect(readFileSync(path("tiny.client.ts"), "utf8")).toContain("fetch(limit: number)");
});
