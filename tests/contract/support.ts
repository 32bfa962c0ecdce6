import { Client } from "pchain-as";
import { testChain } from "pchain-as/testkit";
import { servedNode } from "../devnet/support.js";

/** Each place where a contract can live, for `test.each`. */
export const NETWORKS = ["v1", "v2"].flatMap((protocol) => [
  [`a ${protocol} chain`, () => testChain({ protocol })],
  [`a ${protocol} node`, async () => new Client((await servedNode({ protocol })).url)],
]);
