import type { Chain } from "../chain/chain.js";
import type { Client } from "../rpc/client.js";

/** Where a contract can live: in this process, or behind a node's RPC. */
export type Network = Chain | Client;
