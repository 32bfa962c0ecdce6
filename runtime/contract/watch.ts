// What a watcher owes its user, wherever the events come from.
import { PchainError } from "../protocol/errors.js";
import type { EventQuery, FoundEvent } from "./event-query.js";

/** Blocks that a watcher had read are gone. It goes on with those that took their place. */
export class ChainResetError extends PchainError {
  static override readonly name: string = "ChainResetError";

  /** @param height Discard the events that you were given from this height on. */
  constructor(readonly height: bigint) {
    super(
      `The chain was restarted or reverted, so the events seen from height ${height} on no longer hold. Watching goes on with the chain as it is now.`,
    );
  }
}

function print(error: unknown): void {
  if (error instanceof PchainError) console.warn(`warning: watchEvents: ${error.message}`);
  else console.error("watchEvents:", error);
}

export class Watch {
  private readonly controller = new AbortController();
  readonly signal = this.controller.signal;

  constructor(
    private readonly query: EventQuery,
    private readonly listener: (event: FoundEvent) => unknown,
    private readonly onError: (error: Error) => unknown = print,
  ) {}

  readonly stop = (): void => this.controller.abort();

  /** One at a time. It never fails, and a listener that is not async gets them all at once. */
  async deliver(events: FoundEvent[]): Promise<void> {
    const { listener } = this;
    for (const event of events) {
      if (this.signal.aborted) return;
      if (!this.query.admits(event)) continue;
      try {
        const result = listener(event) as PromiseLike<unknown> | undefined;
        if (typeof result?.then === "function") await result;
      } catch (error) {
        // Also after a stop, since the user's own fault must not vanish.
        this.report(error);
      }
    }
  }

  /** Of trouble with the node or the chain. */
  tell(error: unknown): void {
    if (!this.signal.aborted) this.report(error);
  }

  private report(cause: unknown): void {
    const { onError } = this;
    const error = cause instanceof Error ? cause : new Error("The listener threw.", { cause });
    (async () => onError(error))().catch(print);
  }
}
