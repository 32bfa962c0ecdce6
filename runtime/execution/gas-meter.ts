// Gas is counted in two places: for the command as a whole, and in the allowance of the running
// contract, which is what stops it.
//
// V2 charges a contract's use of the state to its allowance alone, so a refund there never takes one
// operation below zero. V1 books the true cost, refunds and all, to the command. It takes a rough
// figure from the allowance too, and gives that back when the contract ends.
import type { Protocol } from "../protocol/transaction.js";
import type { GasCategory, Observer } from "./observer.js";

/** The gas of one running contract. */
export class Allowance {
  /** V1: how much was taken for costs that are booked to the command. */
  private booked = 0;
  left: number;

  constructor(private readonly granted: number) {
    this.left = granted;
  }

  /** Stops at zero: it is the contract's next instruction that fails. */
  take(amount: number, isBooked = false): void {
    this.left = Math.max(0, this.left - amount);
    if (isBooked) this.booked += amount;
  }

  /** What the caller must pay when the contract has ended. */
  get used(): number {
    return Math.max(0, this.granted - this.left - this.booked);
  }
}

export class GasMeter {
  /** The allowance of the contract that is running, if one is. */
  allowance: Allowance | undefined;
  /** The inclusion cost and the commands that have ended. */
  settled = 0;
  /** This command's costs, less its refunds. */
  private net = 0;
  /** V1: this command's contract code, which no refund reduces. */
  private executed = 0;
  /** What the observer has been told about this command. */
  private reported = 0;

  constructor(
    private readonly protocol: Protocol,
    readonly limit: number,
    private readonly observer: Observer | undefined,
  ) {}

  /** Negative once the limit is passed. */
  get left(): number {
    return this.limit - this.settled - this.executed - Math.max(0, this.net);
  }

  /** A cost of the state or the receipt. V1 keeps `unseen` out of the contract's allowance. */
  charge(category: GasCategory, cost: number, unseen = 0): void {
    const { allowance } = this;
    if (allowance && this.protocol === "v2")
      return this.spend(category, Math.max(0, cost + unseen));
    this.net += cost + unseen;
    allowance?.take(Math.max(0, cost), true);
    this.report(category, cost + unseen);
  }

  /** Work that the host does for the running contract. */
  spend(category: GasCategory, cost: number): void {
    this.allowance!.take(cost);
    this.report(category, cost);
  }

  /** Charges whoever called the contract that has just ended. */
  chargeRun(used: number): void {
    if (this.allowance) this.allowance.take(used);
    else if (this.protocol === "v1") this.executed += used;
    else this.net += used;
  }

  report(category: GasCategory, amount: number): void {
    if (!this.observer || amount === 0) return;
    this.reported += amount;
    this.observer.gas?.(category, amount);
  }

  /** Ends a command, or the inclusion, and returns its gas. */
  settle(): number {
    const used = this.limit - this.settled - Math.max(0, this.left);
    this.report("adjustment", used - this.reported);
    this.settled += used;
    this.net = this.executed = this.reported = 0;
    return used;
  }
}
