import { raiseStake } from "../execution/stakes.js";
import type { Address } from "../protocol/address.js";
import type { Protocol } from "../protocol/transaction.js";
import { GRAYS_PER_XPLL } from "../protocol/xpll.js";
import { NetworkAccount } from "../state/network-account.js";
import { WorldState } from "../state/world-state.js";
import { FUNDED_NAMES, resolveAccount, TREASURY_NAME, VALIDATOR_NAME } from "./addresses.js";

export { MIN_BASE_FEE } from "./base-fee.js";

const ACCOUNT_BALANCE = 100_000_000n * GRAYS_PER_XPLL;
const VALIDATOR_STAKE = 1_000_000n * GRAYS_PER_XPLL;

/** The network's epoch of a day. */
export const BLOCKS_PER_EPOCH = 8640;

export const CHAIN_ID = 0n;

/** The operator of the one pool that a development chain starts with. */
export function genesisValidator(): Address {
  return resolveAccount(VALIDATOR_NAME);
}

export function treasury(): Address {
  return resolveAccount(TREASURY_NAME);
}

/** Epoch 0 of a development chain: funded accounts, and one validator that has staked. */
export function genesisState(protocol: Protocol): WorldState {
  const state = WorldState.empty(protocol);
  const operator = genesisValidator();
  for (const name of FUNDED_NAMES) state.setBalance(resolveAccount(name), ACCOUNT_BALANCE);
  state.setBalance(operator, ACCOUNT_BALANCE);

  const network = NetworkAccount.of(state);
  const pool = network.pool(operator);
  pool.write({ operator, commissionRate: 0, power: 0n });
  const deposit = network.deposit(operator, operator);
  deposit.balance.set(VALIDATOR_STAKE);
  deposit.autoStakeRewards.set(false);
  raiseStake(network, { pool, poolPower: 0n, owner: operator, stake: undefined }, VALIDATOR_STAKE);
  network.validators.replace([pool.read()]);
  return state;
}
