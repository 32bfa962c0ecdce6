import type { ExecutionOptions } from "../../../runtime/execution/context.js";
import type { Protocol } from "../../../runtime/protocol/transaction.js";
import { Random } from "../random.js";
import { type Exchange, type Scenario, Session } from "../session.js";
import { accounts, tries } from "./accounts.js";
import { extremes } from "./extremes.js";
import { generatedModules } from "./generated-modules.js";
import { gasSweeps, hostCalls } from "./host-calls.js";
import { damagedModules, oddModules } from "./odd-modules.js";
import { signatures } from "./signatures.js";
import { crowdedStaking, staking } from "./staking.js";

export const SCENARIOS: Record<string, Scenario> = {
  accounts,
  tries,
  staking,
  crowdedStaking,
  hostCalls,
  gasSweeps,
  signatures,
  generatedModules,
  oddModules,
  damagedModules,
  extremes,
};

/** With the default seed and size, this is the slice that is recorded. */
export function play(
  scenario: Scenario,
  protocol: Protocol,
  options: ExecutionOptions,
  { seed = 1, size = 1 } = {},
): Exchange[] {
  const session = new Session(protocol, options);
  scenario(session, new Random(seed), size);
  return session.exchanges;
}
