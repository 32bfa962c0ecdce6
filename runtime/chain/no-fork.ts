// In a browser, `#fork` is this and not workspace/fork.ts.
import { type Fork, ForkError, type ForkOptions } from "./fork.js";

export const openFork: (options: string | ForkOptions) => Promise<Fork> = async () => {
  throw new ForkError(
    "A page cannot fork a node, since it may not block while it waits for state. Run `pchain-as node --fork <url>`, and connect a Client to that.",
  );
};
