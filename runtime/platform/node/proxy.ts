// Which proxy the environment names for a URL, by the rules of reqwest, which pchain_client uses.
// It takes more spellings of an exception, and keeps this machine's own traffic on this machine.
import { BlockList, isIP } from "node:net";

export interface ProxySetting {
  url: URL;
  variable: string;
}

const THIS_MACHINE = ["localhost", "127.0.0.0/8", "0.0.0.0", "::1", "::"];

/** A bare `host:port` is HTTP. A value that is no HTTP or HTTPS proxy counts as not set. */
function parseProxy(value = ""): URL | undefined {
  const text = value.includes("://") ? value.trim() : `http://${value.trim()}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  return url && /^https?:$/.test(url.protocol) ? url : undefined;
}

/** `entry` is an address, or a network such as 10.0.0.0/8. */
function coversAddress(entry: string, address: string): boolean {
  const version = isIP(address);
  const [family, width] = version === 4 ? (["ipv4", 32] as const) : (["ipv6", 128] as const);
  const [, start = "", bits = width] = /^([^/]+)(?:\/(\d+))?$/.exec(entry) ?? [];
  if (isIP(start) !== version || Number(bits) > width) return false;
  const network = new BlockList();
  network.addSubnet(start, Number(bits), family);
  return network.check(address, family);
}

function covers(entry: string, host: string): boolean {
  if (entry === "*") return true;
  if (isIP(host)) return coversAddress(entry, host);
  const domain = entry.replace(/^\*?\./, "").toLowerCase();
  return domain !== "" && (host === domain || host.endsWith(`.${domain}`));
}

/** An entry of NO_PROXY may end in a port, before which an IPv6 address is in brackets. */
function isException(entry: string, target: URL): boolean {
  const [, bracketed, plain, port] = /^(?:\[(.+)\]|([^:]+))(?::(\d+))?$/.exec(entry) ?? [];
  const targetPort = target.port || (target.protocol === "https:" ? "443" : "80");
  if (port !== undefined && port !== targetPort) return false;
  return covers(bracketed ?? plain ?? entry, hostOf(target));
}

export function isThisMachine(url: URL): boolean {
  return THIS_MACHINE.some((entry) => covers(entry, hostOf(url)));
}

/** Without the brackets of an IPv6 address. */
export function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, "");
}

export function proxyFor(target: URL, env = process.env): ProxySetting | undefined {
  const exceptions = (env.NO_PROXY ?? env.no_proxy ?? "").split(/[,\s]+/);
  if (exceptions.some((entry) => isException(entry, target))) return undefined;
  // Under CGI a request's Proxy header arrives as HTTP_PROXY.
  const forHttp = env.REQUEST_METHOD === undefined ? ["HTTP_PROXY", "http_proxy"] : [];
  const own = target.protocol === "https:" ? ["HTTPS_PROXY", "https_proxy"] : forHttp;
  for (const variable of [...own, "ALL_PROXY", "all_proxy"]) {
    const url = parseProxy(env[variable]);
    if (!url) continue;
    // To a proxy elsewhere, loopback means its own.
    return isThisMachine(target) && !isThisMachine(url) ? undefined : { url, variable };
  }
  return undefined;
}
