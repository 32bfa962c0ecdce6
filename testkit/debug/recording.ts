// All that a transaction did, as a tree, from a replay of the deployed bytes: its gas is exact.
import { replay } from "../../runtime/chain/replay.js";
import type { ContractCall, GasCategory, Observer } from "../../runtime/execution/observer.js";
import type { Address } from "../../runtime/protocol/address.js";
import type { Command } from "../../runtime/protocol/command.js";
import { PchainError } from "../../runtime/protocol/errors.js";
import type { Log, Outcome } from "../../runtime/protocol/receipt.js";
import { describeTrap } from "../../runtime/wasm/instance.js";
import { abiOf, buildOf, type KnownBuild } from "./builds.js";

export interface Access {
  kind: "read" | "write";
  address: Address;
  key: Uint8Array;
  value: Uint8Array | undefined;
  old?: Uint8Array;
}

export type Step = { gas: number } & (
  | Access
  | { kind: "log"; address: Address; log: Log }
  | { kind: "transfer"; from: Address; to: Address; amount: bigint }
);

/** A command, or a call that a contract made. */
export interface Span {
  kind: "span";
  actor: Address;
  command: Command;
  /** With its children's. */
  gas: number;
  children: (Step | Span)[];
  code?: Uint8Array;
  build?: KnownBuild;
  returnValue?: Uint8Array;
  error?: string;
}

export function commandOf({ target, method, arguments: args, amount }: ContractCall): Command {
  return { kind: "Call", target, method, arguments: args, amount };
}

class Recorder implements Observer {
  readonly commands: Span[] = [];
  private readonly open: Span[] = [];
  /** The host reports a read or write before its gas, but a log or transfer after. */
  private lastAccess: Step | undefined;
  private readonly unclaimed: Partial<Record<GasCategory, number>> = {};
  private code: Uint8Array | undefined;

  loaded(code: Uint8Array): undefined {
    this.code = code;
  }

  enterCommand(command: Command, actor: Address): void {
    this.commands.push(this.begin(command, actor, 0));
  }

  leaveCommand({ error }: Outcome): void {
    const span = this.open.pop()!;
    span.error ??= error;
  }

  enterCall(call: ContractCall): void {
    const loading = this.claim("code");
    const caller = this.open.at(-1)!;
    if (call.depth > 0) caller.children.push(this.begin(commandOf(call), call.caller, loading));
    const abi = abiOf(this.code!);
    const build = buildOf(this.code!) ?? (abi && { abi });
    Object.assign(this.open.at(-1)!, { code: this.code, build });
  }

  leaveCall({ depth }: ContractCall, returnValue: Uint8Array | undefined, trap?: Error): void {
    const span = depth > 0 ? this.open.pop()! : this.open.at(-1)!;
    Object.assign(span, { returnValue, error: trap && describeTrap(trap) });
  }

  storageRead(address: Address, key: Uint8Array, value: Uint8Array | undefined): void {
    this.access({ kind: "read", address, key, value, gas: 0 });
  }

  storageWrite(address: Address, key: Uint8Array, value: Uint8Array, old?: Uint8Array): void {
    this.access({ kind: "write", address, key, value, old, gas: 0 });
  }

  hostCall(): void {
    this.claim("balance");
  }

  transfer(from: Address, to: Address, amount: bigint): void {
    this.add({ kind: "transfer", from, to, amount, gas: this.claim("balance") });
  }

  log(address: Address, log: Log): void {
    this.add({ kind: "log", address, log, gas: this.claim("log") });
  }

  gas(category: GasCategory, amount: number): void {
    for (const span of this.open) span.gas += amount;
    if (category === "storage" && this.lastAccess) this.lastAccess.gas += amount;
    else this.unclaimed[category] = (this.unclaimed[category] ?? 0) + amount;
  }

  private begin(command: Command, actor: Address, gas: number): Span {
    const span: Span = { kind: "span", actor, command, gas, children: [] };
    this.open.push(span);
    this.claim("code");
    this.claim("balance");
    return span;
  }

  /** The network account's storage is the inside of staking, and no contract's. */
  private access(step: Step): void {
    const isContracts = this.open.at(-1)?.command.kind === "Call";
    this.lastAccess = isContracts ? step : undefined;
    if (isContracts) this.add(step);
  }

  private add(step: Step): void {
    this.open.at(-1)!.children.push(step);
  }

  private claim(category: GasCategory): number {
    const gas = this.unclaimed[category] ?? 0;
    this.unclaimed[category] = 0;
    return gas;
  }
}

export function notReplayable(): PchainError {
  return new PchainError("This call cannot be run again here. Make it on a testChain().");
}

/** The commands of the transaction or view of `outcome`, with those that contracts deferred. */
export function record(outcome: Outcome): Span[] {
  const recorder = new Recorder();
  const substitute = (_address: Address, code: Uint8Array): undefined => recorder.loaded(code);
  if (!replay(outcome, { observer: recorder, substitute })) throw notReplayable();
  return recorder.commands;
}

/** Each span, and all those inside it. */
export function allSpans(spans: (Step | Span)[]): Span[] {
  return spans.flatMap((span) => (span.kind === "span" ? [span, ...allSpans(span.children)] : []));
}
