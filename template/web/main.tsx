import type { Address } from "pchain-as";
import { render } from "preact";
import { useState } from "preact/hooks";
import { development } from "virtual:pchain";
import { Account } from "./account.js";
import { Activity } from "./activity.js";
import { counter, useEvents, useTotals } from "./counter.js";
import { Form, type Status } from "./form.js";
import { explain, formatAmount, nameOf } from "./text.js";

function App() {
  const [account, setAccount] = useState<Address>();
  const [status, setStatus] = useState<Status>();
  const events = useEvents();
  const { total, share, error } = useTotals(account, [events, status]);
  const percent = total && share ? Number((100n * share) / total) : 0;
  const shown = total === undefined ? "–" : formatAmount(total);

  return (
    <>
      <header>
        <h1>Counter</h1>
        <Account
          account={account}
          isBusy={status?.kind === "pending"}
          onChange={setAccount}
          onStatus={setStatus}
        />
      </header>
      <main>
        {error !== undefined && (
          <p class="notice failed" role="alert">
            <strong>The counter cannot be read</strong> {explain(error)}
          </p>
        )}
        <section class="card">
          <h2>Total</h2>
          <p class="total" style={{ "--digits": shown.length }}>
            {shown}
          </p>
          <div class="bar" style={{ "--share": `${percent}%` }} />
          <p class="share">
            {account === undefined ? "Connect a wallet to see your share." : "Your share is "}
            {share !== undefined && <b>{formatAmount(share)}</b>}
          </p>
          <Form account={account} status={status} onStatus={setStatus} />
        </section>
        <Activity events={events} account={account} />
      </main>
      <footer>
        <span title={counter.address}>Contract {nameOf(counter.address)}</span>
        {development && <a href={development.explorer}>Open the explorer</a>}
      </footer>
    </>
  );
}

render(<App />, document.getElementById("app")!);
