import { Address } from "./address";

/** The base of a `@useContract` class. It shows editors the members that the compiler adds. */
export declare class ExternalContract {
  /** @param address May be left out when the decorator names one. */
  constructor(address?: Address);

  /** A client for the same contract that sends `amount` Grays with each call. */
  withAmount(amount: u64): this;
}
