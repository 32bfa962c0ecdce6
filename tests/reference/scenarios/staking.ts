import type { Command } from "../../../runtime/protocol/command.js";
import { U64_MAX } from "../../../runtime/protocol/u64.js";
import { NETWORK_ADDRESS, NetworkAccount } from "../../../runtime/state/network-account.js";
import type { Random } from "../random.js";
import { named, type Scenario, type Session } from "../session.js";

/** Few distinct amounts, so that stakes and pools often tie. */
const amount = (random: Random) =>
  random.percent(8) ? random.pick([0n, 1n, U64_MAX]) : BigInt(1 + random.below(12)) * 10n ** 9n;

/** One of the six commands that a contract can send too. */
export function depositCommand(random: Random, operators: string[]): Command {
  const operator = random.pick(operators);
  const autoStakeRewards = random.percent(50);
  const upTo = { operator, maxAmount: amount(random) };
  return random.pick<Command>([
    { kind: "CreateDeposit", operator, balance: amount(random), autoStakeRewards },
    { kind: "SetDepositSettings", operator, autoStakeRewards },
    { kind: "TopUpDeposit", operator, amount: amount(random) },
    { kind: "WithdrawDeposit", ...upTo },
    { kind: "StakeDeposit", ...upTo },
    { kind: "StakeDeposit", ...upTo },
    { kind: "UnstakeDeposit", ...upTo },
  ]);
}

export function stakingCommand(random: Random, operators: string[]): Command {
  if (random.percent(82)) return depositCommand(random, operators);
  const commissionRate = random.pick([0, 1, 37, 100, 101]);
  return random.pick<Command>([
    { kind: "CreatePool", commissionRate },
    { kind: "CreatePool", commissionRate },
    { kind: "SetPoolSettings", commissionRate },
    { kind: "DeletePool" },
  ]);
}

export function endEpoch(session: Session, random: Random): void {
  const validators = NetworkAccount.of(session.state).validators.all();
  const blocksPerEpoch = random.pick([2, 640, 8640, 8640]);
  const share = Math.ceil(blocksPerEpoch / validators.length);
  const proposedBlocks = new Map(
    validators
      .filter(() => random.percent(90))
      .map(({ operator }) => [operator, random.below(2 * share)]),
  );
  session.send([{ kind: "NextEpoch" }], { performance: { blocksPerEpoch, proposedBlocks } });
}

function people(session: Session, count: number): string[] {
  const addresses = Array.from({ length: count }, (_, index) => named(`staker ${index}`));
  for (const address of addresses) session.fund(address);
  return addresses;
}

function join(session: Session, random: Random, from: string, operator: string): void {
  const balance = 20n * 10n ** 9n;
  const autoStakeRewards = random.percent(50);
  session.send([{ kind: "CreateDeposit", operator, balance, autoStakeRewards }], { from });
  session.send([{ kind: "StakeDeposit", operator, maxAmount: amount(random) }], { from });
}

export function openPool(session: Session, random: Random, operator: string): void {
  session.send([{ kind: "CreatePool", commissionRate: random.below(101) }], { from: operator });
  join(session, random, operator, operator);
}

/** A few accounts try everything, in early and late epochs, now and then short of gas. */
export const staking: Scenario = (session, random, size) => {
  const stakers = people(session, 5);
  const operators = stakers.slice(0, 3);
  for (const operator of operators) openPool(session, random, operator);
  for (const staker of stakers.slice(2)) join(session, random, staker, operators[0]!);
  for (let step = 0; step < 200 * size; step++) {
    const commands = random.list(random.pick([1, 1, 1, 2, 3]), () =>
      stakingCommand(random, operators),
    );
    const gasLimit = random.percent(10) ? BigInt(140_000 + random.below(400_000)) : undefined;
    session.send(commands, { from: random.pick(stakers), gasLimit });
    if (random.percent(8)) endEpoch(session, random);
    if (random.percent(3)) {
      const epoch = BigInt(random.pick([random.below(3650), 3649, 3650, 100_000]));
      session.setStorage(
        NETWORK_ADDRESS,
        Uint8Array.of(5),
        new Uint8Array(BigUint64Array.of(epoch).buffer),
      );
    }
  }
  session.inspect(NETWORK_ADDRESS);

  // What a transaction deletes still seems to exist until it ends.
  const from = named("quitter");
  const upTo = { operator: from, maxAmount: U64_MAX };
  const createPool: Command = { kind: "CreatePool", commissionRate: 1 };
  session.fund(from);
  openPool(session, random, from);
  for (const first of [{ kind: "DeletePool" }, { kind: "WithdrawDeposit", ...upTo }] as const) {
    for (const second of [
      first,
      createPool,
      ...random.list(12, () => depositCommand(random, [from])),
    ]) {
      const revert = session.snapshot();
      session.send([first, second], { from });
      revert();
    }
  }
};

/** More pools than the validator set holds, and more stakes than a pool does. */
export const crowdedStaking: Scenario = (session, random, size) => {
  const stakers = people(session, 136);
  const operators = stakers.slice(0, 70);
  const crowded = operators[0]!;
  for (const operator of operators) openPool(session, random, operator);
  for (const staker of stakers.slice(1)) join(session, random, staker, crowded);
  for (let step = 0; step < 150 * size; step++) {
    const isOperator = random.percent(50);
    const from = random.pick(isOperator ? operators : stakers);
    session.send([stakingCommand(random, [isOperator ? from : crowded])], { from });
    if (step % 40 === 0) endEpoch(session, random);
  }
};
