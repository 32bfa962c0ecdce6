import { describe, expect, test } from "vitest";
import { loadEngine } from "../../runtime/wasm/engine.js";
import { compare, PROTOCOLS, SEED } from "./real-runtime.js";
import { digest, digestRequests, recordingPath } from "./recording.js";
import { play, SCENARIOS } from "./scenarios/index.js";

describe.each(PROTOCOLS)("%s", (protocol) => {
  test("the recording holds the real runtime's answers", async () => {
    let recording = "";
    for (const [name, scenario] of Object.entries(SCENARIOS)) {
      const exchanges = play(scenario, protocol, { engine: await loadEngine("native") });
      const answers = await compare(protocol, exchanges);
      recording += `${name} ${digestRequests(exchanges)} ${answers.map(digest).join(" ")}\n`;
    }
    await expect(recording).toMatchFileSnapshot(recordingPath(protocol));
  });

  test.for(Object.entries(SCENARIOS))(`%s, seed ${SEED}`, async ([, scenario], { annotate }) => {
    const options = { engine: await loadEngine("wasmer") };
    const answers = await compare(
      protocol,
      play(scenario, protocol, options, { seed: SEED, size: 20 }),
    );
    await annotate(`${answers.length} answers are equal`);
  });
});
