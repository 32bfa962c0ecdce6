// The command's `--trace` and `profile`, for a call in a test, where the state is easy to set up.
import type { Outcome } from "../runtime/protocol/receipt.js";
import { replaceFile } from "../runtime/workspace/write-file.js";
import { formatTrace, traceOf } from "./debug/trace.js";
import { flameGraphPage } from "./profile/flame-graph.js";
import { formatProfile, profileOf } from "./profile/profile.js";
import { outcomeOf } from "./vitest/received.js";

type Call = Outcome | { outcome(): Promise<Outcome> };

/**
 * The call tree of a call on a `testChain`: storage by field name, logs, transfers and gas.
 *
 * @example console.log(await trace(token.transfer(bob, 5n)));
 */
export async function trace(call: Call): Promise<string> {
  return formatTrace(traceOf(await outcomeOf(call, "trace")));
}

/**
 * Where the gas of a call on a `testChain` went.
 *
 * @param page Where to write its flame graph.
 * @example console.log(await profile(token.transfer(bob, 5n), "transfer.html"));
 */
export async function profile(call: Call, page?: string): Promise<string> {
  const result = profileOf(await outcomeOf(call, "profile"));
  if (page !== undefined) replaceFile(page, flameGraphPage(result));
  return formatProfile(result);
}
