import type { ViewCall } from "../chain/blockchain.js";
import type { ViewOptions } from "../chain/options.js";
import { toUtf8 } from "../protocol/bytes.js";
import * as c from "../protocol/codec.js";
import { PchainError } from "../protocol/errors.js";
import type { Outcome } from "../protocol/receipt.js";
import { quote } from "../protocol/text.js";
import { DryRun } from "./dry-run.js";
import { httpRpc } from "./http.js";
import { displayUrl, isLoopback, parseHttpUrl } from "./locality.js";
import { Queries } from "./queries.js";
import { Sender } from "./sender.js";

const DEFAULT_TIMEOUT_MS = 120_000;
const MAX_REQUEST_MS = 30_000;

export interface RemoteOptions {
  /** Grays for the proposer, on top of the base fee. The default is 0. */
  priorityFeePerGas?: bigint;
  /** How long to wait for a receipt, in milliseconds. The default is two minutes. */
  timeout?: number;
}

/** A node at a URL, for `Client` and the command. Nothing connects until something is asked. */
export class RemoteNode {
  readonly url: string;
  readonly queries: Queries;
  readonly sender: Sender;

  constructor(url: string, options: RemoteOptions = {}) {
    const { priorityFeePerGas = 0n, timeout: timeoutMs = DEFAULT_TIMEOUT_MS } = options;
    c.serialize(c.u64, priorityFeePerGas);
    if (!Number.isInteger(timeoutMs) || timeoutMs <= 0) {
      throw new PchainError(`The timeout must be whole milliseconds, got ${quote(timeoutMs)}.`);
    }
    const base = parseHttpUrl(url);
    const isLocal = isLoopback(base);
    this.url = displayUrl(base);
    this.queries = new Queries(httpRpc(base, Math.min(timeoutMs, MAX_REQUEST_MS)));
    this.sender = new Sender(this.queries, { priorityFeePerGas, timeoutMs, isLocal });
  }

  /** The RPC takes no gas limit and shows no steps, so with either option the view runs here. */
  async view(call: ViewCall, { gasLimit, observer }: ViewOptions = {}): Promise<Outcome> {
    if (gasLimit !== undefined || observer) {
      c.serialize(c.option(c.u64), gasLimit);
      const { queries } = this;
      const dryRun = new DryRun(queries, await queries.protocol(), await queries.latestHeader());
      const outcome = await dryRun.view(call, { gasLimit, observer });
      if (outcome) return outcome;
      throw new PchainError(
        "The view reads too much to be run here. Without options, the node runs it.",
      );
    }
    c.serialize(c.string, call.method);
    const request = { ...call, method: toUtf8(call.method) };
    const { outcome, reason } = await this.queries.ask("view", request);
    return reason ? { ...outcome.value, error: reason } : outcome.value;
  }
}
