import { addNetworkFlags } from "../network.js";
import type { Program } from "../program.js";
import { defineAccountQueries } from "../query/accounts.js";
import { defineBlockQueries } from "../query/blocks.js";
import { defineStakingQueries } from "../query/staking.js";

export function define(query: Program): void {
  query.description("Look up accounts, blocks, transactions and stakes.");
  addNetworkFlags(query);
  defineAccountQueries(query);
  defineBlockQueries(query);
  defineStakingQueries(query);
}
