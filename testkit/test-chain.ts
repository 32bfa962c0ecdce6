import { DEFAULT_ACCOUNT, findDevelopmentAccount } from "../runtime/chain/accounts.js";
import { resolveAccount } from "../runtime/chain/accounts.js";
import { Chain, type ChainOptions, type Snapshot } from "../runtime/chain/chain.js";
import { commandsOf, type DeployOutcome, type Draft } from "../runtime/chain/deployment.js";
import type { DeployOptions, SendOptions, ViewOptions } from "../runtime/chain/options.js";
import { BLOCK_GAS_LIMIT } from "../runtime/execution/gas.js";
import type { Receipt } from "../runtime/execution/transition.js";
import type { Address } from "../runtime/protocol/address.js";
import type { Command } from "../runtime/protocol/command.js";
import type { Outcome } from "../runtime/protocol/receipt.js";
import { min } from "../runtime/protocol/u64.js";
import { Monitor } from "./monitor.js";
import { session } from "./session.js";

/** A transaction, and the chain on either side of it. */
export interface Effect {
  chain: Chain;
  before: Snapshot;
  after: Snapshot;
  signer: Address;
  fee: bigint;
}

const effects = new WeakMap<Outcome, Effect>();

export function effectOf(outcome: Outcome): Effect | undefined {
  return effects.get(outcome);
}

/** Only what was observed can be replayed if it succeeds. */
function observed<Options extends ViewOptions>(options: Options): Options {
  return { ...options, observer: options.observer ?? {} };
}

class TestChain extends Chain {
  private readonly monitor = new Monitor(this);
  private isSimulating = false;
  private latestEffect: Effect | undefined;

  /** With an init, the outcome stands for two of the receipt's. */
  override deploy(code: Uint8Array, options?: DeployOptions): DeployOutcome {
    const outcome = super.deploy(code, options);
    effects.set(outcome, this.latestEffect!);
    this.monitor.called(outcome.address, outcome);
    return outcome;
  }

  override view(target: Address, method: string, args?: Uint8Array[], options = {}): Outcome {
    const outcome = super.view(target, method, args, observed(options));
    this.monitor.ran([{ kind: "Call", target, method }], [outcome]);
    return outcome;
  }

  override simulate(commands: Command[], options?: SendOptions): Receipt {
    this.isSimulating = true;
    try {
      return super.simulate(commands, options);
    } finally {
      this.isSimulating = false;
    }
  }

  override setCode(address: Address, code: Uint8Array): void {
    super.setCode(address, code);
    this.monitor.deployed(code);
  }

  protected override mine(draft: Draft, options: SendOptions): Receipt {
    return this.wholeOrNothing(() => this.mineMonitored(draft, options));
  }

  private mineMonitored(draft: Draft, options: SendOptions): Receipt {
    const signer = resolveAccount(options.from ?? DEFAULT_ACCOUNT);
    const pays = findDevelopmentAccount(signer) !== undefined;
    const gasLimit = options.gasLimit ?? BLOCK_GAS_LIMIT;
    let commands: Command[] = [];
    const mine = (): Receipt => {
      // The end of an epoch takes a nonce of the validator, who may be the signer.
      this.endEpochIfDue();
      const nonce = this.nonce(signer);
      commands = commandsOf(draft, this.protocol, signer, nonce);
      if (!this.isSimulating) this.monitor.sending({ signer, nonce, commands });
      return super.mine(commands, observed(pays ? options : { ...options, gasLimit }));
    };
    const before = this.snapshot();
    const receipt = pays ? mine() : this.sponsor(signer, gasLimit, mine);
    const fee = pays ? receipt.gasUsed * this.baseFees.latest : 0n;
    const effect = { chain: this, before, after: this.snapshot(), signer, fee };
    for (const outcome of receipt.outcomes) effects.set(outcome, effect);
    this.latestEffect = effect;
    if (!this.isSimulating) this.monitor.ran(commands, receipt.outcomes);
    return receipt;
  }

  /** Lends the signer exactly the fee that is taken up front, and takes back the refund. */
  private sponsor(signer: Address, gasLimit: bigint, mine: () => Receipt): Receipt {
    const before = this.snapshot();
    try {
      // The block that ends an epoch moves the fee.
      this.endEpochIfDue();
      const price = this.baseFees.next;
      this.setBalance(signer, this.balance(signer) + BigInt(gasLimit) * price);
      const receipt = mine();
      const [balance, refund] = [this.balance(signer), (gasLimit - receipt.gasUsed) * price];
      this.setBalance(signer, balance - min(balance, refund));
      return receipt;
    } catch (error) {
      this.revert(before);
      throw error;
    }
  }
}

/**
 * A `Chain` for tests. It shows `console.log`, counts gas and coverage, and pays the gas of any
 * address that is not a named account. If it is made outside a test, what each test does to it is
 * undone when that test ends.
 *
 * @example
 * const chain = await testChain();
 * const pony = await Pony.deploy(chain);
 */
export async function testChain(options?: ChainOptions): Promise<Chain> {
  const chain = await TestChain.create(options);
  session.adopt(chain);
  return chain;
}
