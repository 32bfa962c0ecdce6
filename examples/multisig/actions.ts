import { Address } from "pchain-as/assembly";

/** What a proposal does. It is an enum with data: the variant's byte, then its fields. */
@borsh
export abstract class Action {}

@variant(0)
export class Pay extends Action {
  to: Address = new Address();
  amount: u64 = 0;
}

/** Calls another contract, which sees the wallet as its caller. */
@variant(1)
export class Call extends Action {
  target: Address = new Address();
  method: string = "";
  /** The Borsh of each argument. */
  args: Uint8Array[] = [];
  amount: u64 = 0;
}

/** Replaces both at once, so that the threshold is never out of the owners' reach. */
@variant(2)
export class ChangeOwners extends Action {
  owners: Address[] = [];
  threshold: u8 = 0;
}
