// The standard asks for no logs. These are for whoever watches the contract.
import { Address } from "pchain-as/assembly";

@event
export class LockedUp {
  constructor(
    public token_owner: Address,
    public amount: u64,
  ) {}
}

@event
export class Claimed {
  constructor(public amount: u64) {}
}

@event
export class Deposited {
  constructor(
    public operator: Address,
    public amount: u64,
  ) {}
}

/** The network decides how much comes back after the call has ended, so no event can tell. */
@event
export class WithdrawalRequested {
  constructor(
    public operator: Address,
    public max_amount: u64,
  ) {}
}
