import { Address } from "pchain-as/assembly";
import { Action } from "./actions";

@event
export class OwnersChanged {
  constructor(
    public owners: Address[],
    public threshold: u8,
  ) {}
}

@event
export class Deposited {
  constructor(
    public from: Address,
    public amount: u64,
  ) {}
}

@event
export class Proposed {
  constructor(
    public id: u64,
    public action: Action,
  ) {}
}

@event
export class Approved {
  constructor(
    public id: u64,
    public owner: Address,
  ) {}
}

@event
export class Revoked {
  constructor(
    public id: u64,
    public owner: Address,
  ) {}
}

@event
export class Executed {
  constructor(public id: u64) {}
}
