// What the page reads of the contract.
import { client } from "virtual:pchain";
import { account } from "./account.js";
import { counter } from "./counter.js";
import { find, make, notice } from "./dom.js";
import { explain, formatAmount } from "./text.js";

/** `take_back` has no event, so the totals are also read at this pace. */
const REFRESH_MS = 4000;

let timer: ReturnType<typeof setTimeout>;

/** Reads the totals after `delay`, and again from time to time. A burst of these is one read. */
export function refreshTotals(delay = 0) {
  clearTimeout(timer);
  const own = (timer = setTimeout(async () => {
    const share = account ? counter.share_of(account) : undefined;
    const result = await Promise.all([readTotal(), share]).catch(explain);
    // An answer that was overtaken is out of date, or for another account.
    if (timer !== own) return;
    if (typeof result === "string") showProblem(result);
    else {
      find("#problem").replaceChildren();
      show(...result);
    }
    refreshTotals(REFRESH_MS);
  }, delay));
}

async function readTotal(): Promise<bigint> {
  const total = await counter.storage.total.get();
  // A field is stored only once it has changed.
  if (total !== undefined || (await client.code(counter.address))) return total ?? 0n;
  throw new Error(`The node has no contract at ${counter.address}.`);
}

function showProblem(text: string) {
  // A screen reader would announce it again.
  if (find("#problem").textContent.endsWith(text)) return;
  find("#problem").replaceChildren(notice("failed", "The counter cannot be read", text));
  show();
}

function show(total?: bigint, share?: bigint) {
  const digits = total === undefined ? "–" : formatAmount(total);
  find(".total").textContent = digits;
  find(".total").style.setProperty("--digits", `${digits.length}`);
  showShare(share, total);
}

export function showShare(share?: bigint, total?: bigint) {
  find(".bar").style.setProperty("--share", `${total && share ? (100n * share) / total : 0}%`);
  const own = make("b", {}, share === undefined ? "–" : formatAmount(share));
  const words = account ? ["Your share is ", own] : ["Connect a wallet to see your share."];
  find(".share").replaceChildren(...words);
}
