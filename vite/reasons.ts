// Tells a page in development why a call failed, from a replay on the contract's debug build.
import type { DevelopmentNode, NodeEvent } from "../runtime/devnet/development-node.js";
import { isAddress } from "../runtime/protocol/address.js";
import { PchainError } from "../runtime/protocol/errors.js";
import type { Outcome } from "../runtime/protocol/receipt.js";
import { failureOf } from "../deploy/step.js";
import { diagnose } from "../testkit/debug/diagnosis.js";

/** A page asks at once, and each failure holds on to the state that it met. */
const MAX_KEPT = 100;

export class Reasons {
  private readonly failures = new Map<string, Outcome>();

  note(event: NodeEvent): void {
    if (event.kind !== "block") return;
    const { transactions, receipts } = event.block;
    for (const [at, { hash }] of transactions.entries()) {
      const failure = failureOf(receipts[at]!);
      if (failure) this.failures.set(hash, failure);
    }
    for (const hash of [...this.failures.keys()].slice(0, -MAX_KEPT)) this.failures.delete(hash);
  }

  /** `query` names a transaction or describes a view, as browser.ts writes it. */
  find(query: URLSearchParams, node: DevelopmentNode): string | undefined {
    const [target, method] = [query.get("target"), query.get("method") ?? ""];
    const args = query.getAll("argument").map((it) => Uint8Array.from(it.match(/\d+/g) ?? []));
    try {
      const outcome = isAddress(target)
        ? node.view({ target, method, arguments: args.length > 0 ? args : undefined })
        : this.failures.get(query.get("hash") ?? "");
      return outcome && diagnose(outcome).reason;
    } catch (error) {
      if (error instanceof PchainError) return undefined;
      throw error;
    }
  }
}
