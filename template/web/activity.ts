// The latest events, newest first.
import { ChainResetError, type ContractEvent, watchEvents } from "pchain-as";
import { client, development } from "virtual:pchain";
import { account } from "./account.js";
import { counter } from "./counter.js";
import { find, make } from "./dom.js";
import { formatAmount, nameOf } from "./text.js";

/** Each block is a request to the node. */
const PAST_BLOCKS = 20n;
const MAX_EVENTS = 8;
const RETRY_MS = 2000;

type Added = ContractEvent<typeof counter, "Added">;

let events: Added[] = [];

export async function followEvents(onChange: () => void) {
  const height = await client.height().catch(() => undefined);
  if (height === undefined) return void setTimeout(followEvents, RETRY_MS, onChange);
  const from = height > PAST_BLOCKS ? height - PAST_BLOCKS : 0n;

  function add(event: Added) {
    events = [event, ...events].slice(0, MAX_EVENTS);
    // The other rows stay, so that only this one is announced and slides in.
    find("#events").prepend(row(event));
    find("#events").children[MAX_EVENTS]?.remove();
    onChange();
  }

  // The watcher outlasts an outage by itself, and the totals tell of that.
  function onError(error: Error) {
    if (!(error instanceof ChainResetError)) return;
    events = events.filter((event) => event.height < error.height);
    redrawEvents();
    onChange();
  }

  // If the contract calls others, a node cannot tell its events from theirs: those are marked.
  watchEvents(counter, add, { name: "Added", from, unverified: true, onError });
}

export function redrawEvents() {
  find("#events").replaceChildren(...events.map(row));
}

function row({ fields, height, hash, verified }: Added) {
  const words = [
    make("b", {}, nameOf(fields.account)),
    fields.account === account ? " (you) added " : " added ",
    make("b", {}, formatAmount(fields.amount)),
    verified ? "" : " (unverified)",
  ];
  const link = development ? { href: `${development.explorer}/tx/${hash}` } : {};
  const block = make("a", link, `block ${formatAmount(height)}`);
  return make("li", {}, make("span", { title: fields.account }, ...words), block);
}
