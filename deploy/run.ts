// One run of a script. Its typed clients see this as their network, and it lets a transaction
// through only as a named step.
import { AsyncLocalStorage } from "node:async_hooks";
import { setImmediate } from "node:timers/promises";
import type { Abi } from "../runtime/abi/abi.js";
import { deployCommands } from "../runtime/chain/deployment.js";
import type { CallOptions, DeployOptions, InitCall } from "../runtime/chain/options.js";
import type { SendOptions } from "../runtime/chain/options.js";
import { findReplay } from "../runtime/chain/replay.js";
import { knownAbiOf } from "../runtime/contract/known-abis.js";
import type { Receipt } from "../runtime/execution/transition.js";
import { type Address, isAddress } from "../runtime/protocol/address.js";
import { toBase64url } from "../runtime/protocol/bytes.js";
import type { Command } from "../runtime/protocol/command.js";
import type { Signer } from "../runtime/protocol/ed25519.js";
import { PchainError } from "../runtime/protocol/errors.js";
import { sha256Hex } from "../runtime/protocol/hash.js";
import type { Outcome } from "../runtime/protocol/receipt.js";
import { printable, quote } from "../runtime/protocol/text.js";
import { chooseSigner } from "../runtime/workspace/names.js";
import type { Names } from "../runtime/workspace/network.js";
import type { Intent } from "../runtime/workspace/script-record.js";
import { recallBuilds } from "../testkit/debug/known-builds.js";
import { printStep } from "./output.js";
import { outcomeOf, refuseChange, type Request, type Stage } from "./step.js";

interface OpenStep {
  name: string;
  /** Of the contract that it deploys. */
  abi?: Abi;
  hasSent: boolean;
}

function callIntent({ method, args, amount }: Partial<InitCall>): Omit<Intent, "from"> {
  return { method, arguments: args?.map((it) => toBase64url(it)), amount: amount?.toString() };
}

export class Run {
  private readonly current = new AsyncLocalStorage<OpenStep>();
  private readonly names = new Set<string>();
  private readonly signers = new Map<Address, Promise<Signer>>();
  private readonly open = new Set<Promise<unknown>>();
  /** Steps and reads take turns, in the order that they were asked for. */
  private queue: Promise<unknown> = Promise.resolve();
  private isOver = false;
  private readonly deployed = new Map<string, Address>();

  constructor(
    private readonly stage: Stage,
    private readonly known: Names,
    private readonly recordPath: string,
    private readonly from: string | undefined,
  ) {}

  step<T>(name: string, send: () => PromiseLike<T>, abi?: Abi): Promise<T> {
    const running = (async () => {
      this.claim(name);
      const step = { name, abi, hasSent: false };
      const result = await this.current.run(step, async () => send());
      if (step.hasSent) return result;
      throw new PchainError(`The step ${quote(name)} sent nothing. A view needs no step.`);
    })();
    this.open.add(running);
    return running.finally(() => this.open.delete(running));
  }

  /** Of the contract that a step of this run, or of an earlier one, deployed. */
  addressOf(name: string): Address | undefined {
    const step = this.stage.recorded(name);
    return this.deployed.get(name) ?? (step?.result && step.address);
  }

  /** Waits for the steps that the script did not await. */
  async drain(): Promise<void> {
    while (this.open.size > 0) await Promise.all(this.open);
    await this.queue;
  }

  /** No step starts after this. It returns when the one on its way has ended. */
  async stop(): Promise<void> {
    this.isOver = true;
    await this.queue;
  }

  async deploy(code: Uint8Array, { init, ...options }: DeployOptions): Promise<Outcome> {
    const step = this.enter("A deploy");
    if (!step.abi) throw new PchainError(`The step ${quote(step.name)} must use deploy, not call.`);
    const intent = { wasm_hash: sha256Hex(code), ...callIntent(init ?? {}) };
    const draft = (address: Address): Command[] => deployCommands(code, init, address);
    const outcome = await this.perform(step, `deploy ${step.abi.name}`, intent, draft, options);
    return Object.assign(outcome, { address: this.deployed.get(step.name) });
  }

  async call(
    target: Address,
    method: string,
    args: Uint8Array[] | undefined,
    { amount, ...options }: CallOptions,
  ): Promise<Outcome> {
    const step = this.enter(`The call of ${method}`);
    const intent = { target, ...callIntent({ method, args, amount }) };
    const command: Command = { kind: "Call", target, method, arguments: args, amount };
    return this.perform(step, `call ${method}`, intent, [command], options);
  }

  view(
    target: Address,
    method: string,
    args?: Uint8Array[],
    { gasLimit }: CallOptions = {},
  ): Promise<Outcome> {
    const call = { target, method, arguments: args };
    return this.inTurn(async () => {
      const outcome = await this.stage.view(call, { gasLimit });
      if (outcome.exitCode === "Success") return outcome;
      await findReplay(outcome, () => this.stage.view(call, { gasLimit, observer: {} }));
      return this.explained(outcome);
    });
  }

  simulate(commands: Command[], { from = this.from, gasLimit }: SendOptions): Promise<Receipt> {
    return this.inTurn(() => {
      const signer = isAddress(from) ? from : chooseSigner(this.known, from).address;
      return this.stage.simulate(commands, signer, { gasLimit });
    });
  }

  code(address: Address): Promise<Uint8Array | undefined> {
    return this.inTurn(() => this.stage.code(address));
  }

  storage(address: Address, key: Uint8Array): Promise<Uint8Array | undefined> {
    return this.inTurn(() => this.stage.storage(address, key));
  }

  private claim(name: string): void {
    if (typeof name !== "string" || name === "" || isAddress(name)) {
      throw new PchainError(`A step's name must be text that is no address, got ${quote(name)}.`);
    }
    if (this.names.has(name)) {
      throw new PchainError(`Two steps are named ${quote(name)}. Give each a name of its own.`);
    }
    this.names.add(name);
  }

  private enter(what: string): OpenStep {
    const step = this.current.getStore();
    if (!step) {
      const problem = `${what} is in no step, so every run would send it again.`;
      throw new PchainError(printable(`${problem} Wrap it: await call("a name", () => …).`));
    }
    if (step.hasSent) {
      throw new PchainError(
        `The step ${quote(step.name)} has a second transaction, which was not sent. Give it a step of its own.`,
      );
    }
    step.hasSent = true;
    return step;
  }

  private perform(
    { name, abi }: OpenStep,
    title: string,
    intent: Omit<Intent, "from">,
    draft: Request["draft"],
    { from = this.from, gasLimit }: SendOptions,
  ): Promise<Outcome> {
    const key = chooseSigner(this.known, from);
    // The password is asked for once, and only if there is something to sign.
    const unlock = (): Promise<Signer> => {
      if (!this.signers.has(key.address)) this.signers.set(key.address, key());
      return this.signers.get(key.address)!;
    };
    const whole = { ...intent, from: key.address };
    const request = { name, title, intent: whole, abi, draft, gasLimit, unlock };
    return this.inTurn(async () => {
      if (this.isOver) throw new PchainError(`The script ended before the step ${quote(name)}.`);
      let step = this.stage.recorded(name);
      if (step) {
        refuseChange(request, step, this.recordPath);
        printStep("skipped", name, "done before", step.address);
      } else {
        const attempt = await this.stage.perform(request);
        if ("failed" in attempt) return this.explained(attempt.failed);
        step = attempt.done;
      }
      if (step.address) this.deployed.set(name, step.address);
      return outcomeOf(step);
    });
  }

  /** A `CallError` is made at once, so the builds that explain it must be known by then. */
  private async explained(outcome: Outcome): Promise<Outcome> {
    await recallBuilds(outcome, (wasm) => knownAbiOf(wasm) ?? this.known.deployments.abiOf(wasm));
    return outcome;
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    // A queued step may build on one that fails, so the script gets to hear of that first.
    const pause = (): Promise<void> => setImmediate();
    this.queue = result.then(pause, pause);
    return result;
  }
}
