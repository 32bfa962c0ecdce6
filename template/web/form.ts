// Sends a call, and says whether it is pending, failed or done.
import { UnsettledError } from "pchain-as";
import { client, development } from "virtual:pchain";
import { account } from "./account.js";
import { counter } from "./counter.js";
import { find, notice } from "./dom.js";
import { explain, formatAmount, parseAmount } from "./text.js";

type Method = "add" | "take_back";

const WAIT = development
  ? "Waiting for a block…"
  : "Confirm in your wallet, then wait for a block…";

const form = find<HTMLFormElement>("form");
const input = find<HTMLInputElement>("#amount");
const status = find("#status");
let isPending = false;

/** Gives the notice of how it ended. */
async function send(method: Method, amount: bigint) {
  try {
    await counter.as(account ?? (await client.connect()))[method](amount);
    const verb = method === "add" ? "added" : "took back";
    return notice("done", "Done", `You ${verb} ${formatAmount(amount)}.`);
  } catch (error) {
    // Without a receipt the call may still happen, and must not look safe to repeat.
    const title = error instanceof UnsettledError ? "Not confirmed" : "Failed";
    return notice("failed", title, explain(error));
  }
}

export function handleForm(onSettled: () => void) {
  input.oninput = () => setMistake("");
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (isPending) return;
    const amount = parseAmount(input.value);
    if (typeof amount === "string") {
      status.replaceChildren();
      setMistake(amount);
      return input.focus();
    }
    setPending(true);
    status.replaceChildren(notice("pending", "Pending", WAIT));
    const method = (event.submitter?.getAttribute("value") ?? "add") as Method;
    status.replaceChildren(await send(method, amount));
    setPending(false);
    onSettled();
  };
}

function setMistake(text: string) {
  find("#mistake").textContent = text;
  input.ariaInvalid = `${text !== ""}`;
}

function setPending(value: boolean) {
  isPending = value;
  find<HTMLFieldSetElement>("#account").disabled = value;
  // A button that is disabled outright would lose the keyboard's focus.
  for (const button of form.querySelectorAll("button")) button.ariaDisabled = `${value}`;
}
