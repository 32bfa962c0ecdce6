// What must stay as it is: the behaviour of the hand-written examples of 0.1.0, the size, and all
// that a deployed contract or its users can see of the parts.
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildContract } from "../../compiler/build.js";
import { buildForCoverage } from "../../compiler/coverage/build.js";
import { compile } from "../../compiler/index.js";
import { formatSignature, formatType } from "../../runtime/abi/abi.js";
import { accounts, testChain } from "../../testkit/index.js";
import { hex, project } from "../support/contracts.js";
import { ROOT } from "../testkit/support.js";
import { load, logsOf, PEOPLE, person, personOrNull, randomRuns, text } from "./support.js";

const Token = await load(join(ROOT, "examples/token"));

/** Makes the same random calls on both, and compares all that each call and each view gives. */
async function compare({ Ours, Released, args, calls, views }) {
  const chain = await testChain();
  const [ours, released] = [await Ours.deploy(chain, { args }), await Released.deploy(chain)];
  await released.init(...args);
  expect(Ours.abi.methods.map(formatSignature).sort()).toEqual(
    Released.abi.methods.map(formatSignature).sort(),
  );
  const seen = async (contract, caller, method, values) => {
    const client = contract.as(caller);
    const outcome = await client[method](...values).outcome();
    const logs = logsOf(outcome).filter(([topic]) => topic !== text("Minted"));
    return { exitCode: outcome.exitCode, logs, returned: hex(outcome.returnValue) };
  };
  const start = chain.snapshot();
  const succeeded = new Set();
  for (const run of randomRuns(calls, { runs: 3, length: 80 })) {
    chain.revert(start);
    for (const { caller, method, args } of run) {
      const expected = await seen(released, caller, method, args);
      expect(await seen(ours, caller, method, args)).toEqual(expected);
      if (expected.exitCode !== "Success") continue;
      succeeded.add(method);
      for (const [view, ...values] of views) {
        const ask = (contract) => seen(contract, accounts.alice, view, values);
        expect(await ask(ours), view).toEqual(await ask(released));
      }
    }
  }
  expect([...succeeded].sort()).toEqual(Object.keys(calls).sort());
}

test("the token example behaves as the hand-written one, and has its storage", async () => {
  const Released = await load("released-token");
  const amount = fc.constantFrom(0n, 1n, 5n, 40n, 300n, 1001n);
  await compare({
    Ours: Token,
    Released,
    args: ["Carrot é", "CRT", 2, 1000n],
    calls: {
      transfer: [personOrNull, amount],
      transfer_from: [person, personOrNull, amount],
      set_allowance: [person, amount],
    },
    views: PEOPLE.flatMap((owner) => [
      ["token"],
      ["balance_of", owner],
      ...PEOPLE.map((spender) => ["allowance", owner, spender]),
    ]),
  });
  const layout = ({ abi }) => abi.storage.map(({ name, key, layout }) => ({ name, key, layout }));
  expect(layout(Token)).toEqual(layout(Released));
});

test("the nft example behaves as the hand-written one, to the order of its lists", async () => {
  const IDS = ["hill", "lake", "é😀", ""];
  const id = fc.constantFrom(...IDS);
  await compare({
    Ours: await load(join(ROOT, "examples/nft")),
    Released: await load("released-nft/index"),
    args: ["Plots", "PLOT"],
    calls: {
      mint: [id, person, fc.constantFrom("", "ipfs://plot")],
      transfer_from: [person, personOrNull, id],
      set_spender: [id, personOrNull],
      set_operator: [person, fc.boolean()],
    },
    views: [
      ["collection_name"],
      ["collection_symbol"],
      ["total_supply"],
      ...IDS.flatMap((id, at) => [
        ...["owner", "spender", "token_uri"].map((view) => [view, id]),
        ["token_by_index", at],
        ...PEOPLE.map((owner) => ["token_of_owner_by_index", owner, at]),
      ]),
    ],
  });
});

test("a token is at most a tenth larger than the hand-written one, and under 25 lines", () => {
  expect(Token.wasm.length).toBeLessThanOrEqual(2784 * 1.1);
  const source = readFileSync(join(ROOT, "examples/token/index.ts"), "utf8");
  expect(source.split("\n").length).toBeLessThan(25);
});

test("a part that is not used costs no byte, and is not in the ABI", async () => {
  const build = (from) =>
    compile(
      project(`import { transaction } from "pchain-as/assembly";
        import { NonFungibleToken } from "${from}";
        @contract export class Names extends NonFungibleToken {
          @call register(name: string): void { this.issue(transaction.callingAccount(), name); }
        }`),
    );
  const { wasm, abi, warnings } = await build("pchain-as/contracts");
  const alone = await build("pchain-as/assembly/contracts/non-fungible-token");
  expect(wasm.length).toBe(alone.wasm.length);
  expect(warnings).toEqual([]);
  expect(abi.events.map(({ name }) => name).sort()).toEqual([
    "SetOperator",
    "SetSpender",
    "TransferFrom",
  ]);
  expect(abi.storage.map(({ name }) => name)).toEqual(["owners", "spenders", "operators"]);
  expect(Object.keys(abi.build.sources)).toEqual(["index.ts"]);
});

test("coverage is of the contract's own files", async () => {
  const source = join(ROOT, "examples/token");
  const { files } = await buildForCoverage(source, await buildContract(source));
  expect(Object.keys(files)).toEqual([join(source, "index.ts")]);
});

test("the parts' methods, events and keys are the pinned ones", async () => {
  const lines = [];
  for (const { abi } of [await load("coin"), await load("plots")]) {
    const fields = (list) =>
      list.map(({ name, type }) => `${name}: ${formatType(type)}`).join(", ");
    lines.push(
      abi.name,
      ...abi.methods.map((method) => `  ${method.kind} ${formatSignature(method)}`).sort(),
      ...abi.events.map((event) => `  event ${event.name}(${fields(event.fields)})`).sort(),
      ...abi.storage.map(({ name, key }) => `  key ${key} ${name}`),
    );
  }
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot("pinned.txt");
});
