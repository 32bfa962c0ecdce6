// All that a client needs only once it sends. Import it only with `import()`, so that a page which
// has only read so far has not loaded it.
import type { Queries } from "./queries.js";
import { type Patience, resume as resumeSigned, type Sent } from "./settle.js";
import { isWalletTicket, resumeWalletTicket } from "./wallet-send.js";

export { Sender } from "./sender.js";
export { simulate } from "./simulate.js";
export { checkNetwork } from "./wallet-network.js";

export function resume(
  queries: Queries,
  ticket: string,
  patience: Required<Patience>,
): Promise<Sent> {
  return (isWalletTicket(ticket) ? resumeWalletTicket : resumeSigned)(queries, ticket, patience);
}
