// Whose event a log is. The network's logs do not name their emitter, and a callee's logs land in
// its caller's receipt, so any contract that is called can imitate its caller's events.
import type { Abi } from "../abi/abi.js";
import { type DecodedEvent, decodeEvent } from "../abi/events.js";
import type { AbiValue } from "../abi/values.js";
import { type Emitter, emitterOf } from "../execution/emitters.js";
import type { Address } from "../protocol/address.js";
import { PchainError } from "../protocol/errors.js";
import type { Log, Outcome } from "../protocol/receipt.js";
import { canCall } from "./can-call.js";
import { abiOfCode, type Blueprint, shapeOf } from "./known-abis.js";
import type { Network } from "./network.js";

/** From each event's name to its fields. */
export type AnyEvents = Record<string, Record<string, AbiValue>>;

type EventOf<Events> = {
  [Name in keyof Events]: { name: Name; fields: Events[Name] };
}[keyof Events];

/** An outcome of a typed client. A call that failed has no events, though it keeps its logs. */
export interface ContractOutcome<Events = AnyEvents> extends Outcome {
  /** Those that this contract is certain to have emitted, in order. */
  readonly events: EventOf<Events>[];
  /**
   * Logs that read as this contract's events, but may be a callee's imitations, or come from other
   * code than the client's. Never act on these as if the contract had emitted them.
   */
  readonly unverifiedEvents: EventOf<Events>[];
}

/** The contract that an outcome's command called. */
export interface Subject extends Blueprint {
  address: Address;
  /** What was at the address, if that had to be asked and was answered. */
  code?: Uint8Array;
  /** A later command of the transaction failed. */
  isUndone?: boolean;
}

const subjects = new WeakMap<Outcome, Subject>();

export function subjectOf(outcome: Outcome): Subject | undefined {
  return subjects.get(outcome);
}

export function setSubject(outcome: Outcome, subject: Subject): void {
  subjects.set(outcome, subject);
}

/**
 * Who made each log of a call to `address`, where that is certain: the run was in this process, or
 * `code` cannot call another contract. A dry run proves nothing, as the node's met a later state.
 */
export function findEmitters(
  logs: Log[],
  address: Address,
  code: Uint8Array | undefined,
): (Emitter | undefined)[] {
  const seen = logs.map(emitterOf);
  if (!code || seen.every(Boolean) || canCall(code)) return seen;
  return seen.map((emitter) => emitter ?? { address, code });
}

/** Whether `code` means by this log what the client does. */
export function isMeantAlike(own: Blueprint, code: Uint8Array, log: Log, name: string): boolean {
  const deployed = abiOfCode(own, code);
  if (deployed === own.abi) return true;
  const shapeIn = (abi: Abi): string =>
    shapeOf(
      abi,
      abi.events?.find((event) => event.name === name),
    );
  return !!deployed && !!decodeEvent(deployed, log) && shapeIn(deployed) === shapeIn(own.abi);
}

/** The logs of `outcome` that are events of `contract`, which may be the subject or a callee. */
export function eventsOf(
  outcome: Outcome,
  subject: Subject,
  contract: Subject = subject,
): Pick<ContractOutcome, "events" | "unverifiedEvents"> {
  const [events, unverifiedEvents]: [DecodedEvent[], DecodedEvent[]] = [[], []];
  const logs = outcome.exitCode === "Success" && !subject.isUndone ? outcome.logs : [];
  const emitters = findEmitters(logs, subject.address, subject.code);
  for (const [at, log] of logs.entries()) {
    const emitter = emitters[at];
    if (emitter && emitter.address !== contract.address) continue;
    const event = decodeEvent(contract.abi, log);
    if (!event) continue;
    const isCertain = emitter && isMeantAlike(contract, emitter.code, log, event.name);
    (isCertain ? events : unverifiedEvents).push(event);
  }
  return { events, unverifiedEvents };
}

async function askForCode(network: Network, address: Address): Promise<Uint8Array | undefined> {
  try {
    return await network.code(address);
  } catch (error) {
    // The call has happened, so it must still be reported.
    if (error instanceof PchainError) return undefined;
    throw error;
  }
}

/** The events are not enumerable, so the outcome still equals the receipt's. */
export function withEvents<O extends Outcome>(outcome: O, subject: Subject): O & ContractOutcome {
  setSubject(outcome, subject);
  const { events, unverifiedEvents } = eventsOf(outcome, subject);
  return Object.defineProperties(outcome, {
    events: { value: events, configurable: true },
    unverifiedEvents: { value: unverifiedEvents, configurable: true },
  }) as O & ContractOutcome;
}

/** Like `withEvents`, but first asks a node for the contract's code if that could tell more. */
export async function readEvents<O extends Outcome>(
  outcome: O,
  network: Network,
  subject: Subject,
): Promise<O & ContractOutcome> {
  const isInDoubt = (log: Log): boolean => !emitterOf(log) && !!decodeEvent(subject.abi, log);
  const needsCode = outcome.exitCode === "Success" && outcome.logs.some(isInDoubt);
  const code = needsCode ? await askForCode(network, subject.address) : undefined;
  return withEvents(outcome, { ...subject, code });
}
