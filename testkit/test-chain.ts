import { findDevelopmentAccount } from "../runtime/chain/accounts.js";
import { nextBaseFee } from "../runtime/chain/block-builder.js";
import { Chain, type ChainOptions, type Snapshot } from "../runtime/chain/chain.js";
import type { SendOptions } from "../runtime/chain/options.js";
import { BLOCK_GAS_LIMIT } from "../runtime/execution/gas.js";
import { isAddress } from "../runtime/protocol/address.js";
import type { Command } from "../runtime/protocol/command.js";
import type { Outcome } from "../runtime/protocol/receipt.js";
import { min } from "../runtime/protocol/u64.js";
import { Monitor } from "./monitor.js";
import { session } from "./session.js";

type Sent = ReturnType<Chain["mine"]>;

/** A transaction, and the chain on either side of it. */
export interface Effect {
  chain: Chain;
  before: Snapshot;
  after: Snapshot;
  /** Whether its signer paid for the gas. */
  isPaid: boolean;
}

const effects = new WeakMap<Outcome, Effect>();

export function effectOf(outcome: Outcome): Effect | undefined {
  return effects.get(outcome);
}

/** Lends the signer exactly the fee that is taken up front, and takes back the refund. */
function sponsor(chain: Chain, signer: string, gasLimit: bigint, send: () => Sent): Sent {
  const price = nextBaseFee(chain.block().header);
  const before = chain.snapshot();
  try {
    chain.setBalance(signer, chain.balance(signer) + gasLimit * price);
    const receipt = send();
    const balance = chain.balance(signer);
    chain.setBalance(signer, balance - min(balance, (gasLimit - receipt.gasUsed) * price));
    return receipt;
  } catch (error) {
    chain.revert(before);
    throw error;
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
  const chain = await Chain.create(options);
  const monitor = new Monitor(chain);
  // Every other way to run a contract goes through `mine` or `view`.
  const [send, view, setCode] = [
    chain["mine"].bind(chain),
    chain.view.bind(chain),
    chain.setCode.bind(chain),
  ];
  // Only what was observed can be replayed if it succeeds.
  const observed = (given: SendOptions = {}): SendOptions => ({
    ...given,
    observer: given.observer ?? {},
  });

  chain["mine"] = (commands: Command[], given) => {
    const { from, gasLimit = BLOCK_GAS_LIMIT } = given ?? {};
    const isPaid = !isAddress(from) || findDevelopmentAccount(from) !== undefined;
    const before = chain.snapshot();
    const run = (): Sent => send(commands, observed(given));
    const receipt = isPaid ? run() : sponsor(chain, from, gasLimit, run);
    const effect = { chain, before, after: chain.snapshot(), isPaid };
    for (const outcome of receipt.outcomes) effects.set(outcome, effect);
    monitor.ran(commands, receipt.outcomes);
    return receipt;
  };
  chain.view = (target, method, args, given) => {
    const outcome = view(target, method, args, observed(given));
    monitor.ran([{ kind: "Call", target, method }], [outcome]);
    return outcome;
  };
  chain.setCode = (address, code) => {
    setCode(address, code);
    monitor.deployed(code);
  };
  session.adopt(chain);
  return chain;
}
