// Runs in the page, in development only. It imports no code, since it must extend the very `Client`
// that Vite has bundled for the page.
import type { Address, CallOptions, Client, Hash, Outcome, ViewOptions } from "../runtime/index.js";

/** A receipt has no message, so this asks the node at `reasons` for the contract's own. */
export function explainingClient(Base: typeof Client, url: string, reasons: string): Client {
  async function explain<T extends Outcome>(outcome: T, query: string[][]): Promise<T> {
    if (outcome.exitCode === "Success") return outcome;
    // The failure stands, with or without its message.
    const reply = await fetch(`${reasons}?${new URLSearchParams(query)}`).catch(() => {});
    if (reply?.status === 200) outcome.error = await reply.text();
    return outcome;
  }

  class ExplainingClient extends Base {
    override async call(
      target: Address,
      method: string,
      args?: Uint8Array[],
      options?: CallOptions,
    ): Promise<Outcome & { hash: Hash }> {
      const outcome = await super.call(target, method, args, options);
      return explain(outcome, [["hash", outcome.hash]]);
    }

    override async view(
      target: Address,
      method: string,
      args?: Uint8Array[],
      options?: ViewOptions,
    ): Promise<Outcome> {
      const outcome = await super.view(target, method, args, options);
      if (outcome.exitCode === "Success" || options?.gasLimit !== undefined) return outcome;
      const bytes = (args ?? []).map((it) => ["argument", it.join(".")]);
      return explain(outcome, [["target", target], ["method", method], ...bytes]);
    }
  }
  return new ExplainingClient(url);
}
