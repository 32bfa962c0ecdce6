import type { Address } from "pchain-as";
import { development } from "virtual:pchain";
import type { Added } from "./counter.js";
import { formatAmount, nameOf } from "./text.js";

export function Activity({ events, account }: { events: Added[]; account?: Address }) {
  return (
    <section class="card">
      <h2>Live events</h2>
      {events.length === 0 && <p class="empty">Whatever anyone adds will show up here.</p>}
      <ol aria-live="polite">
        {events.map(({ fields, height, hash, position, verified }) => (
          <li key={hash + position}>
            <span title={fields.account}>
              <b>{nameOf(fields.account)}</b>
              {fields.account === account && " (you)"} added <b>{formatAmount(fields.amount)}</b>
              {!verified && " (unverified)"}
            </span>
            <a href={development && `${development.explorer}/tx/${hash}`}>
              block {formatAmount(height)}
            </a>
          </li>
        ))}
      </ol>
    </section>
  );
}
