// Pools, and the deposits and stakes in them.
import { readDeposit, readEpoch, readPool, readStake } from "../../runtime/chain/staking.js";
import { Refusal } from "../../runtime/devnet/http.js";
import { type Address, addressToBytes } from "../../runtime/protocol/address.js";
import { concatBytes, toBase64url } from "../../runtime/protocol/bytes.js";
import { NETWORK_ADDRESS, NetworkAccount } from "../../runtime/state/network-account.js";
import { readSetAhead } from "../../runtime/state/read-ahead.js";
import type { DepositRow, Page, PoolDetail, PoolRow, Staking } from "../api.js";
import { pageOf, type Query } from "../query.js";
import type { Scene } from "../scene.js";
import { entriesUnder } from "./storage.js";

/** The first byte of the network account's keys of deposits. The operator and the owner follow. */
const DEPOSITS = 4;

/** The strongest first. Those whose pools are deleted are among them, as deposits outlive pools. */
function operatorsOf({ state, index }: Scene): Address[] {
  readSetAhead(state, "next");
  const { nextValidators, validators } = NetworkAccount.of(state);
  const next = nextValidators.all().sort((a, b) => Number(b.power - a.power));
  const others = [...validators.operators.all(), ...index.operators.keys()];
  return [...new Set([...next.map(({ operator }) => operator), ...others])];
}

export function hasPool({ state }: Scene, operator: Address): boolean {
  return NetworkAccount.of(state).pool(operator).exists();
}

function poolRow(scene: Scene, operator: Address): PoolRow {
  const network = NetworkAccount.of(scene.state);
  const { power, commissionRate, operatorStake, delegatedStakes } = network.pool(operator);
  return {
    operator: scene.ref(operator),
    power: String(power.require()),
    commission: commissionRate.require(),
    stakes: delegatedStakes.length() + (operatorStake.get() ? 1 : 0),
    isValidator: network.validators.pool(operator) !== undefined,
    isNext: network.nextValidators.find(operator) !== undefined,
  };
}

function depositRow(scene: Scene, operator: Address, owner: Address): DepositRow {
  const deposit = readDeposit(scene.state, operator, owner);
  return {
    operator: scene.ref(operator),
    owner: scene.ref(owner),
    balance: String(deposit?.balance ?? 0),
    stake: String(readStake(scene.state, operator, owner)?.power ?? 0),
    autoStakes: deposit?.autoStakeRewards ?? false,
  };
}

/** Those of one owner. */
export function deposits(scene: Scene, query: Query): Page<DepositRow> {
  const owner = query.id("address");
  const list = operatorsOf(scene).filter((operator) => readDeposit(scene.state, operator, owner));
  return pageOf(list.length, query.number("from"), (at) => depositRow(scene, list[at]!, owner));
}

export function staking(scene: Scene, query: Query): Staking {
  const list = operatorsOf(scene).filter((operator) => hasPool(scene, operator));
  const pools = pageOf(list.length, query.number("from"), (at) => poolRow(scene, list[at]!));
  return { epoch: String(readEpoch(scene.state)), pools };
}

/** Its stakes, strongest first, and then the deposits that are not staked. */
export function pool(scene: Scene, query: Query): PoolDetail {
  const operator = query.id("address");
  const found = readPool(scene.state, operator);
  if (!found) throw new Refusal(404, "This account operates no pool.");
  const stakes = found.delegatedStakes.concat(found.operatorStake ?? []);
  const owners = new Set(
    stakes.sort((a, b) => Number(b.power - a.power)).map(({ owner }) => owner),
  );
  const prefix = concatBytes([Uint8Array.of(DEPOSITS), addressToBytes(operator)]);
  for (const [rest] of entriesUnder(scene.state, NETWORK_ADDRESS, prefix)) {
    owners.add(toBase64url(rest.subarray(0, 32)));
  }
  const list = [...owners];
  const rowAt = (at: number): DepositRow => depositRow(scene, operator, list[at]!);
  return {
    ...poolRow(scene, operator),
    deposits: pageOf(list.length, query.number("from"), rowAt),
  };
}
