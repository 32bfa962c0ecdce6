import { existsSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { accounts } from "../../testkit/index.js";
import { argument, workspace } from "./support.js";

const source = (name) => [fileURLToPath(new URL(`../testkit/contracts/${name}`, import.meta.url))];
const [MINT, IMITATOR] = [source("mint.ts"), source("imitator.ts")];
const { alice, bob } = accounts;
const minted = (to, amount) => ({ name: "Minted", fields: { to, amount } });

test("deploy refuses what cannot work, and a failed init leaves no contract or name", async () => {
  const { json, path } = workspace();
  for (const [parts, message] of [
    [[MINT], "takes 2 arguments, got 0. Give them after the source."],
    [[MINT, "Hay many"], "Argument supply must be a u64"],
    [[IMITATOR, "5"], "Imitator has no @init method"],
  ]) {
    expect(await json("deploy", ...parts)).toEqual({
      status: 2,
      error: expect.stringContaining(message),
    });
  }
  expect(existsSync(path(".pchain"))).toBe(false);

  const failed = await json("deploy", MINT, "Hay 1001 --v2");
  expect(failed).toMatchObject({ status: 1, error: "The supply is too large" });
  expect(failed.stack).toMatchObject([{ name: "Mint.open", line: 29 }]);
  expect([failed.address, failed.events]).toEqual([undefined, undefined]);
  expect((await json("view mint total")).error).toContain('is named "mint"');
});

test("on the local chain, events are told from a callee's imitations", async () => {
  const { json, run, write } = workspace();
  await run("build --source", MINT);
  const file = write("open.json", {
    arguments: [argument("String", '"Hay"'), argument("u64", "10")],
  });
  const deployed = await json("deploy mint.wasm --amount 7 --arguments", [file]);
  expect(deployed).toMatchObject({ status: 0, name: "mint", events: [minted(alice, "10")] });
  expect((await json("query balance --address mint")).balance).toBe("7");

  expect((await run("inspect mint")).stdout).toMatch(
    /@init +open\(name[^]*Events\n[^]* {2}Minted\(to: Address, amount: u64\)/,
  );

  const { address: emitter } = await json("deploy", IMITATOR);
  const called = await json("call mint notify imitator bob");
  expect(called.events).toEqual([minted(bob, "1")]);
  expect(called.callee_events).toEqual([{ emitter, ...minted(bob, "999") }]);
  expect((await run("call mint notify imitator bob")).stdout).toContain(
    `  log      by another contract, ${emitter}: Minted { to: "${bob}", amount: 999 }
  event    Minted { to: "${bob}", amount: 1 }`,
  );
});

test("through a node, only what is certain is an event, and its log knows more", async () => {
  const { json, run, startNode } = workspace();
  const { url, child, ended } = await startNode();
  const there = (...parts) => json(...parts, "--url", url);
  expect((await there("deploy", MINT, "Hay 1001")).error).toBe("The supply is too large");
  await there("deploy", MINT, "Hay 10");
  const { address } = await there("deploy", IMITATOR);

  const unverified = [minted(bob, "999"), minted(bob, "1")];
  const doubtful = await there("call mint notify imitator bob");
  const [stored] = (await there("query receipt --hash", doubtful.hash)).receipt;
  for (const { events, unverified_events } of [doubtful, stored]) {
    expect([events, unverified_events]).toEqual([undefined, unverified]);
  }
  const { stdout } = await run("call mint notify imitator bob --url", url);
  expect(stdout.match(/^ {2}(event|log) .*Minted/gm)).toEqual(
    Array(2).fill("  log      unverified, may be a callee's: Minted"),
  );

  const { events, hash } = await there("call imitator mint bob 5");
  expect(events).toEqual([minted(bob, "5")]);
  const printed = await run("query receipt --hash", hash, "--url", url);
  expect(JSON.parse(printed.stdout)[0].V1.events).toEqual(events);

  child.kill();
  const { stderr } = await ended;
  expect(stderr).toContain(`
    log by another contract, ${address}: Minted { to: bob, amount: 999 }
    event Minted { to: bob, amount: 1 }`);
  expect(stderr).toContain("event Minted { to: alice, amount: 10 }");
  expect(stderr).not.toContain("amount: 1001");
});

test("run and profile take the init's arguments, or the init as their method", async () => {
  const { json } = workspace();
  expect(await json("run", MINT, "total --init -5 12 --init-amount 1")).toMatchObject({
    value: "12",
  });
  expect((await json("run", MINT, "total")).error).toContain("Give them last, after --init.");
  expect((await json("run", MINT, "total --init Hay 1001")).error).toBe("The supply is too large");
  expect((await json("run", MINT, "open Hay 3")).events).toEqual([minted(alice, "3")]);
  expect((await json("run", MINT, "open Hay 3 --init Hay 3")).status).toBe(2);
  for (const words of ["mint bob 1 --init Hay 3", "open Hay 3"]) {
    const { categories, gas_used } = await json("profile", MINT, words);
    expect(categories.reduce((sum, { gas }) => sum + BigInt(gas), 0n)).toBe(BigInt(gas_used));
  }
});

test("a transaction file that leaves an init open is warned of", async () => {
  const { json, run, write, path } = workspace();
  await run("build --source", MINT);
  rmSync(path("mint.abi.json"));
  expect((await json("deploy mint.wasm")).error).toContain("takes 2 arguments");

  const create = (nonce) =>
    run(
      `transaction create --nonce ${nonce} --gas-limit 50000000 --max-base-fee-per-gas 8`,
      "--priority-fee-per-gas 0 deploy --contract-code mint.wasm --cbi-version 0",
    );
  const submit = () => run("transaction submit --file tx.json --keypair-name bob");
  const warning = "Mint has the @init method open, which this deploy does not call";
  expect((await create(0)).stderr).toContain(warning);
  expect((await submit()).stderr).toContain(warning);

  await create(1);
  write("open.json", { arguments: [argument("String", '"Hay"'), argument("u64", "10")] });
  const { address } = await json("parse contract-address --nonce 1 --address", [bob]);
  await run("transaction append --file tx.json call --method open --arguments open.json --target", [
    address,
  ]);
  expect(await submit()).toMatchObject({ status: 0, stderr: "" });
});
