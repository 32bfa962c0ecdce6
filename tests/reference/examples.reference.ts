// Everything that our compiler builds here must deploy on the real runtime, and run as it does locally.
import { readdirSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Build } from "../../compiler/index.js";
import type { AbiType } from "../../runtime/abi/abi.js";
import { arbitraryOf } from "../../testkit/arbitraries.js";
import { PEOPLE, Stage } from "./examples/stage.js";
import { EXAMPLES, plain, STORIES, type Story } from "./examples/stories.js";
import type { Random } from "./random.js";
import { compare, PROTOCOLS, SEED } from "./real-runtime.js";
import { endEpoch } from "./scenarios/staking.js";
import { ALICE } from "./session.js";

const testContracts = readdirSync("tests/contracts")
  .filter((name) => name.endsWith(".ts"))
  .map((name) => `tests/contracts/${name}`);

const CASES: [source: string, story: Story | undefined][] = [
  ...EXAMPLES.map((name): [string, Story | undefined] => [`examples/${name}`, STORIES[name]]),
  ...testContracts.map((source): [string, Story] => [source, plain(source)]),
];

/** Draws from a few values of each type, so that later calls meet what earlier ones stored. */
function valueMaker({ abi }: Build, random: Random) {
  const pools = new Map<string, unknown[]>();
  const make = (type: AbiType): unknown => {
    if (type === "address") return random.pick(PEOPLE);
    if (typeof type === "string" && /^[ui]\d/.test(type) && random.percent(70))
      return random.below(4);
    if (typeof type === "object" && "option" in type && type.option === "address") {
      return random.pick([null, ...PEOPLE]);
    }
    const key = JSON.stringify(type);
    if (!pools.has(key)) {
      const samples = fc.sample(arbitraryOf(abi, type), { seed: SEED, numRuns: 5 });
      pools.set(key, type === "string" ? [...samples, "YWNjMQ=="] : samples);
    }
    return random.pick(pools.get(key)!);
  };
  return make;
}

describe.each(PROTOCOLS)("%s", (protocol) => {
  test.for(CASES)("%s", async ([, story], { annotate }) => {
    expect(story, "its story in examples/stories.ts").toBeDefined();
    const stage = await Stage.create(protocol, SEED, true);
    const { session, random } = stage;
    const contract = await story!(stage);
    const { address, build } = contract;
    const { methods } = build.abi;

    const make = valueMaker(build, random);
    const succeeded = new Set<string>();
    for (let step = 0; step < Math.max(150, 8 * methods.length); step++) {
      const { name: method, kind, parameters } = random.pick(methods);
      const command = contract.command(method, ...parameters.map(({ type }) => make(type)));
      if (random.percent(5))
        command.arguments = command.arguments?.map((bytes) => random.mutate(bytes));
      if (random.percent(5)) command.amount = BigInt(random.below(2));
      const receipt = session.send([command], { from: random.pick([ALICE, ...PEOPLE]) });
      if (receipt?.exitCode === "Success") succeeded.add(method);
      if (kind === "view") session.view(address, method, command.arguments);
      if (random.percent(2)) endEpoch(session, random);
    }
    session.inspect(address);

    expect(session.unasked, "steps without a receipt").toEqual([]);
    expect(
      session.exchanges.filter(({ answer }) => answer === "panic" && protocol === "v1"),
    ).toEqual([]);
    expect(succeeded.size).toBeGreaterThan(methods.length / 3);
    const answers = await compare(protocol, session.exchanges);
    await annotate(
      `${answers.length} answers are equal; ${succeeded.size} of ${methods.length} methods succeeded`,
    );
  });
});
