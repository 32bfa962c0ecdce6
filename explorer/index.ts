import type { DevelopmentNode } from "../runtime/devnet/development-node.js";
import type { ExtraRoute } from "../runtime/devnet/http.js";
import type { NameSources } from "./catalogue.js";

export const EXPLORER_PATH = "/explorer";

/** The node's web page, and the routes that feed it. Their code loads at the first request. */
export function explorer(node: DevelopmentNode, sources: NameSources = {}): ExtraRoute {
  let loading: Promise<ExtraRoute["respond"]> | undefined;
  return {
    prefix: EXPLORER_PATH,
    async respond(request, response, path) {
      loading ??= import("./server.js").then(({ responder }) => responder(node, sources));
      await (
        await loading
      )(request, response, path.slice(EXPLORER_PATH.length));
    },
  };
}
