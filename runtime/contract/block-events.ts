// The events in a node's block. Its logs do not name their emitter, so that is worked out from the
// contract that each command called, and from whether that contract can call another.
import type { Address } from "../protocol/address.js";
import type { Block } from "../protocol/block.js";
import type { Log } from "../protocol/receipt.js";
import { canCall } from "./can-call.js";
import type { EventQuery, FoundEvent } from "./event-query.js";
import { isMeantAlike } from "./events.js";

const MAX_KNOWN_TARGETS = 1000;

/** For one range of blocks: a development node may have other code at an address by the next. */
export class BlockEvents {
  private ownCode: Promise<Uint8Array> | undefined;
  private readonly callers = new Map<Address, Promise<boolean>>();

  constructor(
    private readonly query: EventQuery,
    private readonly codeAt: (address: Address) => Promise<Uint8Array>,
  ) {}

  async of({ header: { height }, transactions, receipts }: Block): Promise<FoundEvent[]> {
    const found: FoundEvent[] = [];
    for (const [at, { hash, commands }] of transactions.entries()) {
      const outcomes = receipts[at]?.outcomes ?? [];
      // One failure undoes all the commands, but the logs of each stay in the receipt.
      if (commands.some((_, index) => outcomes[index]?.exitCode !== "Success")) continue;
      const logs = commands.flatMap((command, index) =>
        outcomes[index]!.logs.map((log) => ({ command, log })),
      );
      for (const [position, { command, log }] of logs.entries()) {
        const event = this.query.decode(log);
        if (!event || command.kind !== "Call") continue;
        const verified = await this.isOwn(command.target, log, event.name);
        if (verified !== undefined) found.push({ ...event, height, hash, position, verified });
      }
    }
    return found;
  }

  /** True if the log is certainly the contract's event, false if it may be, else undefined. */
  private async isOwn(target: Address, log: Log, name: string): Promise<boolean | undefined> {
    const { subject } = this.query;
    if (await this.isCaller(target)) return false;
    if (target !== subject.address) return undefined;
    return isMeantAlike(subject, await this.codeOf(target), log, name);
  }

  private isCaller(target: Address): Promise<boolean> {
    if (this.callers.size > MAX_KNOWN_TARGETS) this.callers.clear();
    if (!this.callers.has(target)) this.callers.set(target, this.codeOf(target).then(canCall));
    return this.callers.get(target)!;
  }

  private codeOf(address: Address): Promise<Uint8Array> {
    if (address !== this.query.subject.address) return this.codeAt(address);
    return (this.ownCode ??= this.codeAt(address));
  }
}
