// A full validator set is tens of thousands of keys, and a fork that asked for them one by one
// would take an hour. This reads them level by level, with one request for each thousand.
import { toHex } from "../protocol/bytes.js";
import type { ValidatorSetName } from "../protocol/staking.js";
import type { IndexMap } from "./index-map.js";
import { NETWORK_ADDRESS, NetworkAccount, type PoolRecord } from "./network-account.js";
import type { WorldState } from "./world-state.js";

const NOT_YET = Symbol("not fetched yet");

class Reader {
  readonly network: NetworkAccount;
  private readonly asked = new Set<string>();
  private readonly missing = new Map<string, Uint8Array>();

  constructor(private readonly state: WorldState) {
    const get = (key: Uint8Array): Uint8Array | undefined => {
      const name = toHex(key);
      if (this.asked.has(name)) return state.storage(NETWORK_ADDRESS, key);
      this.missing.set(name, key);
      throw NOT_YET;
    };
    this.network = new NetworkAccount({ get, has: (key) => Boolean(get(key)), set() {} });
  }

  /** Runs each read up to a key that it lacks, fetches those keys together, and goes on. */
  together<T>(items: T[], read: (item: T) => unknown): void {
    for (let waiting = items; waiting.length > 0; this.missing.clear()) {
      waiting = waiting.filter((item) => {
        try {
          read(item);
          return false;
        } catch (error) {
          if (error !== NOT_YET) throw error;
          return true;
        }
      });
      this.state.prefetch(NETWORK_ADDRESS, [...this.missing.values()]);
      for (const name of this.missing.keys()) this.asked.add(name);
    }
  }

  lists(lists: IndexMap<unknown>[]): void {
    this.together(lists, (list) => list.length());
    const items = lists.flatMap((list) =>
      Array.from({ length: list.length() }, (_, index) => () => list.at(index)),
    );
    this.together(items, (read) => read());
  }

  pools(pools: PoolRecord[]): void {
    const slots = pools.flatMap((it) => [
      it.operator,
      it.power,
      it.commissionRate,
      it.operatorStake,
    ]);
    this.together(slots, (slot) => slot.exists());
    this.lists(pools.map((pool) => pool.delegatedStakes));
  }

  set(name: ValidatorSetName): void {
    const { network } = this;
    if (name === "next") {
      this.lists([network.nextValidators]);
      return this.pools(network.nextValidators.all().map(({ operator }) => network.pool(operator)));
    }
    const set = name === "current" ? network.validators : network.previousValidators;
    this.lists([set.operators]);
    this.pools(set.operators.all().map((operator) => set.record(operator)));
  }

  /** The deposits and stakes to which the current validators' rewards go. */
  earners(): void {
    const { network } = this;
    const validators = network.validators.all();
    this.pools(validators.map(({ operator }) => network.pool(operator)));
    const reads = validators.flatMap(({ operator, delegatedStakes }) =>
      [operator, ...delegatedStakes.map(({ owner }) => owner)].flatMap((owner) => {
        const { balance, autoStakeRewards } = network.deposit(operator, owner);
        return [
          () => balance.exists(),
          () => autoStakeRewards.exists(),
          () => network.pool(operator).stakeOf(owner),
        ];
      }),
    );
    this.together(reads, (read) => read());
  }
}

export function readSetAhead(state: WorldState, name: ValidatorSetName): void {
  if (state.canPrefetch) new Reader(state).set(name);
}

/** All that the end of an epoch reads, but for a few places in the heap of pools. */
export function readEpochAhead(state: WorldState): void {
  if (!state.canPrefetch) return;
  const reader = new Reader(state);
  for (const name of ["previous", "current", "next"] as const) reader.set(name);
  reader.earners();
}
