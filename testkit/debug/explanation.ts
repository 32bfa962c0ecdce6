import type { Explanation } from "../../runtime/contract/call-error.js";
import type { Outcome } from "../../runtime/protocol/receipt.js";
import { diagnose, formatStackFrame } from "./diagnosis.js";
import { excerptOf } from "./excerpt.js";

/** What a `CallError` says where debug builds are known. */
export function explainFailure(outcome: Outcome): Explanation {
  const { reason, stack } = diagnose(outcome);
  return {
    reason: reason!,
    frames: stack.map(formatStackFrame),
    excerpt: excerptOf(stack[0]).join("\n"),
  };
}
