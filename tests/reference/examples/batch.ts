import { Address, callUntyped } from "pchain-as/assembly";

/** Makes several calls in one command, so that none sees what an earlier one deferred. */
@contract
export class Batch {
  @call
  run(target: Address, methods: string[], args: Uint8Array[][]): void {
    for (let index = 0; index < methods.length; index++) {
      callUntyped(target, methods[index], args[index]);
    }
  }
}
