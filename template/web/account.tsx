import type { Address } from "pchain-as";
import { useEffect } from "preact/hooks";
import { client, development } from "virtual:pchain";
import type { Status } from "./form.js";
import { explain, nameOf } from "./text.js";

interface Props {
  account?: Address;
  isBusy: boolean;
  onChange(account?: Address): void;
  onStatus(status?: Status): void;
}

/** Who signs: one of the development accounts, or the wallet's active one. */
export function Account({ account, isBusy, onChange, onStatus }: Props) {
  useEffect(() => {
    // Neither opens the wallet. Whatever is wrong with it is told when the visitor connects.
    client.account().then(onChange, () => {});
    return client.onAccountChange(onChange);
  }, []);

  function choose(address: Address) {
    onChange(address);
    onStatus(undefined);
  }

  async function connect() {
    try {
      choose(await client.connect());
    } catch (error) {
      onStatus({ kind: "failed", title: "Check your wallet", detail: explain(error) });
    }
  }

  if (development) {
    return (
      <label class="account">
        Act as
        <select
          value={account}
          disabled={isBusy}
          onChange={(event) => choose(event.currentTarget.value)}
        >
          {Object.entries(development.accounts).map(([name, address]) => (
            <option value={address}>{name}</option>
          ))}
        </select>
      </label>
    );
  }
  if (account === undefined) {
    return (
      <button disabled={isBusy} onClick={connect}>
        Connect wallet
      </button>
    );
  }
  return (
    <span class="account connected" title={account}>
      {nameOf(account)}
    </span>
  );
}
