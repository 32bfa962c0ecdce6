// The contract, and what the page reads of it.
import { type Address, ChainResetError, type ContractEvent, watchEvents } from "pchain-as";
import { useEffect, useState } from "preact/hooks";
import { client } from "virtual:pchain";
// The last word is the name of the contract's step in scripts/deploy.ts.
import address from "virtual:pchain/counter";
import { withoutCode as Counter } from "../build/counter.client.js";

export const counter = Counter.at(client, address);

/** `take_back` has no event, so the totals are also read at this pace. */
const REFRESH_MS = 4000;
/** Each block is a request to the node. */
const PAST_BLOCKS = 20n;
const MAX_EVENTS = 8;

export interface Totals {
  total?: bigint;
  /** What `account` has added. */
  share?: bigint;
  account?: Address;
  error?: unknown;
}

export type Added = ContractEvent<typeof counter, "Added">;

async function readTotal(): Promise<bigint> {
  const total = await counter.storage.total.get();
  // A field is stored only once it has changed.
  if (total !== undefined || (await client.code(address))) return total ?? 0n;
  throw new Error(`The node has no contract at ${address}.`);
}

/** Reads the totals now and then, and at once when one of `causes` changes. */
export function useTotals(account: Address | undefined, causes: unknown[]): Totals {
  const [totals, setTotals] = useState<Totals>({});
  useEffect(() => {
    let isCurrent = true;
    let timer: ReturnType<typeof setTimeout>;
    async function read() {
      const fresh = await Promise.all([
        readTotal(),
        account === undefined ? undefined : counter.share_of(account),
      ]).then(
        ([total, share]) => ({ total, share, account }),
        (error: unknown) => ({ error }),
      );
      if (!isCurrent) return;
      setTotals(fresh);
      timer = setTimeout(read, REFRESH_MS);
    }
    void read();
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [account, ...causes]);
  return totals.account === account ? totals : { ...totals, share: undefined };
}

/** The latest events, newest first. */
export function useEvents(): Added[] {
  const [events, setEvents] = useState<Added[]>([]);
  useEffect(() => {
    let stop: (() => void) | undefined;
    let isCurrent = true;
    // The watcher outlasts an outage by itself, and the totals tell of that.
    function onError(error: Error) {
      if (!(error instanceof ChainResetError)) return;
      setEvents((old) => old.filter(({ height }) => height < error.height));
    }
    async function start() {
      const height = await client.height().catch(() => undefined);
      if (!isCurrent) return;
      if (height === undefined) return void setTimeout(start, REFRESH_MS);
      const from = height > PAST_BLOCKS ? height - PAST_BLOCKS : 0n;
      const show = (event: Added) => setEvents((old) => [event, ...old].slice(0, MAX_EVENTS));
      // If the contract calls others, a node cannot tell its events from theirs: those are marked.
      stop = watchEvents(counter, show, { name: "Added", from, unverified: true, onError });
    }
    void start();
    return () => {
      isCurrent = false;
      stop?.();
    };
  }, []);
  return events;
}
