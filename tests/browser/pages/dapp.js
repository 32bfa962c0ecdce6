// What a dapp uses: a client with the wallet, a token's generated client, and its events.
import { Client, defineContract, listEvents, WalletError, watchEvents } from "pchain-as";
import { withoutCode as Token } from "./token.client";

const parameters = new URL(globalThis.location).searchParams;
const url = parameters.get("node");
const client = new Client(url, { wallet: globalThis.xpll });
const token = Token.at(client, parameters.get("token"));

const seen = { accounts: [], amounts: [] };
client.onAccountChange((account) => seen.accounts.push(account));
watchEvents(token, ({ fields }) => seen.amounts.push(fields.amount), { from: 0n, interval: 50 });

globalThis.dapp = { Client, client, defineContract, listEvents, seen, token, url, WalletError };
