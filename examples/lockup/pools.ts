// The network keeps pools and deposits in its own account, which any contract can read. The Borsh of
// each class here is one of its keys.
import { Address, deserialize, serialize, storage, transaction } from "pchain-as/assembly";

const POOLS: u8 = 3;
const OPERATOR_FIELD: u8 = 0;
const DEPOSITS: u8 = 4;
const BALANCE_FIELD: u8 = 0;

@borsh
class PoolKey {
  constructor(
    public table: u8,
    public operator: Address,
    public field: u8,
  ) {}
}

@borsh
class DepositKey {
  constructor(
    public table: u8,
    public operator: Address,
    public owner: Address,
    public field: u8,
  ) {}
}

export function hasPool(operator: Address): bool {
  return storage.getNetworkState(serialize(new PoolKey(POOLS, operator, OPERATOR_FIELD))) !== null;
}

/** The Grays that this contract has in the pool of `operator`, rewards included. */
export function depositWith(operator: Address): u64 {
  const key = new DepositKey(DEPOSITS, operator, transaction.currentAccount(), BALANCE_FIELD);
  const balance = storage.getNetworkState(serialize(key));
  return balance ? deserialize<u64>(balance) : 0;
}
