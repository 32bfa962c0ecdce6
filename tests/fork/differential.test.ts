// The same transactions on a fork and then on its origin, which must give the same receipts.
import { describe, expect, test } from "vitest";
import { Chain, UndefinedOutcomeError } from "../../runtime/index.js";
import { address, probe } from "../devnet/support.js";
import { defer, innerCall, RESULT, script, SCRIPTED, transfer } from "../execution/script.js";
import { Random } from "../reference/random.js";
import { deployProbe, number, startOrigin, warnings } from "./support.js";

const EPOCH_LENGTH = 12;
const NAMES = ["alice", "bob", "carol", "validator", "treasury"];
const bytes = (...values) => Uint8Array.from(values);
const call = (target, method, args?, amount?) => ({
  kind: "Call",
  target,
  method,
  arguments: args,
  amount,
});
const essence = ({ outcomes }) =>
  outcomes.map(({ exitCode, gasUsed, returnValue, logs }) => ({
    exitCode,
    gasUsed,
    returnValue,
    logs,
  }));

describe.each(["v1", "v2"])("on %s", (protocol) => {
  test("a fork gives its origin's receipts and ends in its state", async () => {
    const warned = warnings();
    const { url, client } = await startOrigin(protocol, `--epoch-length ${EPOCH_LENGTH}`);
    const random = new Random(7);
    const keys = Array.from({ length: 8 }, (_, index) => bytes(index, index));
    const [operator, validator] = [address("carol"), address("validator")];
    const linked = await deployProbe(client, 300);
    const [outer, inner] = [await client.deploy(SCRIPTED), await client.deploy(SCRIPTED)].map(
      (it) => it.address,
    );
    const fill = script(...keys.slice(0, 6).map((key) => ["set", key, random.bytes(40)]));
    await client.send([call(outer, "x", fill, 9000n), call(inner, "x", fill)]);
    const deposit = (operator, balance) => [
      { kind: "CreateDeposit", operator, balance, autoStakeRewards: true },
      { kind: "StakeDeposit", operator, maxAmount: balance / 2n },
    ];
    const pool = [{ kind: "CreatePool", commissionRate: 5 }, ...deposit(operator, 10n ** 13n)];
    await client.send(pool, { from: "carol" });
    await client.send(deposit(validator, 10n ** 12n), { from: "bob" });

    const steps = () =>
      random.list(4, () => {
        const key = random.pick(keys);
        return random.pick([
          ["get", key, RESULT],
          ["set", key, bytes()],
          ["set", key, random.bytes(1 + random.below(60))],
        ]);
      });
    const mixed = () => [
      call(outer, "x", script(...steps(), innerCall(inner, script(...steps())), ["echo"])),
    ];
    const transactions = [
      ["alice", [call(linked, "parent"), call(linked, "height")]],
      ["alice", [call(linked, "follow", [number(0)])]],
      ["bob", [call(outer, "x", script(["set", keys[0], bytes()], ["abort"]))]],
      ["bob", [call(outer, "x", script(transfer(address("carol"), 70n), ["balance"], ["echo"]))]],
      ["bob", [{ kind: "Deploy", contract: probe.wasm, cbiVersion: 0 }]],
      ["bob", deposit(operator, 10n ** 11n)],
      ["alice", [call(outer, "x", script(...deposit(validator, 4000n).map(defer)))]],
      ...random.list(12, () => ["alice", mixed()]),
      ["bob", [{ kind: "UnstakeDeposit", operator: validator, maxAmount: 10n ** 11n }]],
      ["bob", [{ kind: "WithdrawDeposit", operator: validator, maxAmount: 10n ** 12n }]],
      ["carol", [{ kind: "DeletePool" }]],
      ...random.list(8, () => ["bob", mixed()]),
    ];
    const stateOf = async (it) => ({
      height: await it.height(),
      epoch: await it.epoch(),
      balances: await Promise.all([...NAMES, outer].map((name) => it.balance(name))),
      nonces: await Promise.all(NAMES.map((name) => it.nonce(name))),
      storage: await Promise.all(
        keys.flatMap((key) => [outer, inner].map((at) => it.storage(at, key))),
      ),
      sets: await Promise.all(["previous", "current", "next"].map((set) => it.validators(set))),
      deposit: await it.deposit(validator, "bob"),
    });

    const fork = await Chain.create({ fork: url, epochLength: EPOCH_LENGTH });
    const { header } = await client.block();
    expect([fork.protocol, fork.block().header]).toEqual([protocol, header]);
    expect(fork.time()).toBe(header.timestamp + 1);
    const options = (from) => ({ from, gasLimit: 200_000_000n, priorityFeePerGas: 2n });
    const onFork = transactions.map(([from, all]) => essence(fork.send(all, options(from))));
    const forkState = await stateOf(fork);
    expect([fork.fork.hasMoved, warned]).toEqual([false, []]);

    const onOrigin = [];
    for (const [from, all] of transactions)
      onOrigin.push(essence(await client.send(all, options(from))));
    expect(onFork).toEqual(onOrigin);
    expect(forkState).toEqual(await stateOf(client));
    expect(forkState.epoch).toBeGreaterThan(1n);
    expect(onFork[1][0].returnValue).toEqual(number(300));
    expect(onFork.flat().filter(({ exitCode }) => exitCode !== "Success")).toHaveLength(1);
  });

  test("a deletion that the network gets wrong is judged by the origin's keys too", async () => {
    const { url, client } = await startOrigin(protocol);
    const { address: target } = await client.deploy(SCRIPTED);
    const set = (...keys) => script(...keys.map((key) => ["set", key, bytes(1)]));
    await client.call(target, "x", set(bytes(1, 0x20), bytes(1, 0x20, 3), bytes(2)));
    const remove = script(["set", bytes(1), bytes()]);
    await expect(client.call(target, "x", remove)).rejects.toThrow("deletes the absent");

    const fork = await Chain.create({ fork: url });
    for (const key of [bytes(1, 0x20), bytes(1, 0x20, 3), bytes(2)]) fork.storage(target, key);
    expect(() => fork.call(target, "x", remove)).toThrow(UndefinedOutcomeError);
    // Without its sibling, the key no longer ends where a branch begins.
    const removeSibling = script(["set", bytes(2), bytes()]);
    for (const network of [fork, client]) {
      await network.call(target, "x", removeSibling);
      expect((await network.call(target, "x", remove)).exitCode).toBe("Success");
    }
  });
});
