import { type Address, checkAddress } from "../protocol/address.js";
import { asObject, mismatch } from "../protocol/json-shape.js";

/** An account whose key is kept elsewhere: in a device, a service, or WebCrypto. */
export interface ExternalSigner {
  readonly address: Address;
  /** The 64 bytes of the message's plain Ed25519 signature. If it throws, nothing is sent. */
  sign(message: Uint8Array<ArrayBuffer>): Promise<Uint8Array | ArrayBuffer> | Uint8Array;
}

/** Only the address and `sign` are kept, and the address cannot change under a queued send. */
export function checkSigner(signer: ExternalSigner): ExternalSigner {
  const { address, sign } = asObject(signer, "The option signer");
  if (typeof sign !== "function") mismatch("signer.sign", "a function", sign);
  return { address: checkAddress(address, "signer.address"), sign: (it) => signer.sign(it) };
}
