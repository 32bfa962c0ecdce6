import { client } from "virtual:pchain";
// The last word is the name of the contract's step in scripts/deploy.ts.
import address from "virtual:pchain/counter";
import { withoutCode as Counter } from "../build/counter.client.js";

export const counter = Counter.at(client, address);
