// What the two platforms have in common. `#platform/<name>` is node/<name>.ts or browser/<name>.ts,
// as `imports` in package.json chooses, and the core is type-checked against each.

export interface Signer {
  /** The public key, in base64url. */
  readonly address: string;
  sign(message: Uint8Array): Uint8Array;
}

export interface HttpRequest {
  url: URL;
  /** With one it is a POST, and without a GET. */
  body: Uint8Array | undefined;
  /** Whether it may be sent again if a kept connection turns out to be closed. */
  isRepeatable: boolean;
  signal: AbortSignal;
}

/** Why a request got no reply. */
export interface HttpFailure {
  /** The cause and its fix, as sentences that follow "Cannot reach <node>: ". */
  text: string;
  /** "undelivered" only if it is certain that the node did not get the request. */
  kind: "undelivered" | "dropped" | "other";
}

/** In Node a redirect is a response like any other. A browser follows it itself. */
export interface HttpResponse {
  status: number;
  header(name: string): string | undefined;
  body: AsyncIterable<Uint8Array>;
  /** The proxy that it came through, in words. An error may be the proxy's own. */
  via?: string;
}
