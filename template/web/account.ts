// Who signs: one of the development accounts, or the wallet's active one.
import type { Address } from "pchain-as";
import { client, development } from "virtual:pchain";
import { find, make, notice } from "./dom.js";
import { explain, nameOf } from "./text.js";

/** Undefined until a wallet is connected. */
export let account: Address | undefined;

export function followAccount(onChange: () => void) {
  const box = find("#account");

  function show(address: Address | undefined) {
    account = address;
    if (!development) box.replaceChildren(address ? badge(address) : connectButton);
    onChange();
  }

  function choose(address: Address) {
    find("#status").replaceChildren();
    show(address);
  }

  const connectButton = make("button", {}, "Connect wallet");
  connectButton.onclick = () =>
    client.connect().then(choose, (error: unknown) => {
      find("#status").replaceChildren(notice("failed", "Check your wallet", explain(error)));
    });

  if (development) {
    const options = Object.entries(development.accounts).map((it) => new Option(...it));
    const menu = make("select", { onchange: () => choose(menu.value) }, ...options);
    box.append(make("label", { className: "account" }, "Act as", menu));
    show(menu.value);
  } else {
    show(undefined);
    // Neither opens the wallet. Whatever is wrong with it is told when the visitor connects.
    client.account().then(show, () => {});
    client.onAccountChange(show);
  }
}

function badge(address: Address) {
  return make("span", { className: "account connected", title: address }, nameOf(address));
}
