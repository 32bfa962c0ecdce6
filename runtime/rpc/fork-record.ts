// All that a fork has read of its origin. Nothing in it ever changes or is forgotten.
import type { Address } from "../protocol/address.js";
import type { BlockHeader } from "../protocol/block.js";
import { toHex } from "../protocol/bytes.js";
import type { Protocol } from "../protocol/transaction.js";
import { NETWORK_ADDRESS } from "../state/network-account.js";
import type { OriginAccount } from "../state/origin.js";
import { RpcError } from "./errors.js";
import type { StateSnapshot } from "./messages.js";
import type { Wanted } from "./origin-reader.js";

export interface RecordedAccount extends OriginAccount {
  /** By the key in hex; null where the origin has none. Undefined if it has no storage at all. */
  storage?: Map<string, Uint8Array | null>;
}

export class ForkRecord {
  readonly accounts = new Map<Address, RecordedAccount>();
  /** Whether anything was read as of another block than `header`. */
  hasMoved = false;

  constructor(
    readonly protocol: Protocol,
    readonly header: BlockHeader,
  ) {}

  /** The accounts whose keys are wanted must be here already. */
  add(wanted: Wanted, snapshot: StateSnapshot): void {
    refuseMismatch(wanted, snapshot);
    for (const { address, account } of snapshot.accounts) {
      const { nonce, balance, contract: code, cbiVersion = 0, storageHash } = account;
      // Only a contract and the network write storage, so that much is not left to a node's word.
      const mayStore = storageHash !== undefined || code || address === NETWORK_ADDRESS;
      const storage = mayStore ? new Map() : undefined;
      this.accounts.set(address, { nonce, balance, code, cbiVersion: code && cbiVersion, storage });
    }
    for (const { address, keys } of wanted.storageKeys) {
      for (const key of keys) this.accounts.get(address)!.storage!.set(toHex(key), null);
    }
    for (const { address, tuples } of snapshot.storage) {
      for (const { key, value } of tuples) {
        if (value.length > 0) this.accounts.get(address)!.storage!.set(toHex(key), value);
      }
    }
    this.hasMoved ||= snapshot.blockHash !== this.header.hash;
  }

  /** Takes over what only `other`, a record from the same block, has read. */
  absorb(other: ForkRecord): void {
    for (const [address, theirs] of other.accounts) {
      const ours = this.accounts.get(address);
      if (!ours) this.accounts.set(address, { ...theirs, storage: copyOf(theirs.storage) });
      else if (ours.storage) {
        for (const [key, value] of theirs.storage ?? []) {
          if (!ours.storage.has(key)) ours.storage.set(key, value);
        }
      }
    }
    this.hasMoved ||= other.hasMoved;
  }
}

function copyOf(storage: RecordedAccount["storage"]): RecordedAccount["storage"] {
  return storage && new Map(storage);
}

/** An absent key is left out of a reply, so the reply to another request would pass for absence. */
function refuseMismatch(wanted: Wanted, { accounts, storage }: StateSnapshot): void {
  const given = accounts.flatMap(({ address, account }) =>
    account.kind === "WithContract" ? address : [],
  );
  const asked = new Set(
    wanted.storageKeys.flatMap(({ address, keys }) => keys.map((key) => address + toHex(key))),
  );
  const fits =
    given.sort().join() === wanted.accounts.toSorted().join() &&
    storage.every(({ address, tuples }) =>
      tuples.every(({ key }) => asked.has(address + toHex(key))),
    );
  if (!fits) throw new RpcError("The node answered with other state than was asked for.");
}
