import { Address, callUntyped, ExternalContract, transfer } from "pchain-as/assembly";

const PONY = Address.fromString("-jUt6jrEfMRD1JM9n6_yAASl2cwsc4tg1Bqp07gvQpU");

/** The methods of the other contract that this one needs. */
@useContract("-jUt6jrEfMRD1JM9n6_yAASl2cwsc4tg1Bqp07gvQpU")
declare class MyLittlePony extends ExternalContract {
  grow_up(): void;
}

/** Calls another contract, with and without types, and sends it Grays. */
@contract
export class ContractProxy {
  @call
  grow_up(): void {
    new MyLittlePony().grow_up();
  }

  @call
  grow_up_2(): void {
    callUntyped(PONY, "grow_up");
  }

  @call
  send_tokens(value: u64): void {
    transfer(PONY, value);
  }
}
