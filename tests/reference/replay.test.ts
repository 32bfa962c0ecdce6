import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { loadEngine } from "../../runtime/wasm/engine.js";
import { digest, digestRequests, recordingPath } from "./recording.js";
import { play, SCENARIOS } from "./scenarios/index.js";

describe.each([
  ["v1", "wasmer"],
  ["v2", "native"],
] as const)("%s on the %s engine answers as the real runtime did", (protocol, engineName) => {
  const lines = readFileSync(recordingPath(protocol), "utf8").trim().split("\n");

  test.each(Object.entries(SCENARIOS))("%s", async (name, scenario) => {
    const [, requests, ...answers] = lines.find((line) => line.startsWith(`${name} `))!.split(" ");
    const exchanges = play(scenario, protocol, { engine: await loadEngine(engineName) });
    const differing = exchanges.find(({ answer }, index) => digest(answer) !== answers[index]);
    const hint = "If the scenario was changed, record it again: npm run test:reference -- --update";
    expect(differing, hint).toBeUndefined();
    expect(digestRequests(exchanges), hint).toBe(requests);
  });
});
