import type { Position } from "../../runtime/rpc/messages.js";
import { requireAddress } from "../names.js";
import type { Network } from "../network.js";
import type { Program } from "../program.js";
import { poolRecord } from "../records.js";
import { ask, found, recordReport } from "./shared.js";

function positionOf(network: Network, { operator, owner }: Position): Position {
  return {
    operator: requireAddress(network, operator, "--operator"),
    owner: requireAddress(network, owner, "--owner"),
  };
}

export function defineStakingQueries(query: Program): void {
  const byOperator = (name: string, description: string): Program =>
    query
      .command(name)
      .description(description)
      .requiredOption("--operator <address|name>", "the pool's operator");
  const byPosition = (name: string, description: string): Program =>
    byOperator(name, description).requiredOption("--owner <address|name>", "whose it is");

  ask(byPosition("deposit", "A deposit in a pool."), async (network, flags: Position) => {
    const deposit = await network.queries.deposit(positionOf(network, flags));
    const { balance, autoStakeRewards } = found(
      deposit,
      `deposit of ${flags.owner} with ${flags.operator}`,
    );
    return recordReport({ balance, auto_stake_rewards: autoStakeRewards });
  });

  ask(byPosition("stake", "A stake in a pool."), async (network, flags: Position) => {
    const stake = await network.queries.stake(positionOf(network, flags));
    return recordReport(found(stake, `stake of ${flags.owner} with ${flags.operator}`));
  });

  const pool = byOperator("pool", "A pool.").option("--with-stakes", "list its delegated stakes");
  ask(
    pool,
    async (
      network,
      { operator, withStakes = false }: { operator: string; withStakes?: boolean },
    ) => {
      const answer = await network.queries.pool(
        requireAddress(network, operator, "--operator"),
        withStakes,
      );
      const { kind, pool } = found(answer, `pool of ${operator}`);
      return recordReport({ [kind]: poolRecord(pool, withStakes) });
    },
  );

  const validators = query.command("validators").description("The validators of an epoch.");
  for (const name of ["previous", "current", "next"] as const) {
    const command = validators
      .command(name)
      .description(`The validators of the ${name} epoch.`)
      .option("--with-delegator", "list their delegated stakes");
    ask(command, async ({ queries }, { withDelegator = false }: { withDelegator?: boolean }) => {
      const set = await queries.validators(name, withDelegator);
      const { kind, pools } = found(set, `${name} validator set in this epoch`);
      return recordReport({ [kind]: pools.map((each) => poolRecord(each, withDelegator)) });
    });
  }
}
