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

/** A redirect is a response like any other: it is never followed. */
export interface HttpResponse {
  status: number;
  header(name: string): string | undefined;
  body: AsyncIterable<Uint8Array>;
}
