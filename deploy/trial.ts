// A script's steps on a development node in this process. Nothing is recorded, so each trial does
// every step again.
import type { ViewCall } from "../runtime/chain/blockchain.js";
import type { ViewOptions } from "../runtime/chain/options.js";
import type { DevelopmentNode } from "../runtime/devnet/development-node.js";
import type { Receipt } from "../runtime/execution/transition.js";
import type { Address } from "../runtime/protocol/address.js";
import type { Command } from "../runtime/protocol/command.js";
import { PchainError } from "../runtime/protocol/errors.js";
import type { Outcome } from "../runtime/protocol/receipt.js";
import { Client } from "../runtime/rpc/client.js";
import { identify } from "../runtime/rpc/ticket-format.js";
import { Keystore } from "../runtime/workspace/keystore.js";
import { type Names, openNames } from "../runtime/workspace/network.js";
import type { Step } from "../runtime/workspace/script-record.js";
import { warn } from "./output.js";
import { type Attempt, failureOf, type Request, resultOf, type Stage } from "./step.js";

/** What a real key signs for this chain may be valid on the network too. */
function refuseStoredKey(): never {
  throw new PchainError(
    "The script signs with a stored key, and in development only the development accounts sign. Leave out its `from`, and give the key as --from when you deploy.",
  );
}

let current: Trial | undefined;

export class Trial implements Stage {
  readonly names: Names;
  readonly steps = new Map<string, Step>();
  private readonly client: Client;
  private readonly runs: Promise<void>[] = [];

  constructor(
    private readonly node: DevelopmentNode,
    url: string,
  ) {
    const passwords = { askPassword: refuseStoredKey, askNewPassword: refuseStoredKey };
    this.names = openNames({ url }, new Keystore({ ...passwords, warn }));
    this.client = new Client(url);
  }

  /** The trial that `runScript` is to use in the place of the process's flags. */
  static current(): Trial | undefined {
    return current;
  }

  /** Takes the steps of the script that `load` runs, also those that it forgets to await. */
  async host(load: () => Promise<void>): Promise<void> {
    const strays: unknown[] = [];
    const noteStray = (error: unknown): void => void strays.push(error);
    process.on("unhandledRejection", noteStray);
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    current = this;
    try {
      await load();
      await Promise.all(this.runs);
      if (strays.length > 0) throw strays[0];
    } finally {
      current = undefined;
      process.off("unhandledRejection", noteStray);
    }
  }

  track(run: Promise<void>): Promise<void> {
    this.runs.push(run);
    return run;
  }

  recorded(name: string): Step | undefined {
    return this.steps.get(name);
  }

  async perform({ name, intent, abi, draft, gasLimit, unlock }: Request): Promise<Attempt> {
    const { transaction, receipt } = this.node.send(draft, await unlock(), { gasLimit });
    const failed = failureOf(receipt);
    if (failed) return { failed };
    const { hash, nonce, address } = identify(transaction, this.node.protocol);
    const done = { ...intent, hash, nonce: String(nonce), address, abi, result: resultOf(receipt) };
    this.steps.set(name, done);
    return { done };
  }

  async view(call: ViewCall, options: ViewOptions): Promise<Outcome> {
    return this.node.view(call, options);
  }

  simulate(commands: Command[], from: Address, options: ViewOptions): Promise<Receipt> {
    return this.client.simulate(commands, { ...options, from });
  }

  code(address: Address): Promise<Uint8Array | undefined> {
    return this.client.code(address);
  }

  storage(address: Address, key: Uint8Array): Promise<Uint8Array | undefined> {
    return this.client.storage(address, key);
  }
}
