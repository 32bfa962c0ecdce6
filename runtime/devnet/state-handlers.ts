// How a node answers the RPCs that read the world state.
import * as staking from "../chain/staking.js";
import { MAX_KEY_BYTES } from "../execution/ledger.js";
import { type Address, addressToBytes } from "../protocol/address.js";
import { compareBytes, concatBytes, fromUtf8 } from "../protocol/bytes.js";
import type { Hash } from "../protocol/hash.js";
import type { OutcomeV2 } from "../protocol/receipt.js";
import type { Protocol } from "../protocol/transaction.js";
import type * as m from "../rpc/messages.js";
import type { WorldState } from "../state/world-state.js";
import type { DevelopmentNode } from "./development-node.js";

export type Handlers<Names extends m.RpcName> = {
  [Name in Names]: (
    node: DevelopmentNode,
    request: m.Requests[Name],
    route: Protocol,
    latest: { hash: Hash; state: WorldState },
  ) => m.Reply<Name>;
};

/** A reply's map lists each key once, in order, however the request listed them. */
function asSet<T>(items: T[], bytesOf: (item: T) => Uint8Array): T[] {
  return items
    .map((item) => ({ item, bytes: bytesOf(item) }))
    .sort((a, b) => compareBytes(a.bytes, b.bytes))
    .filter(({ bytes }, at, all) => !all[at + 1] || compareBytes(bytes, all[at + 1]!.bytes) !== 0)
    .map(({ item }) => item);
}

function positionBytes({ operator, owner }: m.Position): Uint8Array {
  return concatBytes([addressToBytes(operator), addressToBytes(owner)]);
}

function readAccount(state: WorldState, address: Address, withContract: boolean): m.AccountState {
  return {
    kind: withContract ? "WithContract" : "WithoutContract",
    nonce: state.nonce(address),
    balance: state.balance(address),
    contract: withContract ? state.code(address) : undefined,
    cbiVersion: state.cbiVersion(address),
    storageHash: state.storageHash(address),
  };
}

function readTuples(state: WorldState, address: Address, keys: Uint8Array[]): m.StorageTuple[] {
  state.prefetch(address, keys);
  return asSet(keys, (key) => key).flatMap((key) => {
    const value = state.storage(address, key);
    return value ? [{ key, value }] : [];
  });
}

const NOT_TEXT: OutcomeV2 = {
  kind: "Call",
  exitCode: "Failed",
  gasUsed: 0n,
  returnValue: new Uint8Array(),
  logs: [],
  error: "The method's name is not UTF-8.",
};

type StateRpc = "state" | "validator_sets" | "pools" | "deposits" | "stakes" | "view";

export const stateHandlers: Handlers<StateRpc> = {
  state(_node, { accounts, includeContract, storageKeys }, route, { state, hash: blockHash }) {
    const isTooLong = storageKeys.some(({ keys }) => keys.some((it) => it.length > MAX_KEY_BYTES));
    if (isTooLong && route === "v2") return { result: { kind: "KeyTooLong" } };
    const snapshot: m.StateSnapshot = {
      accounts: asSet(accounts, addressToBytes).map((address) => ({
        address,
        account: readAccount(state, address, includeContract),
      })),
      storage: asSet(storageKeys, ({ address }) => addressToBytes(address)).map(
        ({ address, keys }) => ({ address, tuples: readTuples(state, address, keys) }),
      ),
      blockHash,
    };
    return { result: { kind: "Ok", ...snapshot } };
  },

  validator_sets(_node, request, _route, { state, hash: blockHash }) {
    const read = (name: staking.ValidatorSetName): m.ValidatorSet | undefined => {
      const { isWanted, withDelegators } = request[name];
      const kind = withDelegators ? "WithDelegators" : "WithoutDelegators";
      return isWanted ? { kind, pools: staking.readValidators(state, name) } : undefined;
    };
    const set = staking.readEpoch(state) > 0n ? read("previous") : undefined;
    const previous = request.previous.isWanted ? { set } : undefined;
    return { previous, current: read("current"), next: read("next"), blockHash };
  },

  pools(_node, { operators, includeStakes }, _route, { state, hash: blockHash }) {
    const kind = includeStakes ? "WithStakes" : "WithoutStakes";
    const pools = asSet(operators, addressToBytes).map((operator) => {
      const pool = staking.readPool(state, operator);
      return { operator, answer: pool && ({ kind, pool } as const) };
    });
    return { pools, blockHash };
  },

  deposits(_node, { positions }, _route, { state, hash: blockHash }) {
    const deposits = asSet(positions, positionBytes).map(({ operator, owner }) => ({
      operator,
      owner,
      deposit: staking.readDeposit(state, operator, owner),
    }));
    return { deposits, blockHash };
  },

  stakes(_node, { positions }, _route, { state, hash: blockHash }) {
    const stakes = asSet(positions, positionBytes).map(({ operator, owner }) => ({
      operator,
      owner,
      stake: staking.readStake(state, operator, owner),
    }));
    return { stakes, blockHash };
  },

  view(node, request, route) {
    const method = fromUtf8(request.method);
    const value = method === undefined ? NOT_TEXT : node.view({ ...request, method });
    // A V2 view's outcome fits the V1 form too.
    return {
      outcome: { protocol: route === "v1" ? "v1" : node.protocol, value },
      reason: value.error,
    };
  },
};
