// Between a transaction that a script asks for and its entry in the record.
import type { Abi } from "../runtime/abi/abi.js";
import type { ViewCall } from "../runtime/chain/blockchain.js";
import type { Draft } from "../runtime/chain/deployment.js";
import type { ViewOptions } from "../runtime/chain/options.js";
import type { Receipt } from "../runtime/execution/transition.js";
import type { Address } from "../runtime/protocol/address.js";
import { fromBase64url, toBase64url } from "../runtime/protocol/bytes.js";
import type { Command } from "../runtime/protocol/command.js";
import type { Signer } from "../runtime/protocol/ed25519.js";
import { PchainError } from "../runtime/protocol/errors.js";
import { type Outcome, withHash } from "../runtime/protocol/receipt.js";
import { printable, quote } from "../runtime/protocol/text.js";
import type { Intent, Result, Step } from "../runtime/workspace/script-record.js";

export interface Request {
  name: string;
  /** What it does, in a few words. */
  title: string;
  intent: Intent;
  abi?: Abi;
  draft: Draft;
  gasLimit?: bigint;
  unlock(): Promise<Signer>;
}

export type Attempt = { done: Step } | { failed: Outcome };

/** Where steps take effect: on the network, in a dry run or in a trial. Reads see earlier steps. */
export interface Stage {
  /** The step of this name that an earlier run did. */
  recorded(name: string): Step | undefined;
  perform(request: Request): Promise<Attempt>;
  view(call: ViewCall, options: ViewOptions): Promise<Outcome>;
  simulate(commands: Command[], signer: Address, options: ViewOptions): Promise<Receipt>;
  code(address: Address): Promise<Uint8Array | undefined>;
  storage(address: Address, key: Uint8Array): Promise<Uint8Array | undefined>;
}

export function failureOf({ outcomes }: { outcomes: Outcome[] }): Outcome | undefined {
  return outcomes.find(({ exitCode }) => exitCode !== "Success");
}

/** Of a deploy with an init, it is the init's, with the gas of both. */
export function resultOf({ outcomes }: { outcomes: Outcome[] }): Result {
  const { returnValue, logs } = outcomes.at(-1)!;
  return {
    gas_used: String(outcomes.reduce((sum, { gasUsed }) => sum + gasUsed, 0n)),
    return_value: toBase64url(returnValue),
    logs: logs.map(({ topic, value }) => ({
      topic: toBase64url(topic),
      value: toBase64url(value),
    })),
  };
}

/** A script gets this on the first run too, so that it cannot tell a later run from it. */
export function outcomeOf({ result, hash }: Step): Outcome {
  const { gas_used, return_value, logs } = result!;
  const outcome: Outcome = {
    exitCode: "Success",
    gasUsed: BigInt(gas_used),
    returnValue: fromBase64url(return_value),
    logs: logs.map((log) => ({ topic: fromBase64url(log.topic), value: fromBase64url(log.value) })),
  };
  return withHash(outcome, hash);
}

function differenceOf(was: Step, now: Intent): string | undefined {
  if (!was.wasm_hash !== !now.wasm_hash) {
    return was.wasm_hash ? "it was a deploy, and is a call" : "it was a call, and is a deploy";
  }
  if (was.wasm_hash !== now.wasm_hash) {
    const [before, after] = [was, now].map(({ wasm_hash }) => wasm_hash!.slice(0, 12));
    return `the contract's code is not what is deployed at ${was.address} (its hash was ${before}…, and is ${after}…). Another source, or another version of pchain-as, builds other code, and a deployed contract cannot be changed`;
  }
  if (was.target !== now.target) return `it called ${was.target}, and calls ${now.target}`;
  if (was.method !== now.method) return `it called ${was.method}, and calls ${now.method}`;
  if (was.from !== now.from) return `it was signed by ${was.from}, and the signer is ${now.from}`;
  const [sent, sends] = [was.amount ?? "0", now.amount ?? "0"];
  if (sent !== sends) return `it sent ${sent} Grays, and sends ${sends}`;
  const [before = [], after = []] = [was.arguments, now.arguments];
  if (before.length !== after.length) return `it had ${before.length} arguments`;
  const at = before.findIndex((argument, index) => argument !== after[index]);
  return at < 0 ? undefined : `argument ${at + 1} of ${was.method} is not what was sent`;
}

/** Skipping a step that has changed would pass the old transaction off as the new. */
export function refuseChange({ name, intent }: Request, step: Step, path: string): void {
  const difference = differenceOf(step, intent);
  if (difference === undefined) return;
  throw new PchainError(
    printable(
      `The step ${quote(name)} is done, as ${path} records, but has changed since: ${difference}. ` +
        "Undo the change, or give the step a new name to send it as a new transaction.",
    ),
  );
}
