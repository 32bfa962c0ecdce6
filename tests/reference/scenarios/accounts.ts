import { toBase64url, toHex } from "../../../runtime/protocol/bytes.js";
import type { Command } from "../../../runtime/protocol/command.js";
import { U64_MAX } from "../../../runtime/protocol/u64.js";
import { COUNTER } from "../../wasm/wat.js";
import { ALICE, named, type Scenario } from "../session.js";
import { stakingCommand } from "./staking.js";

/** Transfers, deploys, fees, invalid transactions and signing. */
export const accounts: Scenario = (session, random, size) => {
  const people = [ALICE, named("bob"), named("poor"), named("rich")];
  session.fund(people[1]!);
  session.fund(people[2]!, 30_000_000n);
  const counter = session.deploy(COUNTER)!;
  const amount = () => random.pick([0n, 1n, 5_000_000n, 10n ** 14n, U64_MAX]);
  const transfer = (): Command => ({
    kind: "Transfer",
    recipient: random.pick(people),
    amount: amount(),
  });
  const command = () =>
    random.oneOf<Command>(
      transfer,
      transfer,
      () => ({ kind: "Deploy", contract: COUNTER, cbiVersion: random.percent(15) ? 1 : 0 }),
      () => ({
        kind: "Call",
        target: random.percent(85) ? counter : random.pick(people),
        method: random.pick(["", "añadir", "\ufeff🐴"]),
        arguments: random.pick([undefined, [], [random.bytes(3), new Uint8Array()]]),
        amount: random.percent(50) ? amount() : undefined,
      }),
      () => (random.percent(20) ? { kind: "NextEpoch" } : transfer()),
    );

  for (let step = 0; step < 60 * size; step++) {
    const from = random.pick(people);
    // Balances stop at the top of a u64, and a refund past it crashes the runtime.
    if (random.percent(5)) session.fund(people[3]!, U64_MAX - 1000n);
    session.send(random.list(random.below(4), command), {
      from,
      nonce: random.percent(5) ? BigInt(random.below(3)) : undefined,
      gasLimit: BigInt(random.pick([130_000 + random.below(70_000), 2_000_000, 2_000_000])),
      priorityFee: random.pick([0n, 0n, 1n, 3n, 3n, 7n, 7n, U64_MAX]),
      baseFee: random.pick([0n, 8n, 13n]),
      proposer: random.pick(people),
      treasury: random.pick(people),
    });
    session.inspect(from);
  }
  for (let step = 0; step < 10 * size; step++) {
    const commands = [command(), stakingCommand(random, people)];
    session.ask("sign", toHex(random.bytes(32)), session.encode(commands));
  }
};

/** Keys that share prefixes or contain each other, and lengths around each change of encoding. */
export const tries: Scenario = (session, random, size) => {
  const owners = random.list(2, () => toBase64url(random.bytes(32)));
  const keys = [new Uint8Array()];
  for (let step = 0; step < 120 * size; step++) {
    const stem = random.pick(keys);
    const ending = random.oneOf(
      () => [random.pick([0x00, 0x01, 0x10, 0xff])],
      () => random.bytes(random.pick([1, 2, 30, 31, 32, 33, 158, 159, 160, 300])),
    );
    const key = random.percent(50)
      ? stem
      : Uint8Array.of(...stem.slice(0, random.below(400)), ...ending);
    if (key !== stem) keys.push(key);
    const length = random.pick([
      0,
      0,
      0,
      0,
      1,
      1,
      4,
      27,
      28,
      29,
      30,
      63,
      64,
      random.percent(10) ? 16_384 : 2,
    ]);
    session.setStorage(random.pick(owners), key, random.bytes(length));
  }
  for (const owner of owners) {
    for (const [key] of [...session.state.storageEntries(owner)]) {
      session.setStorage(owner, key, new Uint8Array());
    }
    session.inspect(owner);
  }
};
