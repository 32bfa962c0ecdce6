// Which events `listEvents` and `watchEvents` are asked for, and what they give.
import type { AbiEvent } from "../abi/abi.js";
import { type DecodedEvent, decodeEvent } from "../abi/events.js";
import type { Address } from "../protocol/address.js";
import { bloomOf, mayHold } from "../protocol/bloom.js";
import { toUtf8 } from "../protocol/bytes.js";
import { PchainError } from "../protocol/errors.js";
import type { Hash } from "../protocol/hash.js";
import { mismatch } from "../protocol/json-shape.js";
import type { Log } from "../protocol/receipt.js";
import { printable, quote } from "../protocol/text.js";
import { U64_MAX } from "../protocol/u64.js";
import { type Connected, connectionOf } from "./contract.js";
import type { Subject } from "./events.js";
import type { Network } from "./network.js";

/** A typed client. */
export interface Deployed {
  readonly address: Address;
}

/** A client's type names its events only in what its methods return. */
type EventOf<Client> = {
  [Key in keyof Client]: Client[Key] extends (...args: never) => {
    outcome(): Promise<{ events: (infer Event)[] }>;
  }
    ? Event
    : never;
}[keyof Client];

type Named<Event, Name> = Event extends { name: infer Own }
  ? Name extends Own
    ? Event
    : never
  : never;

export type EventName<Client> = Extract<EventOf<Client>, { name: string }>["name"];

interface Place {
  /** Of its block. */
  height: bigint;
  /** Of its transaction. */
  hash: Hash;
  /** Among all the logs of its transaction, from 0. With `hash`, it identifies the event. */
  position: number;
  /** False, if you asked for `unverified` events, for one that may be an imitation. */
  verified: boolean;
}

/**
 * An event of a typed client, and where it is in the chain.
 *
 * @example let latest: ContractEvent<Carrot, "Minted">;
 */
export type ContractEvent<Client, Name = EventName<Client>> = Named<EventOf<Client>, Name> & Place;

export type FoundEvent = DecodedEvent & Place;

export interface EventOptions<Name> {
  /** The first height. */
  from?: bigint | number;
  /** Only events of this name. */
  name?: Name;
  /**
   * True adds the logs that read as this contract's events but may be another's, each with
   * `verified: false`. False leaves them out, and so does the default, which warns that it did.
   */
  unverified?: boolean;
}

export const EVENT_OPTIONS = ["from", "name", "unverified"];

export function checkHeight(height: unknown, name: string): bigint | undefined {
  if (height === undefined) return undefined;
  const value = Number.isSafeInteger(height) ? BigInt(height as number) : height;
  if (typeof value === "bigint" && value >= 0n && value <= U64_MAX) return value;
  return mismatch(name, "a height, which is a whole number from 0 up", height);
}

/** What to say if a height is among those of a fork's origin, whose blocks the fork lacks. */
export function forkProblem(height?: bigint, forkHeight?: bigint): PchainError | undefined {
  if (height === undefined || forkHeight === undefined || height > forkHeight) return undefined;
  return new PchainError(
    `This is a fork, which has events only from height ${forkHeight + 1n} on. Ask its origin for earlier ones.`,
  );
}

/** The bloom of an event's topic. Undefined if that varies, since a topic is hashed whole. */
function bloomOfEvent({ name, tag, topicFields }: AbiEvent): Uint8Array | undefined {
  if (topicFields?.length) return undefined;
  return bloomOf([tag === undefined ? toUtf8(name) : Uint8Array.of(tag)]);
}

const warned = new WeakSet<Subject>();

export class EventQuery implements Connected {
  readonly subject: Subject;
  readonly network: Network;
  readonly from: bigint | undefined;
  private readonly name: string | undefined;
  private readonly unverified: boolean | undefined;
  private readonly blooms: (Uint8Array | undefined)[];

  constructor(contract: Deployed, { from, name, unverified }: EventOptions<string>) {
    ({ subject: this.subject, network: this.network } =
      connectionOf(contract) ??
      mismatch("The contract", "what .at() or an awaited .deploy() gives", contract));
    const { abi } = this.subject;
    const all = abi.events ?? [];
    const events = all.filter((event) => name === undefined || event.name === name);
    if (name !== undefined && events.length === 0) {
      const known = all.map((event) => event.name).join(", ") || "none";
      throw new PchainError(printable(`${abi.name} has no event ${quote(name)}. It has ${known}.`));
    }
    if (unverified !== undefined && typeof unverified !== "boolean") {
      mismatch("unverified", "true or false", unverified);
    }
    this.from = checkHeight(from, "from");
    this.name = name;
    this.unverified = unverified;
    this.blooms = events.map(bloomOfEvent);
  }

  /** False if a block with this bloom is certain to hold none of the events. */
  mayBeIn(bloom: Uint8Array): boolean {
    return bloom.some(Boolean) && this.blooms.some((part) => !part || mayHold(bloom, part));
  }

  /** The event that `log` reads as, whoever made it, if it has the name that was asked for. */
  decode(log: Log): DecodedEvent | undefined {
    const event = decodeEvent(this.subject.abi, log);
    return this.name === undefined || event?.name === this.name ? event : undefined;
  }

  /** Whether the user gets this event. */
  admits({ verified, name, height }: FoundEvent): boolean {
    if (verified || this.unverified) return true;
    if (this.unverified === undefined && !warned.has(this.subject)) {
      warned.add(this.subject);
      const problem = `A log at height ${height} that reads as ${this.subject.abi.name}'s ${name} is left out, and so are all like it: it may be real, or another contract's.`;
      console.warn(
        `warning: ${printable(problem)} Pass { unverified: true } to get them, marked, or false to say that you know.`,
      );
    }
    return false;
  }
}
