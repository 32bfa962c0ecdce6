// Pools, deposits and validator sets, in the layout that the network gives them in the storage of
// the account with address zero. Contracts read these keys, and gas depends on their lengths.
import { type Address, addressToBytes } from "../protocol/address.js";
import { compareBytes } from "../protocol/bytes.js";
import * as c from "../protocol/codec.js";
import { EPOCH_KEY, NETWORK_ADDRESS, type Stake, stakeCodec } from "../protocol/staking.js";
import { IndexHeap, IndexMap, type RankedType } from "./index-map.js";
import { type NetworkStorage, Place, Slot } from "./slot.js";
import type { WorldState } from "./world-state.js";

export { NETWORK_ADDRESS, type Stake };

const MAX_VALIDATORS = 64;
const MAX_STAKES_PER_POOL = 128;

export interface Pool {
  operator: Address;
  commissionRate: number;
  power: bigint;
  operatorStake?: Stake;
  delegatedStakes: Stake[];
}

export interface PoolPower {
  operator: Address;
  power: bigint;
}

const STAKES: RankedType<Stake> = {
  codec: stakeCodec,
  capacity: MAX_STAKES_PER_POOL,
  keyOf: (stake) => stake.owner,
  compare: (a, b) => Number(a.power - b.power),
};

/** The operator is stored as a list of bytes, with its length. */
const listedAddress: c.Codec<Address> = {
  read: (reader) => c.deserialize(c.address, reader.bytes()),
  write: (writer, operator) => writer.bytes(addressToBytes(operator)),
};

const CANDIDATES: RankedType<PoolPower> = {
  codec: c.struct<PoolPower>({ operator: listedAddress, power: c.u64 }),
  capacity: MAX_VALIDATORS,
  keyOf: (pool) => pool.operator,
  compare: (a, b) =>
    Number(a.power - b.power) ||
    compareBytes(addressToBytes(a.operator), addressToBytes(b.operator)),
};

export class PoolRecord {
  readonly operator: Slot<Address>;
  readonly power: Slot<bigint>;
  readonly commissionRate: Slot<number>;
  readonly operatorStake: Slot<Stake | undefined>;
  readonly delegatedStakes: IndexHeap<Stake>;

  constructor(
    place: Place,
    readonly address: Address,
  ) {
    this.operator = new Slot(place.at(0), c.address);
    this.power = new Slot(place.at(1), c.u64);
    this.commissionRate = new Slot(place.at(2), c.u8);
    this.operatorStake = new Slot(place.at(3), c.option(stakeCodec));
    this.delegatedStakes = new IndexHeap(place.at(4), STAKES);
  }

  exists(): boolean {
    return this.operator.exists();
  }

  stakeOf(owner: Address): Stake | undefined {
    return owner === this.address ? this.operatorStake.get() : this.delegatedStakes.find(owner);
  }

  read(): Pool {
    return {
      operator: this.operator.require(),
      commissionRate: this.commissionRate.require(),
      power: this.power.require(),
      operatorStake: this.operatorStake.get(),
      delegatedStakes: this.delegatedStakes.all(),
    };
  }

  /** Writes all but the delegated stakes. */
  write(pool: Omit<Pool, "delegatedStakes">): void {
    this.operator.set(pool.operator);
    this.power.set(pool.power);
    this.commissionRate.set(pool.commissionRate);
    this.operatorStake.set(pool.operatorStake);
  }

  delete(): void {
    for (const slot of [this.operator, this.power, this.commissionRate, this.operatorStake]) {
      slot.delete();
    }
    this.delegatedStakes.clear();
  }
}

export interface DepositRecord {
  /** A deposit exists when this does. */
  balance: Slot<bigint>;
  autoStakeRewards: Slot<boolean>;
}

/** The pools of one epoch, as they were when it began. */
export class ValidatorSet {
  readonly operators: IndexMap<Address>;

  constructor(private readonly place: Place) {
    const type = { codec: c.address, capacity: MAX_VALIDATORS, keyOf: (key: Address) => key };
    this.operators = new IndexMap(place, type);
  }

  pool(operator: Address): PoolRecord | undefined {
    return this.operators.find(operator) === undefined ? undefined : this.record(operator);
  }

  all(): Pool[] {
    return this.operators.all().map((operator) => this.record(operator).read());
  }

  /** Like the network, this leaves the index entries of former members behind. */
  replace(pools: readonly Pool[]): void {
    for (const operator of this.operators.all()) this.record(operator).delete();
    this.operators.fill(pools.map((pool) => pool.operator));
    for (const pool of pools) {
      const record = this.record(pool.operator);
      record.write(pool);
      record.delegatedStakes.fill(pool.delegatedStakes);
    }
  }

  record(operator: Address): PoolRecord {
    return new PoolRecord(this.place.at(3, addressToBytes(operator)), operator);
  }
}

export class NetworkAccount {
  readonly previousValidators: ValidatorSet;
  readonly validators: ValidatorSet;
  /** The strongest pools: the validators of the next epoch. */
  readonly nextValidators: IndexHeap<PoolPower>;
  readonly epoch: Slot<bigint>;
  private readonly root: Place;

  constructor(storage: NetworkStorage) {
    this.root = new Place(storage);
    this.previousValidators = new ValidatorSet(this.root.at(0));
    this.validators = new ValidatorSet(this.root.at(1));
    this.nextValidators = new IndexHeap(this.root.at(2), CANDIDATES);
    this.epoch = new Slot(new Place(storage, EPOCH_KEY), c.u64);
  }

  /** The network account of `state`, free of gas. */
  static of(state: WorldState): NetworkAccount {
    return new NetworkAccount({
      get: (key) => state.storage(NETWORK_ADDRESS, key),
      has: (key) => state.storage(NETWORK_ADDRESS, key) !== undefined,
      set: (key, value) => state.setStorage(NETWORK_ADDRESS, key, value),
    });
  }

  pool(operator: Address): PoolRecord {
    return new PoolRecord(this.root.at(3, addressToBytes(operator)), operator);
  }

  deposit(operator: Address, owner: Address): DepositRecord {
    const place = this.root.at(4, addressToBytes(operator), addressToBytes(owner));
    return {
      balance: new Slot(place.at(0), c.u64),
      autoStakeRewards: new Slot(place.at(1), c.bool),
    };
  }
}
