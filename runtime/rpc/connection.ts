import type { ViewCall } from "../chain/blockchain.js";
import type { Draft } from "../chain/deployment.js";
import type { TransactionOptions, ViewOptions } from "../chain/options.js";
import type { Signer } from "../protocol/ed25519.js";
import type { Outcome } from "../protocol/receipt.js";
import type { Control, ControlReply } from "./control-messages.js";
import type { Queries } from "./queries.js";
import type { Sent } from "./settle.js";

/** A node, here or at a URL. Outcomes that failed in this process can be given to `replay`. */
export interface Connection {
  /** Undefined for the chain in the data folder. */
  url?: string;
  queries: Queries;
  send(draft: Draft, signer: Signer, options: TransactionOptions): Promise<Sent>;
  view(call: ViewCall, options: ViewOptions): Promise<Outcome>;
  /** Only the local chain and a development node obey. */
  control(control: Control): Promise<ControlReply>;
}
