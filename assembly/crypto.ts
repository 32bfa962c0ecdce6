import * as env from "./env";
import { asBytes, OUT, reply } from "./internal/blob";
import { blobOf } from "./internal/bytes-like";
import { sizeOf } from "./internal/heap";

/** Run by the host. A hash costs 16 gas per byte of input. */
export namespace crypto {
  /** 32 bytes. */
  export function sha256(data: BytesLike): Uint8Array {
    const input = blobOf(data);
    env.sha256(input, sizeOf(input), OUT);
    return asBytes(reply());
  }

  /** 32 bytes. This is Ethereum's Keccak, not SHA3-256. */
  export function keccak256(data: BytesLike): Uint8Array {
    const input = blobOf(data);
    env.keccak256(input, sizeOf(input), OUT);
    return asBytes(reply());
  }

  /** RIPEMD-160: 20 bytes. */
  export function ripemd(data: BytesLike): Uint8Array {
    const input = blobOf(data);
    env.ripemd(input, sizeOf(input), OUT);
    return asBytes(reply());
  }

  /**
   * Whether `signer` signed `message`. It costs 1.4 million gas. The call fails if the signature is
   * not 64 bytes, or if the host cannot read the signature or the key at all.
   */
  export function verifyEd25519Signature(
    message: BytesLike,
    signature: BytesLike,
    signer: BytesLike,
  ): bool {
    const input = blobOf(message);
    const proof = blobOf(signature);
    const key = blobOf(signer);
    assert(sizeOf(proof) == 64 && sizeOf(key) == 32, "A signature has 64 bytes, and a key 32");
    return env.verify_ed25519_signature(input, sizeOf(input), proof, key) != 0;
  }
}
