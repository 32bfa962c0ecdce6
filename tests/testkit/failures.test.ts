import { CallError, Chain, Client, defineContract } from "pchain-as";
import { testChain } from "pchain-as/testkit";
import { describe, expect, test, vi } from "vitest";
import Lab from "../../build/lab.client.js";
import { concatBytes } from "../../runtime/protocol/bytes.js";
import { servedNode } from "../devnet/support.js";
import { errorOf, LAB, lineOf } from "./support.js";

const chain = await testChain();
const lab = await Lab.deploy(chain);

/** The error's frames in the contract, as `name:line`. */
const framesOf = ({ stack }) =>
  [...stack.matchAll(/at (\S+) \((.*):(\d+):\d+\)/g)]
    .filter(([, , file]) => file === LAB)
    .map(([, name, , line]) => `${name}:${line}`);
const at = (name, mark) => `${name}:${lineOf(mark)}`;

describe("a failed call gives its message and the user's lines", () => {
  test.each([
    [
      "assert",
      () => lab.checked(12),
      "12 is too large",
      [at("check", "check"), at("Lab.checked", "calls-check")],
    ],
    ["throw", () => lab.throws("é𣄃"), "é𣄃", [at("Lab.throws", "throw")]],
    ["no message", () => lab.bare(), /no message/, [at("Lab.bare", "bare")]],
    ["the SDK's check", () => lab.point(3), /3/, [at("Lab.point", "index")]],
    [
      "overflow",
      () => lab.bump(200).then(() => lab.bump(56)),
      "Integer overflow",
      [at("Lab.bump", "bump")],
    ],
  ])("%s", async (_name, call, reason, frames) => {
    const error = await errorOf(call());
    expect(error).toBeInstanceOf(CallError);
    expect(error.reason).toMatch(reason);
    expect(framesOf(error)).toEqual(frames);
  });

  test("through nested calls, and on to the test's own line", async () => {
    const error = await errorOf(lab.relay((await Lab.deploy(chain)).address, 3));
    expect(error.message).toBe("Lab.relay failed: 99 is too large");
    expect(framesOf(error)).toEqual([
      at("check", "check"),
      at("Lab.relay", "relay-end"),
      ...Array(3).fill(at("Lab.relay", "relay")),
    ]);
    expect(error.stack.split("\n")[6]).toContain("failures.test.ts");
  });

  test("on a plain Chain, and over RPC", async () => {
    for (const network of [await Chain.create(), new Client((await servedNode()).url)]) {
      const other = await Lab.deploy(network);
      expect((await errorOf(other.checked(10))).reason).toBe("10 is too large");
      expect(framesOf(await errorOf(other.point(0)))).toEqual([at("Lab.point", "index")]);
    }
  });

  test("when the gas limit is too low for the debug build", async () => {
    const { gasUsed } = await lab.checked(12).outcome();
    const inclusion = (await lab.estimate.checked(1)) - (await lab.checked(1).outcome()).gasUsed;
    const tight = lab.with({ gasLimit: inclusion + gasUsed + 100n });
    await expect(tight.checked(12)).toFailWith("12 is too large");
  });
});

test("an unknown method or a bad argument is named", async () => {
  const call = (method, args) => expect(chain.call(lab.address, method, args));
  await call("bmup").toFailWith('Unknown method: Lab has no method "bmup". Did you mean bump?');
  await call("bump").toFailWith("bump(by: u8): u8 takes 1, got 0");
  await call("bump", [Uint8Array.of(1, 2)]).toFailWith("Malformed argument by of bump(by: u8)");
  await call("throws", [Uint8Array.of(1, 0, 0, 0, 0xff)]).toFailWith(/argument text .*UTF-8/);
});

test("running out of gas says so, and roughly where", async () => {
  const error = await errorOf(lab.with({ gasLimit: 2_000_000n }).spin(2 ** 32 - 1));
  expect(error.outcome.exitCode).toBe("GasExhausted");
  expect(framesOf(error)).toEqual([expect.stringMatching(/^Lab.spin:/)]);
});

test("a contract with no source here fails with what the runtime knows", async () => {
  const withCustomSection = concatBytes([Lab.wasm, Uint8Array.of(0, 2, 1, 0x61)]);
  const stranger = await defineContract(Lab.abi, withCustomSection).deploy(chain);
  const error = await errorOf(lab.relay(stranger.address, 1));
  expect(error.reason).toBe("The contract aborted.");
  expect(error.stack).toContain(`at contract.relay (${stranger.address})`);
  expect(framesOf(error)).toEqual([at("Lab.relay", "relay")]);
});

test("a message cannot drive the terminal", async () => {
  const error = await errorOf(lab.throws("\x1b[2J\n    at fake (a.ts:1:1)"));
  expect(error.message).toBe("Lab.throws failed: \\u001b[2J\\n    at fake (a.ts:1:1)");
});

test("console.log prints once for each call, also for one that fails", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  await lab.chatty(1);
  await expect(lab.chatty(11)).toFailWith("too large");
  await lab.bump(1);
  const lines = log.mock.calls.map(([line]) => line);
  log.mockRestore();
  expect(lines).toEqual([
    expect.stringMatching(new RegExp(`^value 1, count 0.*lab.ts:${lineOf("print")}`)),
    expect.stringMatching(/^value 11, count 1/),
  ]);
});

test("diagnosis changes no receipt and no state, and messages are not deployed", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  const results = [];
  for (const network of [await testChain(), await Chain.create()]) {
    const other = await Lab.deploy(network);
    const calls = [other.chatty(1), other.chatty(11), other.relay(other.address, 2), other.bump(1)];
    await Promise.allSettled(calls);
    results.push([await Promise.all(calls.map((call) => call.outcome())), network.stateHash()]);
  }
  log.mockRestore();
  expect(results[0]).toEqual(results[1]);
  for (const encoding of ["utf8", "utf16le"]) {
    expect(Buffer.from(Lab.wasm).includes("too large", 0, encoding)).toBe(false);
  }
});
