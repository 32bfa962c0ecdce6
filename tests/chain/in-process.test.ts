import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { Chain, InvalidTransactionError, PchainError } from "../../runtime/index.js";
import {
  echoed,
  innerCall,
  log,
  RESULT,
  script,
  SCRIPTED,
  text,
  transfer,
} from "../execution/script.js";
import { named } from "../reference/session.js";
import { COUNTER } from "../wasm/wat.js";

const KEY = Uint8Array.of(0);
const count = (value: number) => Uint8Array.of(value, 0, 0, 0);

describe.each(["v1", "v2"] as const)("a %s chain", (protocol) => {
  async function setUp(code = COUNTER) {
    const chain = await Chain.create({ protocol });
    const [alice, bob] = chain.accounts.map(({ address }) => address) as [string, string];
    return { chain, alice, bob, address: chain.deploy(code).address };
  }

  test("deploys at the hash of signer and nonce, and keeps what calls store", async () => {
    const { chain, alice, address } = await setUp();
    const suffix = new Uint8Array(protocol === "v1" ? 8 : 12);
    expect(address).toBe(
      createHash("sha256").update(alice, "base64url").update(suffix).digest("base64url"),
    );
    expect(chain.code(address)).toEqual(COUNTER);
    chain.call(address, "add");
    expect(chain.call(address, "add", undefined, { from: "bob" }).returnValue).toEqual(count(2));
    expect(chain.storage(address, KEY)).toEqual(count(2));
    expect(chain.nonce(alice)).toBe(2n);
  });

  test("a transfer costs 32,820 gas and the inclusion, at the base fee", async () => {
    const { chain, alice } = await setUp();
    const before = chain.balance(alice);
    const receipt = chain.send([{ kind: "Transfer", recipient: named("new"), amount: 5n }]);
    const receiptBytes = protocol === "v1" ? 4 + 17 : 13 + 9;
    expect(receipt.gasUsed).toBe(32_820n + 126_750n + 30n * BigInt(205 + receiptBytes));
    expect(chain.balance(named("new"))).toBe(5n);
    expect(before - chain.balance(alice)).toBe(5n + 8n * receipt.gasUsed);
  });

  test("a failed command undoes those before it, and still costs", async () => {
    const { chain, alice, bob, address } = await setUp();
    const before = chain.balance(alice);
    const add = { kind: "Call", target: address, method: "add" } as const;
    const receipt = chain.send([add, { kind: "Transfer", recipient: bob, amount: before }, add]);
    const unreached = protocol === "v2" ? ["NotExecuted"] : [];
    expect(receipt.outcomes.map(({ exitCode }) => exitCode)).toEqual([
      "Success",
      "Failed",
      ...unreached,
    ]);
    expect(receipt.outcomes[1]!.error).toMatch(/has \d+ grays and cannot pay/);
    expect(chain.storage(address, KEY)).toBeUndefined();
    expect(chain.balance(alice)).toBe(before - 8n * receipt.gasUsed);
  });

  test("running out of gas undoes the call and costs the whole limit", async () => {
    const { chain, alice, address } = await setUp();
    const before = chain.balance(alice);
    expect(chain.call(address, "add", undefined, { gasLimit: 150_000n }).exitCode).toBe(
      "GasExhausted",
    );
    expect(chain.storage(address, KEY)).toBeUndefined();
    expect(chain.balance(alice)).toBe(before - 8n * 150_000n);
  });

  test("contracts know their caller, send money and pass results and logs up", async () => {
    const { chain, bob, address } = await setUp(SCRIPTED);
    const inner = chain.deploy(SCRIPTED).address;
    const work = script(
      ["calling_account", RESULT],
      ["amount"],
      transfer(bob, 3n),
      log(text("t"), text("v")),
      ["echo"],
    );
    const outcome = chain.call(address, "", script(innerCall(inner, work, 10n), ["echo"]), {
      amount: 25n,
    });
    const seen = echoed(echoed(outcome.returnValue).written);
    expect(Buffer.from(seen.written).toString("base64url")).toBe(address);
    expect(seen.checksum).toBe(10n);
    expect(outcome.logs).toEqual([{ topic: text("t"), value: text("v") }]);
    expect([chain.balance(address), chain.balance(inner)]).toEqual([15n, 7n]);

    const failed = chain.call(
      address,
      "",
      script(innerCall(inner, script(innerCall(address, script(["abort"]))))),
    );
    expect(failed.error).toBe(
      `The inner call of "inner" on ${address} failed. The contract aborted.`,
    );
  });

  test("a view changes nothing and says what it may not do", async () => {
    const { chain, address } = await setUp();
    const before = chain.stateHash();
    expect(chain.view(address, "add").error).toBe(
      'A view call may not use the host function "set".',
    );
    expect(chain.stateHash()).toBe(before);
  });

  test("a snapshot can be returned to again and again, from any later state", async () => {
    const { chain, address } = await setUp();
    const [empty, emptyHash] = [chain.snapshot(), chain.stateHash()];
    chain.call(address, "add");
    const one = chain.snapshot();
    for (let round = 0; round < 2; round++) {
      chain.revert(empty);
      expect(chain.stateHash()).toBe(emptyHash);
      chain.revert(one);
      expect(chain.call(address, "add").returnValue).toEqual(count(2));
    }
  });

  test("the chain shares no bytes with its user", async () => {
    const code = Buffer.from(COUNTER);
    const { chain, address } = await setUp(code);
    const value = Buffer.from(count(4));
    chain.setStorage(address, KEY, value);
    for (const bytes of [code, value, chain.code(address)!, chain.storage(address, KEY)!])
      bytes.fill(0xff);
    chain.call(address, "add").returnValue.fill(0xff);
    expect(chain.storage(address, KEY)).toEqual(count(5));
    expect(chain.code(address)).toEqual(COUNTER);
  });

  test("an invalid transaction throws and changes nothing", async () => {
    const { chain, address } = await setUp();
    const before = chain.stateHash();
    expect(() => chain.call(address, "", undefined, { gasLimit: 9n })).toThrow(
      InvalidTransactionError,
    );
    expect(() => chain.call(address, "", undefined, { from: named("poor") })).toThrow(
      /has 0 grays/,
    );
    expect(() => chain.call("nowhere", "")).toThrow(PchainError);
    expect(() => chain.setCode(address, text("junk"))).toThrow(/not a WebAssembly module/);
    expect(chain.stateHash()).toBe(before);
  });
});

test.each([
  [{ engine: "v8" }, /engine must be "wasmer" or "native"/],
  [{ protocol: 2 }, /protocol must be "v1" or "v2"/],
  [{ limits: { seconds: 1 } }, /no limit "seconds"/],
  [{ limits: { callDepth: NaN } }, /limits.callDepth must be a number above zero/],
])("the options %o are refused", async (options, message) => {
  await expect(Chain.create(options as object)).rejects.toThrow(message);
});
