import { type Address, UnsettledError } from "pchain-as";
import { useRef, useState } from "preact/hooks";
import { client, development } from "virtual:pchain";
import { counter } from "./counter.js";
import { explain, formatAmount, parseAmount } from "./text.js";

export interface Status {
  kind: "pending" | "done" | "failed";
  title: string;
  detail: string;
}

interface Props {
  account?: Address;
  status?: Status;
  onStatus(status?: Status): void;
}

export function Form({ account, status, onStatus }: Props) {
  const input = useRef<HTMLInputElement>(null);
  const [mistake, setMistake] = useState<string>();
  const isPending = status?.kind === "pending";

  async function send(method: "add" | "take_back") {
    if (isPending) return;
    const amount = parseAmount(input.current!.value);
    if (typeof amount === "string") {
      onStatus(undefined);
      setMistake(amount);
      return input.current!.focus();
    }
    const wait = development
      ? "Waiting for a block…"
      : "Confirm in your wallet, then wait for a block…";
    onStatus({ kind: "pending", title: "Pending", detail: wait });
    try {
      await counter.as(account ?? (await client.connect()))[method](amount);
      const detail = `You ${method === "add" ? "added" : "took back"} ${formatAmount(amount)}.`;
      onStatus({ kind: "done", title: "Done", detail });
    } catch (error) {
      // Without a receipt the call may still happen, and must not look safe to repeat.
      const title = error instanceof UnsettledError ? "Not confirmed" : "Failed";
      onStatus({ kind: "failed", title, detail: explain(error) });
    }
  }

  function submit(event: Event) {
    event.preventDefault();
    void send("add");
  }

  // A button that is disabled outright would lose the keyboard's focus.
  return (
    <form onSubmit={submit}>
      <label for="amount">Amount</label>
      <div class="controls">
        <input
          id="amount"
          ref={input}
          defaultValue="1"
          inputMode="numeric"
          autocomplete="off"
          aria-invalid={mistake !== undefined}
          aria-describedby="mistake"
          onInput={() => setMistake(undefined)}
        />
        <button class="primary" aria-disabled={isPending}>
          Add
        </button>
        <button type="button" aria-disabled={isPending} onClick={() => send("take_back")}>
          Take back
        </button>
      </div>
      <div role="status">
        <p id="mistake">{mistake}</p>
        {status && (
          <p class={`notice ${status.kind}`}>
            <strong>{status.title}</strong> {status.detail}
          </p>
        )}
      </div>
    </form>
  );
}
