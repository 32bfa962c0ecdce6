// What one worker knows of the tests that it is running. vitest/setup.ts moves it along.
import type { Chain, Snapshot } from "../runtime/chain/chain.js";
import { GasTally } from "./gas/tally.js";

class Session {
  /** Whether every call prints its trace. */
  isTracing = false;
  /** The gas used since it was last collected. */
  gas = new GasTally();
  /** Whether values were drawn at random since then, so that the gas will not repeat. */
  isRandom = false;
  /** The chains that the file's tests share, and their state before those that are running. */
  private readonly shared = new Map<Chain, Snapshot | undefined>();
  private running = 0;

  /** A chain that a test makes for itself is that test's own. */
  adopt(chain: Chain): void {
    if (this.running === 0) this.shared.set(chain, undefined);
  }

  beginTest(): void {
    if (this.running++ > 0) return;
    for (const chain of this.shared.keys()) this.shared.set(chain, chain.snapshot());
  }

  /** Concurrent tests keep their state until the last of them ends. */
  endTest(): void {
    if (--this.running > 0) return;
    for (const [chain, snapshot] of this.shared) chain.revert(snapshot!);
  }

  beginFile(): void {
    this.shared.clear();
    this.running = 0;
    this.collectGas();
  }

  collectGas(): { gas: GasTally; isRandom: boolean } {
    const { gas, isRandom } = this;
    this.gas = new GasTally();
    this.isRandom = false;
    return { gas, isRandom };
  }
}

export const session = new Session();
