// Which pages may call the node, and by which names. docs/node.md has the rules as a table.
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { hostname as machineName } from "node:os";
import { quote } from "../protocol/text.js";
import { isLoopback } from "../rpc/locality.js";
import { Refusal } from "./http.js";

export interface Access {
  /** Besides those of this machine. "*" and "null" open the plain RPC alone. */
  allowedOrigins: readonly string[];
  /** Besides those of this machine. */
  allowedHosts: readonly string[];
  /** Whether other machines can connect. */
  isExposed: boolean;
}

function parseUrl(text: string): URL | undefined {
  return URL.canParse(text) ? new URL(text) : undefined;
}

/** Browsers keep all of *.localhost on this machine. */
function isLocal(url: URL): boolean {
  return isLoopback(url) || url.hostname.endsWith(".localhost");
}

/** A foreign page can point a name of its own at the node, but an address is no one's to point. */
function isOwnHost(host: string | undefined, { allowedHosts, isExposed }: Access): boolean {
  const url = host && !/[@/\\?#]/.test(host) ? parseUrl(`http://${host}`) : undefined;
  if (!url) return false;
  const { hostname } = url;
  if (isLocal(url) || allowedHosts.includes(hostname)) return true;
  const isAddress = isIP(hostname.replace(/^\[|\]$/g, "")) !== 0;
  return isExposed && (isAddress || hostname === machineName().toLowerCase());
}

/** A page of this machine, of the node itself, or of an origin that was allowed by name. */
function isOwnOrigin(origin: string, host: string | undefined, access: Access): boolean {
  const url = parseUrl(origin);
  if (!url) return false;
  if (access.allowedOrigins.includes(origin)) return true;
  if (!/^https?:$/.test(url.protocol)) return false;
  return isLocal(url) || (url.host === host?.toLowerCase() && isOwnHost(host, access));
}

/**
 * For the plain RPC. CORS alone would hide the reply from a foreign page, but still let it send a
 * transaction. Any Host will do, for a proxy's sake: a page names its origin in every POST.
 */
export function guardRpc({ headers: { origin, host } }: IncomingMessage, access: Access): void {
  if (origin === undefined || isOwnOrigin(origin, host, access)) return;
  if (access.allowedOrigins.some((allowed) => allowed === "*" || allowed === origin)) return;
  throw new Refusal(403, `To let ${quote(origin)} call this node, start it with --allow-origin.`);
}

/** For all that goes beyond the network's RPC: it can rewrite the chain, and show source files. */
export function guardExtra({ headers: { origin, host } }: IncomingMessage, access: Access): void {
  if (!isOwnHost(host, access)) {
    throw new Refusal(
      403,
      `This node does not know itself as ${quote(host ?? "")}. If that name is yours, start the node with --allow-host and the name.`,
    );
  }
  if (origin !== undefined && !isOwnOrigin(origin, host, access)) {
    throw new Refusal(
      403,
      `A page from ${quote(origin)} may not use the controls or the explorer. If it is yours, name its origin with --allow-origin: "*" and "null" do not cover them.`,
    );
  }
}
