// Everything that our compiler builds here must deploy on the real runtime, and run as it does locally.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { type Build, compile } from "../../compiler/index.js";
import type { AbiType } from "../../runtime/abi/abi.js";
import { encodeArguments } from "../../runtime/abi/values.js";
import { toHex } from "../../runtime/protocol/bytes.js";
import type { Command } from "../../runtime/protocol/command.js";
import { loadEngine } from "../../runtime/wasm/engine.js";
import { resolveLimits } from "../../runtime/wasm/limits.js";
import { arbitraryOf } from "../../testkit/arbitraries.js";
import { hexOf } from "./local-runner.js";
import { Random } from "./random.js";
import { compare, PROTOCOLS, SEED } from "./real-runtime.js";
import { sweep } from "./scenarios/host-calls.js";
import { endEpoch, openPool } from "./scenarios/staking.js";
import { ALICE, named, Session } from "./session.js";

/** Where contract-proxy expects the pony. */
const PONY = "-jUt6jrEfMRD1JM9n6_yAASl2cwsc4tg1Bqp07gvQpU";
const PEOPLE = [ALICE, named("bob"), named("carol")];

/** Calls that must succeed, in this order, before the generated ones. */
const OPENINGS: Record<string, [method: string, ...values: unknown[]][]> = {
  hello: [["hello"], ["hello_from", "Alice"], ["i_say_hello"]],
  "my-little-pony": [
    ["change_pony", "Sparkle", 3, "mare", "a female pony"],
    ["grow_up"],
    ["self_introduction"],
  ],
  "my-bank": [
    ["open_account", "Ada", "Byron", "acc1", 100n],
    ["deposit_money", "YWNjMQ==", 50n],
    ["withdraw_money", "YWNjMQ==", 30n],
    ["query_account_balance", "YWNjMQ=="],
  ],
  "contract-proxy": [["grow_up"], ["grow_up_2"], ["send_tokens", 5n]],
  "my-collections": [
    ["feed", "fish"],
    ["meow"],
    ["push", 7],
    ["pick", 0n],
    ["add_record", PEOPLE[1], "bob"],
    ["resolve", PEOPLE[1]],
    ["set_price", "apple", 3],
    ["price", "apple"],
    ["total_price"],
  ],
  "my-pool": [
    ["init", ALICE, PEOPLE[1]],
    ["create_deposit", 10n ** 10n, true],
    ["stake_deposit", 10n ** 9n],
  ],
  token: [["init", "Pony Coin", "PONY", 8, 1000n]],
  nft: [["init", "Ponies", "PONY"]],
};

const inFolder = (folder: string) =>
  readdirSync(folder)
    .filter((name) => !name.endsWith(".json"))
    .map((name) => join(folder, name));
const builds = new Map<string, Promise<Build>>();

function build(source: string): Promise<Build> {
  if (!builds.has(source)) builds.set(source, compile(source));
  return builds.get(source)!;
}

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
  const testContracts = inFolder("tests/contracts").filter((path) => path.endsWith(".ts"));
  test.for([...inFolder("examples"), ...testContracts])("%s", async (source, { annotate }) => {
    const contract = await build(source);
    const { name, abi, wasm } = contract;
    const random = new Random(SEED);
    // Generated lengths ask for more memory than a local call gets by default.
    const limits = resolveLimits({ memoryBytes: 2 ** 32 });
    const session = new Session(protocol, { engine: await loadEngine(), limits });
    session.ask("set-code", hexOf(PONY), toHex((await build("examples/my-little-pony")).wasm));
    const target = session.deploy(wasm)!;
    expect(target).toBeDefined();
    for (const address of [...PEOPLE, target]) session.fund(address);
    openPool(session, random, ALICE);

    const call = (method: string, values: unknown[]) =>
      ({
        kind: "Call",
        target,
        method,
        arguments: encodeArguments(abi, method, values),
      }) satisfies Command;
    for (const [method, ...values] of OPENINGS[name] ?? []) {
      sweep(session, [call(method, values)], 5);
      expect(session.send([call(method, values)])!.exitCode, method).toBe("Success");
    }

    const make = valueMaker(contract, random);
    const succeeded = new Set<string>();
    for (let step = 0; step < Math.max(150, 8 * abi.methods.length); step++) {
      const { name: method, kind, parameters } = random.pick(abi.methods);
      const command = call(
        method,
        parameters.map(({ type }) => make(type)),
      );
      if (random.percent(5))
        command.arguments = command.arguments?.map((bytes) => random.mutate(bytes));
      const receipt = session.send([command], { from: random.pick([ALICE, ...PEOPLE]) });
      if (receipt?.exitCode === "Success") succeeded.add(method);
      if (kind === "view") session.view(target, method, command.arguments);
      if (random.percent(2)) endEpoch(session, random);
    }
    session.inspect(target);

    expect(session.unasked, "steps without a receipt").toEqual([]);
    expect(
      session.exchanges.filter(({ answer }) => answer === "panic" && protocol === "v1"),
    ).toEqual([]);
    expect(succeeded.size).toBeGreaterThan(abi.methods.length / 3);
    const answers = await compare(protocol, session.exchanges);
    await annotate(
      `${answers.length} answers are equal; ${succeeded.size} of ${abi.methods.length} methods succeeded`,
    );
  });
});
