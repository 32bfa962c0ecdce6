import type { ViewCall } from "../chain/blockchain.js";
import type { ViewOptions } from "../chain/options.js";
import { toUtf8 } from "../protocol/bytes.js";
import * as c from "../protocol/codec.js";
import { PchainError } from "../protocol/errors.js";
import type { Outcome } from "../protocol/receipt.js";
import { quote } from "../protocol/text.js";
import { type Clock, DEFAULT_TIMEOUT_MS, REAL_CLOCK } from "./clock.js";
import type { Control, ControlReply } from "./control-messages.js";
import { isPassing } from "./errors.js";
import { greetsAsDevelopmentNode, httpRpc } from "./http.js";
import { displayUrl, parseHttpUrl } from "./locality.js";
import type { Rpc } from "./messages.js";
import { Queries } from "./queries.js";
import type { Sender } from "./sender.js";
import type { Sent } from "./settle.js";

const MAX_REQUEST_MS = 30_000;
const RETRY_PAUSES_MS = [100, 400];

export interface RemoteOptions {
  /** Grays for the proposer, on top of the base fee. The default is 0. */
  priorityFeePerGas?: bigint;
  /** How long to wait for a receipt, in milliseconds. The default is two minutes. */
  timeout?: number;
  /** Development keys are public, so without this they are for a local development chain only. */
  allowDevelopmentKeys?: boolean;
}

/** Asks a question again after a failure that may pass. A submit is for its sender to repeat. */
function retrying(rpc: Rpc, clock: Clock): Rpc {
  return async (name, request, route) => {
    for (const pause of name === "submit_transaction" ? [] : RETRY_PAUSES_MS) {
      try {
        return await rpc(name, request, route);
      } catch (error) {
        if (!isPassing(error)) throw error;
      }
      await clock.sleep(pause);
    }
    return rpc(name, request, route);
  };
}

/** A node at a URL, for `Client` and the command. Nothing connects until something is asked. */
export class RemoteNode {
  readonly url: string;
  readonly queries: Queries;
  readonly sender: Pick<Sender, "send">;
  readonly clock: Clock;
  /** Queries that are never repeated, and whose open requests end when `signal` aborts. */
  readonly queriesUntil: (signal: AbortSignal) => Queries;
  /** Only a development node obeys. */
  readonly control: (control: Control) => Promise<ControlReply>;
  private readonly patience: { timeoutMs: number; clock: Clock };

  constructor(url: string, options: RemoteOptions = {}, clock = REAL_CLOCK) {
    const { priorityFeePerGas = 0n, timeout: timeoutMs = DEFAULT_TIMEOUT_MS } = options;
    c.serialize(c.u64, priorityFeePerGas);
    if (!Number.isInteger(timeoutMs) || timeoutMs <= 0) {
      throw new PchainError(`The timeout must be whole milliseconds, got ${quote(timeoutMs)}.`);
    }
    const base = parseHttpUrl(url);
    const requestMs = Math.min(timeoutMs, MAX_REQUEST_MS);
    this.url = displayUrl(base);
    this.clock = clock;
    this.patience = { timeoutMs, clock };
    this.queries = new Queries(retrying(httpRpc(base, requestMs), clock));
    this.queriesUntil = (signal) => new Queries(httpRpc(base, requestMs, signal));
    this.control = async (control) =>
      (await import("./controls.js")).sendControl(base, requestMs, control);
    const settings = {
      ...this.patience,
      priorityFeePerGas,
      allowDevelopmentKeys: options.allowDevelopmentKeys === true,
      isDevelopmentNode: () => greetsAsDevelopmentNode(base, requestMs),
    };
    // Sends share one load, which keeps them in order. In a page it can fail, and is tried anew.
    let loading: Promise<Sender> | undefined;
    const load = (): Promise<Sender> =>
      (loading ??= import("./sending.js").then(
        ({ Sender }) => new Sender(this.queries, settings),
        (error: unknown) => {
          loading = undefined;
          throw error;
        },
      ));
    this.sender = { send: async (...request) => (await load()).send(...request) };
  }

  async resume(ticket: string): Promise<Sent> {
    return (await import("./sending.js")).resume(this.queries, ticket, this.patience);
  }

  /** The RPC takes no gas limit and shows no steps, so with either option the view runs here. */
  async view(call: ViewCall, { gasLimit, observer }: ViewOptions = {}): Promise<Outcome> {
    if (gasLimit !== undefined || observer) {
      c.serialize(c.option(c.u64), gasLimit);
      const { queries } = this;
      const { DryRun } = await import("./dry-run.js");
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
