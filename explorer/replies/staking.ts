import { readDeposit, readEpoch, readPool, readStake } from "../../runtime/chain/staking.js";
import { readValidators } from "../../runtime/chain/staking.js";
import { Refusal } from "../../runtime/devnet/http.js";
import { type Address, addressToBytes } from "../../runtime/protocol/address.js";
import { concatBytes, toBase64url } from "../../runtime/protocol/bytes.js";
import { NETWORK_ADDRESS, type Pool } from "../../runtime/state/network-account.js";
import type { DepositRow, PoolDetail, PoolRow, Staking } from "../api.js";
import { pageOf, type Query } from "../query.js";
import type { Scene } from "../scene.js";
import { entriesUnder } from "./storage.js";

/** The first byte of the network account's keys of deposits. The operator and the owner follow. */
const DEPOSITS = 4;
const MAX_DEPOSITS = 100;

type Validators = Record<"current" | "next", Set<Address>>;

function validatorsOf({ state }: Scene): Validators {
  const operators = (set: keyof Validators): Set<Address> =>
    new Set(readValidators(state, set).map(({ operator }) => operator));
  return { current: operators("current"), next: operators("next") };
}

/** Also of pools that have been deleted, since deposits outlive them. */
function operatorsOf(scene: Scene, { current, next } = validatorsOf(scene)): Address[] {
  return [...new Set([...current, ...next, ...scene.index.operators.keys()])];
}

function poolRow(scene: Scene, found: Pool, { current, next }: Validators): PoolRow {
  const { operator, power, commissionRate, operatorStake, delegatedStakes } = found;
  return {
    operator: scene.ref(operator),
    power: String(power),
    commission: commissionRate,
    stakes: delegatedStakes.length + (operatorStake ? 1 : 0),
    isValidator: current.has(operator),
    isNext: next.has(operator),
  };
}

function depositRow(scene: Scene, operator: Address, owner: Address): DepositRow {
  const deposit = readDeposit(scene.state, operator, owner);
  return {
    operator: scene.ref(operator),
    owner: scene.ref(owner),
    balance: deposit?.balance.toString(),
    stake: readStake(scene.state, operator, owner)?.power.toString(),
    autoStakes: deposit?.autoStakeRewards ?? false,
  };
}

export function depositsOf(scene: Scene, owner: Address): DepositRow[] {
  return operatorsOf(scene)
    .filter((operator) => readDeposit(scene.state, operator, owner))
    .slice(0, MAX_DEPOSITS)
    .map((operator) => depositRow(scene, operator, owner));
}

export function staking(scene: Scene, query: Query): Staking {
  const validators = validatorsOf(scene);
  const pools = operatorsOf(scene, validators)
    .flatMap((operator) => readPool(scene.state, operator) ?? [])
    .sort((a, b) => Number(b.power - a.power));
  const rowAt = (at: number): PoolRow => poolRow(scene, pools[at]!, validators);
  const epoch = String(readEpoch(scene.state));
  return { epoch, pools: pageOf(pools.length, query.number("from"), rowAt) };
}

/** Its stakes, strongest first, and then the deposits that are not staked. */
export function pool(scene: Scene, query: Query): PoolDetail {
  const operator = query.id("address");
  const found = readPool(scene.state, operator);
  if (!found) throw new Refusal(404, "This account operates no pool.");
  const stakes = [...found.delegatedStakes, ...(found.operatorStake ? [found.operatorStake] : [])];
  const owners = new Set(
    stakes.sort((a, b) => Number(b.power - a.power)).map(({ owner }) => owner),
  );
  const prefix = concatBytes([Uint8Array.of(DEPOSITS), addressToBytes(operator)]);
  for (const [rest] of entriesUnder(scene.state, NETWORK_ADDRESS, prefix)) {
    owners.add(toBase64url(rest.subarray(0, 32)));
  }
  const list = [...owners];
  const rowAt = (at: number): DepositRow => depositRow(scene, operator, list[at]!);
  const deposits = pageOf(list.length, query.number("from"), rowAt);
  return { ...poolRow(scene, found, validatorsOf(scene)), deposits };
}
