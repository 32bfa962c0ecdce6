import { PchainError } from "../protocol/errors.js";
import { quote } from "../protocol/text.js";

export function parseHttpUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.search && !url.hash) return url;
  // A password or a query may be a secret.
  const shown = String(text)
    .replace(/[^/]*@/, "…@")
    .replace(/([?#]).*/s, "$1…");
  throw new PchainError(`Expected a URL such as http://127.0.0.1:8080, got ${quote(shown)}.`);
}

/** Without a password, if it has one, and without a slash at the end. */
export function displayUrl({ origin, pathname }: URL): string {
  return origin + pathname.replace(/\/+$/, "");
}

/** Whether a URL names this machine. It goes by the name alone, and looks nothing up. */
export function isLoopback({ hostname }: URL): boolean {
  // URL has already rewritten every other spelling of these addresses.
  return hostname === "localhost" || hostname === "[::1]" || /^127(?:\.\d+){3}$/.test(hostname);
}

/** The URL to name in a refusal, if development accounts must not be used on this node. */
export function publicUrlOf(url: URL, allowDevelopmentKeys?: boolean): string | undefined {
  return isLoopback(url) || allowDevelopmentKeys === true ? undefined : displayUrl(url);
}
