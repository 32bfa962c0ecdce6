// What a generated client is made of: an ABI turned into an object with a function per method.
import type { Abi, AbiMethod } from "../abi/abi.js";
import { checkAbi } from "../abi/check.js";
import { paidViewWarning } from "../abi/paid-view.js";
import { decodeResult, encodeArguments } from "../abi/values.js";
import type { DeployOutcome } from "../chain/deployment.js";
import {
  CALL_OPTIONS,
  type CallOptions,
  checkOptions,
  type SendOptions,
} from "../chain/options.js";
import { findReplay } from "../chain/replay.js";
import { type Address, checkAddress } from "../protocol/address.js";
import { fromBase64url } from "../protocol/bytes.js";
import { DecodeError, PchainError } from "../protocol/errors.js";
import { mismatch } from "../protocol/json-shape.js";
import type { Outcome } from "../protocol/receipt.js";
import { printable, quote } from "../protocol/text.js";
import { CallError, canExplain } from "./call-error.js";
import { type AnyEvents, type ContractOutcome, readEvents } from "./events.js";
import { type Subject, withEvents } from "./events.js";
import { afterHold } from "./hold.js";
import { initCall, type InitOptions } from "./init.js";
import { rememberAbi } from "./known-abis.js";
import type { Network } from "./network.js";
import { type Pending, pending } from "./pending.js";
import { openStorage } from "./storage.js";

/** A deployed contract: its methods, and these. */
export type Contract<Methods, Storage> = Methods & {
  readonly address: Address;
  /** Its fields, by name. */
  readonly storage: Storage;
  /** The gas that a call's whole transaction would use. Nothing is sent. */
  readonly estimate: {
    [Name in keyof Methods]: Methods[Name] extends (...args: infer Args) => unknown
      ? (...args: Args) => Promise<bigint>
      : never;
  };
  /** The same contract, called by another account. */
  as(account: string): Contract<Methods, Storage>;
  /** The same contract, called with an amount or a gas limit. */
  with(options: CallOptions): Contract<Methods, Storage>;
};

/** A built contract, which is what a client file exports. */
export interface ContractType<Methods, Storage, Init = InitOptions, Events = AnyEvents> {
  readonly abi: Abi;
  readonly wasm: Uint8Array;
  /** Deploys the contract and calls its `@init`, if it has one, in one transaction. */
  deploy(
    network: Network,
    ...options: Init extends { args: unknown }
      ? [options: SendOptions & Init]
      : [options?: SendOptions & Init]
  ): Pending<Contract<Methods, Storage>, ContractOutcome<Events> & DeployOutcome>;
  /**
   * The contract that is at `address` already. If its code is another, methods are called all the
   * same, but storage and events are read only where they are known to mean the same.
   *
   * @param options `trustCode` says that they do.
   */
  at(
    network: Network,
    address: Address,
    options?: { trustCode?: boolean },
  ): Contract<Methods, Storage>;
}

/** A contract without its code: all that is needed to use one that is deployed. */
type CodelessType<Methods, Storage> = Pick<ContractType<Methods, Storage>, "abi" | "at">;

type AnyMethods = Record<string, (...args: unknown[]) => Pending<unknown, ContractOutcome>>;

/** With `then`, a contract could not be awaited. */
const RESERVED = ["address", "storage", "estimate", "as", "with", "then", "__proto__"];

/** What a method is called in TypeScript: its own name, with "_" added if that is reserved. */
export function memberName({ methods }: Abi, { name }: AbiMethod): string {
  if (!RESERVED.includes(name)) return name;
  do name += "_";
  while (methods.some((other) => other.name === name));
  return name;
}

function checkSuccess(title: string, outcome: Outcome, subject: Subject, origin: Error): void {
  if (outcome.exitCode === "Success") return;
  throw new CallError(title, withEvents(outcome, subject), origin);
}

function checkNetwork(network: Network): void {
  if (typeof network?.view === "function") return;
  const hint = network instanceof Promise ? " Await it first." : "";
  throw new PchainError(`Expected a Chain or a Client, got ${quote(network)}.${hint}`);
}

function lacksCode({ name }: Abi): PchainError {
  return new PchainError(
    printable(
      `This client of ${name} has no code, so it cannot deploy. Use the default export of its client file, or defineContract(abi, wasm).`,
    ),
  );
}

function resultOf(abi: Abi, method: string, outcome: Outcome & { hash?: string }): unknown {
  try {
    return decodeResult(abi, method, outcome.returnValue);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    const where = outcome.hash ? ` in the transaction ${outcome.hash}` : "";
    throw new DecodeError(
      printable(
        `${abi.name}.${method} succeeded${where}, but its result does not have the ABI's type: the code differs, or a deferred command replaced the result. Read it with .outcome(). ${error.message}`,
      ),
    );
  }
}

export interface Connected {
  subject: Subject;
  network: Network;
}

const clients = new WeakMap<object, Connected>();

/** What a typed client is connected to. Undefined for any other value. */
export function connectionOf(client: unknown): Connected | undefined {
  return clients.get(client as object);
}

export function subjectOfClient(client: unknown): Subject | undefined {
  return connectionOf(client)?.subject;
}

function connect(subject: Subject, network: Network, options: CallOptions): object {
  const { abi, address } = subject;
  const warned = new Set<string>();
  const warnIfPaidView = (method: string): void => {
    const warning = paidViewWarning(abi, { method, amount: options.amount });
    if (!warning || warned.has(method)) return;
    warned.add(method);
    console.warn(`warning: ${warning} This client sends a view none.`);
  };
  const view = async (name: string, args: Uint8Array[] | undefined): Promise<Outcome> => {
    warnIfPaidView(name);
    const outcome = await network.view(address, name, args, options);
    if (outcome.exitCode !== "Success" && canExplain()) {
      await findReplay(outcome, () => network.view(address, name, args, { observer: {} }));
    }
    return outcome;
  };
  const invoker =
    ({ name, kind }: AbiMethod) =>
    (...values: unknown[]): Pending<unknown> => {
      const origin = new Error();
      return pending(
        () => {
          const args = encodeArguments(abi, name, values);
          if (kind === "view") return view(name, args);
          return afterHold(network, () => network.call(address, name, args, options));
        },
        (outcome) => {
          checkSuccess(`${abi.name}.${name}`, outcome, subject, origin);
          return resultOf(abi, name, outcome);
        },
        (outcome) => readEvents(outcome, network, subject),
      );
    };
  const estimator =
    ({ name: method }: AbiMethod) =>
    async (...values: unknown[]): Promise<bigint> => {
      const origin = new Error();
      const args = encodeArguments(abi, method, values);
      warnIfPaidView(method);
      const call = { target: address, method, arguments: args, amount: options.amount };
      const { gasUsed, outcomes } = await network.simulate([{ kind: "Call", ...call }], options);
      checkSuccess(`${abi.name}.${method}`, outcomes[0]!, subject, origin);
      return gasUsed;
    };
  const byName = (make: (method: AbiMethod) => unknown): object =>
    Object.fromEntries(abi.methods.map((method) => [memberName(abi, method), make(method)]));
  const withOptions = (more: CallOptions): object =>
    connect(subject, network, { ...options, ...checkOptions(more, CALL_OPTIONS) });
  let storage: object | undefined;
  const client = {
    ...byName(invoker),
    address,
    get estimate() {
      return byName(estimator);
    },
    get storage() {
      return (storage ??= openStorage(network, address, subject));
    },
    as(from: string) {
      // Leaving it out would quietly act as the default account.
      if (typeof from === "string") return withOptions({ from });
      throw new PchainError(`as() takes an address or an account's name, got ${quote(from)}.`);
    },
    with: withOptions,
  };
  clients.set(client, { subject, network });
  return client;
}

/**
 * Makes the client of a contract. The file that a build writes calls this with the right types.
 *
 * @param wasm The code, as bytes or in base64url. Only `deploy` needs it.
 */
export function defineContract<
  Methods = AnyMethods,
  Storage = Record<string, unknown>,
  Init = InitOptions,
  Events = AnyEvents,
>(abi: Abi, wasm: Uint8Array | string): ContractType<Methods, Storage, Init, Events>;
export function defineContract<Methods = AnyMethods, Storage = Record<string, unknown>>(
  abi: Abi,
): CodelessType<Methods, Storage>;
export function defineContract(abi: Abi, wasm?: Uint8Array | string): object {
  rememberAbi(checkAbi(abi));
  const own = { abi, wasm: typeof wasm === "string" ? fromBase64url(wasm) : wasm };
  function at(network: Network, address: Address, options: { trustCode?: boolean } = {}): object {
    const { trustCode = false } = checkOptions(options, ["trustCode"]);
    if (typeof trustCode !== "boolean") mismatch("trustCode", "true or false", trustCode);
    checkNetwork(network);
    return connect(
      { ...own, trustCode, address: checkAddress(address, "The contract") },
      network,
      {},
    );
  }
  function deploy(network: Network, options: SendOptions & InitOptions = {}): Pending<object> {
    const origin = new Error();
    return pending(
      () => {
        if (!own.wasm) throw lacksCode(abi);
        checkNetwork(network);
        const { args, amount, ...rest } = checkOptions(options, [...CALL_OPTIONS, "args"]);
        return network.deploy(own.wasm, { ...rest, init: initCall(abi, { args, amount }) });
      },
      (outcome) => {
        const { address } = outcome;
        checkSuccess(`Deploying ${abi.name}`, outcome, { ...own, address }, origin);
        return at(network, address);
      },
      (outcome) => readEvents(outcome, network, { ...own, address: outcome.address }),
    );
  }
  return { ...own, deploy, at };
}
