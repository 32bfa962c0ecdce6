import { addressToBytes } from "../../../runtime/protocol/address.js";
import { serialize } from "../../../runtime/protocol/codec.js";
import { type Command, commandCodec } from "../../../runtime/protocol/command.js";
import {
  defer,
  innerCall,
  type Instruction,
  log,
  RESULT,
  script,
  SCRIPTED,
  transfer,
} from "../../execution/script.js";
import type { Random } from "../random.js";
import { ALICE, named, type Scenario, type Sending, type Session } from "../session.js";
import { depositCommand, endEpoch, openPool } from "./staking.js";

const MEMORY_END = 65_536;
const HASHES = ["sha256", "keccak256", "ripemd"] as const;
const WRITERS = [
  "prev_block_hash",
  "calling_account",
  "current_account",
  "method",
  "transaction_hash",
] as const;
const NUMBERS = [
  "balance",
  "block_height",
  "block_timestamp",
  "amount",
  "is_internal_call",
] as const;

function setUp(session: Session, random: Random): string[] {
  const contracts = random.list(2, () => session.deploy(SCRIPTED)!);
  for (const address of contracts) session.fund(address, 10n ** 12n);
  openPool(session, random, ALICE);
  return contracts;
}

function mistake(random: Random): Instruction {
  const far = random.pick([MEMORY_END - 3, MEMORY_END, MEMORY_END + 1, 2 ** 31, 2 ** 32 - 1]);
  const transferCommand = serialize(commandCodec, {
    kind: "Transfer",
    recipient: ALICE,
    amount: 1n,
  });
  const [name, bytes] = random.pick([log(random.bytes(2), random.bytes(2)), innerCall(ALICE)]);
  return random.pick<Instruction>([
    ["abort"],
    ["leak", far - RESULT - 16],
    ["return_value", far, random.below(5)],
    ["set", 0, 1, 0, far],
    ["get", far, 4, RESULT],
    ["transfer", far],
    ["method", random.pick([far, RESULT + 1, RESULT + 3])],
    ["call", transferCommand, RESULT],
    ["defer_stake_deposit", transferCommand],
    [name, random.mutate(bytes as Uint8Array), ...(name === "call" ? [RESULT] : [])],
    innerCall(named("nobody"), undefined, random.pick([undefined, 1n])),
    transfer(ALICE, 10n ** 18n),
  ]);
}

/** A random list of host calls, which may hold further lists for the contracts that it calls. */
function instructions(
  random: Random,
  contracts: string[],
  isView: boolean,
  depth = 0,
): Instruction[] {
  const key = () => Uint8Array.from(random.pick([[], [0], [0, 1], [7], Array(40).fill(9)]));
  const value = () => random.bytes(random.pick([0, 0, 1, 8, 9, 120]));
  const networkKey = () =>
    random.pick([Uint8Array.of(5), Uint8Array.of(3, ...addressToBytes(ALICE), 1)]);
  const reading: (() => Instruction)[] = [
    () => ["get", key(), RESULT],
    () => ["get_network_storage", networkKey(), RESULT],
    () => [random.pick(isView ? ["current_account", "method"] : WRITERS), RESULT],
    () => [random.pick(isView ? ["balance", "is_internal_call"] : NUMBERS)],
    () => [random.pick(HASHES), value(), RESULT],
    () => log(value(), value()),
    () => ["return_value", value()],
    () => ["burn", 1 + random.below(500)],
    () => {
      const inner =
        depth < 3 ? script(...instructions(random, contracts, isView, depth + 1)) : undefined;
      const amount = random.percent(isView ? 3 : 30) ? BigInt(random.below(3)) : undefined;
      return innerCall(random.pick(contracts), inner, amount);
    },
  ];
  const writing: (() => Instruction)[] = [
    () => ["set", key(), value()],
    () => ["set", key(), value()],
    () => ["set", key(), value()],
    () => transfer(random.pick([ALICE, ...contracts]), BigInt(random.below(100))),
    () => (random.percent(40) ? defer(depositCommand(random, [ALICE])) : ["arguments", RESULT]),
  ];
  const list = random.list(random.below(7), () => {
    if (random.percent(4)) return mistake(random);
    return random.oneOf(...reading, ...(isView && random.percent(90) ? [] : writing));
  });
  return random.percent(60) ? [...list, ["echo"]] : list;
}

function randomCall(random: Random, contracts: string[]): Command {
  return {
    kind: "Call",
    target: random.pick(contracts),
    method: random.pick(["", "run"]),
    arguments: script(...instructions(random, contracts, false)),
    amount: random.pick([undefined, 0n, 2n ** 40n]),
  };
}

/** Every host function, in nested calls and views, with mistakes and with too little gas. */
export const hostCalls: Scenario = (session, random, size) => {
  const contracts = setUp(session, random);
  for (let step = 0; step < 150 * size; step++) {
    const gasLimit = random.percent(25) ? BigInt(200_000 + random.below(500_000)) : undefined;
    const commands = random.list(random.pick([1, 1, 2]), () => randomCall(random, contracts));
    session.send(commands, { gasLimit });
    if (random.percent(5)) endEpoch(session, random);
    if (random.percent(30)) {
      const args = script(...instructions(random, contracts, true));
      const viewLimit = random.percent(25) ? BigInt(random.below(100_000)) : undefined;
      session.view(random.pick(contracts), "look", args, viewLimit);
    }
  }
  for (const address of contracts) session.inspect(address);
};

/**
 * Finds by bisection every gas limit at which the receipt changes in kind, so both neighbours of
 * each are compared, and tries `extra` more limits in between.
 */
export function sweep(
  session: Session,
  commands: Command[],
  extra: number,
  sending: Sending = {},
): void {
  const revert = session.snapshot();
  const attempt = (gasLimit: bigint) => {
    const receipt = session.send(commands, { ...sending, gasLimit });
    revert();
    const shape = receipt?.outcomes.map((one) => [
      one.exitCode,
      one.logs.length,
      one.returnValue.length,
    ]);
    return {
      gasLimit,
      gasUsed: receipt?.gasUsed ?? 0n,
      kind: `${shape} ${receipt?.gasUsed === gasLimit}`,
    };
  };
  const bisect = (low: ReturnType<typeof attempt>, high: typeof low): void => {
    if (low.kind === high.kind || high.gasLimit - low.gasLimit <= 1n) return;
    const middle = attempt((low.gasLimit + high.gasLimit) / 2n);
    bisect(low, middle);
    bisect(middle, high);
  };
  // Refunds can make a call need more than it ends up using.
  const enough = attempt(250_000_000n).gasUsed + 500_000n;
  bisect(attempt(126_750n), attempt(enough));
  for (let step = 1; step <= extra; step++) {
    attempt(126_750n + ((enough - 626_750n) * BigInt(step)) / BigInt(extra));
  }
}

export const gasSweeps: Scenario = (session, random, size) => {
  const contracts = setUp(session, random);
  const [outer, inner] = contracts as [string, string];
  const [key, value] = [Uint8Array.of(1), random.bytes(100)];
  const call = (...list: Instruction[]): Command[] => [
    { kind: "Call", target: outer, method: "", arguments: script(...list) },
  ];
  const deposit = { operator: ALICE, balance: 9n, autoStakeRewards: false };
  session.send(call(["set", key, value]));
  const calls = [
    call(log(key, key), ["return_value", key], ["abort"]),
    call(["set", key, new Uint8Array()], ["get", key, RESULT], ["sha256", key, RESULT]),
    call(innerCall(inner, script(["set", key, key], log(key, key), ["burn", 9], ["echo"]), 1n), [
      "echo",
    ]),
    call(
      defer({ kind: "CreateDeposit", ...deposit }),
      defer({ kind: "StakeDeposit", operator: ALICE, maxAmount: 5n }),
      ["return_value", key],
    ),
    ...random.list(size - 1, () => random.list(2, () => randomCall(random, contracts))),
  ];
  for (const commands of calls) sweep(session, commands, 5 * size);
};
